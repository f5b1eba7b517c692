package spbm.common;

/** A failure at run time: exit code 1. The message names the cause and the remedy. */
public class FailureException extends RuntimeException {
  public FailureException(String message) {
    super(message);
  }

  public FailureException(String message, Throwable cause) {
    super(message, cause);
  }
}
