package spbm.control.client;

import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * JSON to and from plain values: Map, List, String, Long, Double, Boolean and null. The daemon only
 * writes, and Jackson's generator would cost it a megabyte of memory.
 */
public final class Json {
  private static final String ESCAPED = "\"\\\b\f\n\r\t";
  private static final String ESCAPE_LETTERS = "\"\\bfnrt";

  private Json() {}

  /** One line of JSON. A value of any other class is written as its text. */
  public static String write(@Nullable Object value) {
    StringBuilder text = new StringBuilder();
    write(value, text);
    // JSON lets some control characters stand, which a terminal would obey.
    return Printable.of(text.toString());
  }

  /** Reads an object. */
  public static Fields parse(String text) {
    return JsonReader.parse(text);
  }

  private static void write(@Nullable Object value, StringBuilder out) {
    String comma = "";
    if (value instanceof Map<?, ?> map) {
      out.append('{');
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        quote(entry.getKey().toString(), out.append(comma));
        write(entry.getValue(), out.append(':'));
        comma = ",";
      }
      out.append('}');
    } else if (value instanceof Iterable<?> items) {
      out.append('[');
      for (Object item : items) {
        write(item, out.append(comma));
        comma = ",";
      }
      out.append(']');
    } else if (value == null
        || value instanceof Boolean
        || (value instanceof Number number && Double.isFinite(number.doubleValue()))) {
      out.append(value);
    } else {
      quote(value.toString(), out);
    }
  }

  private static void quote(String text, StringBuilder out) {
    out.append('"');
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      int escape = ESCAPED.indexOf(next);
      if (escape >= 0) {
        out.append('\\').append(ESCAPE_LETTERS.charAt(escape));
      } else if (next < ' ') {
        out.append("\\u").append(HexFormat.of().withUpperCase().toHexDigits(next));
      } else {
        out.append(next);
      }
    }
    out.append('"');
  }
}
