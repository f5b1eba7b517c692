package spbm.common;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * One value that a user gave to a key.
 *
 * @param key dotted, as in {@code radio.range}
 * @param value a String, Long, Double, Boolean, or a List of these
 * @param where its source for messages, as in {@code spbm.toml:12} or {@code --set}
 */
public record Assignment(String key, Object value, String where) {
  private static final int MAX_DEPTH = 8;

  /** Stands for a table without keys. Its key is the table's name and a dot. */
  static Assignment emptyTable(String name, String where) {
    return new Assignment(name + ".", Map.of(), where);
  }

  public boolean isEmptyTable() {
    return value instanceof Map;
  }

  /**
   * Reads the argument of {@code --set KEY=VALUE}. Shells take quotes away, so text needs none and
   * a list no brackets: {@code a,b} is {@code ["a", "b"]}.
   */
  public static Assignment parse(String argument) {
    int equals = argument.indexOf('=');
    if (equals < 0 || argument.substring(0, equals).isBlank()) {
      throw new UsageException(
          "--set " + argument + ": expected KEY=VALUE, as in --set radio.range=300");
    }
    String key = argument.substring(0, equals).strip();
    List<Object> items = items(key, argument.substring(equals + 1), 0);
    return new Assignment(
        key, items.isEmpty() ? "" : items.size() == 1 ? items.get(0) : items, "--set");
  }

  /** The values between the commas that are outside quotes and brackets. */
  private static List<Object> items(String key, String text, int depth) {
    List<Object> items = new ArrayList<>();
    int start = 0;
    int open = 0;
    char quote = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (quote != 0) {
        quote = c == quote ? 0 : quote;
      } else if ((c == '"' || c == '\'') && (i == 0 || " ,[".indexOf(text.charAt(i - 1)) >= 0)) {
        quote = c;
      } else if (c == '[' || c == ']') {
        open += c == '[' ? 1 : -1;
      } else if (c == ',' && open == 0) {
        items.add(value(key, text.substring(start, i).strip(), depth));
        start = i + 1;
      }
    }
    if (quote != 0 || open != 0 || depth > MAX_DEPTH) {
      throw new UsageException(
          "--set "
              + key
              + ": quotes or brackets do not match or nest too deeply; correct the value");
    }
    if (!text.substring(start).isBlank()) {
      items.add(value(key, text.substring(start).strip(), depth));
    }
    return List.copyOf(items);
  }

  private static Object value(String key, String text, int depth) {
    if (isBetween(text, '[', ']')) {
      return items(key, text.substring(1, text.length() - 1), depth + 1);
    } else if (isBetween(text, '"', '"') || isBetween(text, '\'', '\'')) {
      return text.substring(1, text.length() - 1);
    } else if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return Boolean.valueOf(text);
    } else if (text.matches("[+-]?\\d{1,18}")) {
      return Long.valueOf(text);
    } else if (text.matches("0x\\p{XDigit}{1,15}")) {
      return Long.decode(text);
    } else if (text.matches("[+-]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d+)?")) {
      return Double.valueOf(text);
    }
    return text;
  }

  private static boolean isBetween(String text, char first, char last) {
    return text.length() >= 2 && text.charAt(0) == first && text.charAt(text.length() - 1) == last;
  }
}
