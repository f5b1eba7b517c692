package spbm.lab.scenario;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import spbm.routing.settings.Setting;

/**
 * Something that happens during a run, written as {@code "SECONDS ACTION ARGUMENTS"}.
 *
 * @param numbers the action's arguments: nodes first, and then metres or hops
 */
public record Event(double seconds, Action action, List<Double> numbers) {
  /** Each action has its form: capitals stand for numbers. */
  public enum Action {
    JOIN("join NODE"),
    JOIN_AT_HOPS("join hops HOPS"),
    LEAVE("leave NODE"),
    FAIL("fail NODE"),
    FAIL_RELAY("fail relay"),
    FAIL_ALL("fail all"),
    RETURN("return NODE"),
    RETURN_ALL("return all"),
    MOVE("move NODE X Y"),
    WALK("walk NODE X Y SPEED"),
    WALK_RELAY("walk relay X Y SPEED"),
    CUT("cut NODE NODE"),
    MEND("mend NODE NODE"),
    PARTITION("partition X"),
    HEAL("heal");

    private final String form;

    Action(String form) {
      this.form = form;
    }

    private List<String> words() {
      return List.of(form.split(" "));
    }

    private boolean fits(List<String> typed) {
      List<String> words = words();
      return typed.size() == words.size()
          && IntStream.range(0, words.size())
              .allMatch(
                  i ->
                      isPlaceholder(words.get(i))
                          ? isNumber(typed.get(i))
                          : words.get(i).equalsIgnoreCase(typed.get(i)));
    }
  }

  static Event read(Object value) {
    List<String> words = List.of(Setting.readText(value).split("\\s+"));
    List<String> rest = words.subList(1, words.size());
    for (Action action : Action.values()) {
      if (isNumber(words.get(0)) && action.fits(rest)) {
        double seconds =
            Setting.readNumber(Double.valueOf(words.get(0)), 0, ScenarioKeys.MAX_SECONDS);
        return new Event(seconds, action, arguments(action.words(), rest));
      }
    }
    String forms =
        Arrays.stream(Action.values()).map(each -> each.form).collect(Collectors.joining(", "));
    throw Setting.expected("a time in seconds and then one of: " + forms, value);
  }

  /** The nodes that this event names. */
  public List<Integer> nodes() {
    int count = Collections.frequency(action.words(), "NODE");
    return numbers.stream().limit(count).map(Double::intValue).toList();
  }

  private static List<Double> arguments(List<String> form, List<String> typed) {
    return IntStream.range(0, form.size())
        .filter(i -> isPlaceholder(form.get(i)))
        .mapToObj(i -> argument(form.get(i), Double.valueOf(typed.get(i))))
        .toList();
  }

  private static double argument(String placeholder, Double value) {
    return switch (placeholder) {
      case "NODE" -> Selection.readNode(value);
      case "HOPS" -> Setting.readInteger(value, 1, 255);
      case "SPEED" -> Setting.readNumber(value, 0, ScenarioKeys.MAX_SPEED);
      default -> Point.coordinate(value);
    };
  }

  private static boolean isPlaceholder(String word) {
    return Character.isUpperCase(word.charAt(0));
  }

  private static boolean isNumber(String word) {
    return word.matches("-?\\d{1,15}(\\.\\d{1,15})?");
  }
}
