package spbm.routing.settings;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * One key that users may set. Its reader takes a plain value (String, Long, Double, Boolean, or a
 * List of them) and throws IllegalArgumentException with what it expected.
 */
public record Setting<T>(
    String key, T defaultValue, Function<Object, T> reader, String description) {
  public static final int MAX_LIST_ITEMS = 100_000;

  public static Setting<Double> number(
      String key, double byDefault, double least, double most, String description) {
    return new Setting<>(key, byDefault, value -> readNumber(value, least, most), description);
  }

  public static Setting<Integer> integer(
      String key, int byDefault, int least, int most, String description) {
    return new Setting<>(key, byDefault, value -> readInteger(value, least, most), description);
  }

  /** A time in seconds, from a millisecond to an hour. See {@link Settings#nanos}. */
  public static Setting<Double> seconds(String key, double byDefault, String description) {
    return number(key, byDefault, 0.001, 3600, description);
  }

  public static Setting<Boolean> flag(String key, boolean byDefault, String description) {
    return new Setting<>(
        key,
        byDefault,
        value -> readChoice(value, List.of("true", "false")).equals("true"),
        description);
  }

  public static Setting<String> text(String key, String byDefault, String description) {
    return new Setting<>(key, byDefault, Setting::readText, description);
  }

  public static Setting<String> choice(
      String key, String byDefault, List<String> choices, String description) {
    return new Setting<>(key, byDefault, value -> readChoice(value, choices), description);
  }

  /** A list that is empty by default. A single value counts as a list of one. */
  public static <E> Setting<List<E>> list(
      String key, Function<Object, E> item, String description) {
    return new Setting<>(key, List.of(), value -> readList(value, item), description);
  }

  public static double readNumber(Object value, double least, double most) {
    if (value instanceof Number number
        && number.doubleValue() >= least
        && number.doubleValue() <= most) {
      return number.doubleValue();
    }
    throw expected("a number from " + plain(least) + " to " + plain(most) + unquoted(value), value);
  }

  public static int readInteger(Object value, int least, int most) {
    if (value instanceof Number number
        && number.doubleValue() == number.intValue()
        && number.intValue() >= least
        && number.intValue() <= most) {
      return number.intValue();
    }
    throw expected("a whole number from " + least + " to " + most + unquoted(value), value);
  }

  public static String readText(Object value) {
    if (value instanceof String text) {
      return text.strip();
    }
    throw expected("text in quotes", value);
  }

  public static String readChoice(Object value, List<String> choices) {
    for (String choice : choices) {
      if (choice.equalsIgnoreCase(value.toString().strip())) {
        return choice;
      }
    }
    throw expected("one of " + String.join(", ", choices), value);
  }

  public static <E> List<E> readList(Object value, Function<Object, E> item) {
    List<?> values = value instanceof List<?> list ? list : List.of(value);
    if (values.size() > MAX_LIST_ITEMS) {
      throw expected("at most " + MAX_LIST_ITEMS + " items", values.size());
    }
    List<E> items = new ArrayList<>();
    for (Object each : values) {
      items.add(item.apply(each));
    }
    return List.copyOf(items);
  }

  /** The refusal that readers throw. */
  public static IllegalArgumentException expected(String what, Object found) {
    String shown = found.toString().replaceAll("\\p{Cntrl}", " ");
    shown = shown.length() > 60 ? shown.substring(0, 60) + "..." : shown;
    return new IllegalArgumentException(
        "expected " + what + ", not " + (found instanceof String ? "'" + shown + "'" : shown));
  }

  private static String unquoted(Object value) {
    return value instanceof String text && text.matches("-?[0-9]+(\\.[0-9]+)?")
        ? " without quotes"
        : "";
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
