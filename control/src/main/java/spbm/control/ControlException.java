package spbm.control;

import spbm.common.FailureException;

/** The daemon answered {@code error REASON}. The connection is still good. */
public final class ControlException extends FailureException {
  public ControlException(String reason) {
    super(reason);
  }
}
