package spbm.common;

/** Wrong usage, settings or input: exit code 2. The message names the cause and the remedy. */
public class UsageException extends RuntimeException {
  public UsageException(String message) {
    super(message);
  }
}
