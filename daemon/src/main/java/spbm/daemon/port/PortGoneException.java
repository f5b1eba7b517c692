package spbm.daemon.port;

import spbm.common.FailureException;

/** The host port is lost for good, so the daemon must end and let its supervisor start it anew. */
public final class PortGoneException extends FailureException {
  public PortGoneException(String message) {
    super(message);
  }
}
