package spbm.control.client;

/** Makes text from the air safe to print on one line of a terminal. */
public final class Printable {
  private Printable() {}

  /** What would move the cursor, break the line or turn the text round is spelled as an escape. */
  public static String of(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (steers(next)) {
        out.append(String.format("\\u%04x", (int) next));
      } else {
        out.append(next);
      }
    }
    return out.toString();
  }

  private static boolean steers(char letter) {
    // From U+2028 come the line and paragraph separators, and then the overrides of direction.
    return Character.isISOControl(letter)
        || (letter >= 0x2028 && letter <= 0x202e)
        || (letter >= 0x2066 && letter <= 0x2069);
  }
}
