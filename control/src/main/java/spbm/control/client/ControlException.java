package spbm.control.client;

import spbm.common.FailureException;

/** The daemon answered {@code error REASON}. The connection is still good. */
public final class ControlException extends FailureException {
  /** How a reason starts when the request was right, but the daemon cannot serve it now. */
  public static final String UNAVAILABLE = "unavailable: ";

  public ControlException(String reason) {
    super(reason);
  }

  /** Whether the request was wrong, so that repeating it is of no use. */
  public boolean isAboutTheRequest() {
    return !String.valueOf(getMessage()).startsWith(UNAVAILABLE);
  }
}
