package spbm.routing.settings;

/** A wrong setting. The message is one line for the user: the place, the cause and the remedy. */
public final class SettingsException extends RuntimeException {
  public SettingsException(String message) {
    super(message);
  }
}
