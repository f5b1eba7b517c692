package spbm.daemon.requests;

import java.util.List;
import java.util.Locale;
import spbm.routing.geo.Position;
import spbm.routing.node.Timers;
import spbm.routing.settings.Setting;
import spbm.routing.wire.GroupAddress;

/**
 * One line from a control client, taken apart. Every parser here throws IllegalArgumentException,
 * and nothing else, with a line for the user.
 *
 * @param entry empty for a verb that takes none
 */
public record ControlRequest(Verb verb, String entry, List<String> values, boolean json) {
  /** The one entry whose value is a sentence, and so keeps its capitals. */
  static final String REASON = "nopos";

  private static final double MAX_HOLD_SECONDS = 365 * 86_400;
  private static final double TRACE_SECONDS = 2;
  private static final double MAX_TRACE_SECONDS = 20;
  private static final String DECIMAL = "(\\d+(\\.\\d*)?|\\.\\d+)";

  /** What a client can ask. */
  public enum Verb {
    LIST,
    READ,
    WRITE,
    WATCH,
    TRACE
  }

  /** A position, and how long it holds: {@code Timers.NEVER} for good. */
  public record Placement(long position, long holdsNanos) {}

  public static ControlRequest parse(String line) {
    String typed = line.replace("\uFEFF", "").strip();
    List<String> words = List.of(typed.toLowerCase(Locale.ROOT).split("\\s+"));
    return switch (words.get(0)) {
      case "list" -> query(Verb.LIST, words, 1, "list [json]");
      case "watch" -> query(Verb.WATCH, words, 1, "watch [json]");
      case "read" -> query(Verb.READ, words, 2, "read ENTRY [json]");
      case "write" -> {
        if (words.size() < 3) {
          throw Setting.expected("write ENTRY VALUE", line);
        }
        List<String> values = words.get(1).equals(REASON) ? List.of(typed.split("\\s+")) : words;
        yield new ControlRequest(Verb.WRITE, words.get(1), values.subList(2, values.size()), false);
      }
      case "trace" -> trace(words);
      default -> throw Setting.expected("list, read, write, watch or trace", words.get(0));
    };
  }

  /** Reads the value of {@code write pos}. */
  public static Placement placement(List<String> words) {
    String text = String.join(" ", words);
    if (text.equals("none")) {
      return new Placement(Position.NONE, Timers.NEVER);
    } else if (!text.matches("(0x)?\\p{XDigit}{1,4} (0x)?\\p{XDigit}{1,4}( " + DECIMAL + ")?")) {
      throw Setting.expected(
          "X Y in hexadecimal from 0 to ffff and optionally seconds, as in 1a2b 3c4d 10, or none",
          text);
    }
    long position = Position.of(coordinate(words.get(0)), coordinate(words.get(1)));
    if (words.size() == 2) {
      return new Placement(position, Timers.NEVER);
    }
    double seconds = Setting.readNumber(Double.valueOf(words.get(2)), 0.001, MAX_HOLD_SECONDS);
    return new Placement(position, Math.round(seconds * 1e9));
  }

  /** Reads the value of {@code write join} or {@code write leave}. */
  public static GroupAddress group(List<String> words) {
    return GroupAddress.parse(String.join(" ", words));
  }

  /** How long a trace collects answers. */
  long traceNanos() {
    return Math.round(
        1e9
            * (values.size() < 2
                ? TRACE_SECONDS
                : Setting.readNumber(Double.valueOf(values.get(1)), 0.1, MAX_TRACE_SECONDS)));
  }

  private static ControlRequest trace(List<String> words) {
    boolean json = words.get(words.size() - 1).equals("json");
    List<String> values = words.subList(1, words.size() - (json ? 1 : 0));
    if (!String.join(" ", values).matches("\\S+( " + DECIMAL + ")?")) {
      throw Setting.expected("trace GROUP [SECONDS] [json]", String.join(" ", words));
    }
    return new ControlRequest(Verb.TRACE, "", values, json);
  }

  private static int coordinate(String word) {
    return Integer.parseInt(word.replace("0x", ""), 16);
  }

  private static ControlRequest query(Verb verb, List<String> words, int count, String usage) {
    boolean json = words.size() == count + 1 && words.get(count).equals("json");
    if (words.size() != count && !json) {
      throw Setting.expected(usage, String.join(" ", words));
    }
    return new ControlRequest(verb, count > 1 ? words.get(1) : "", List.of(), json);
  }
}
