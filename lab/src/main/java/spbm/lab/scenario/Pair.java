package spbm.lab.scenario;

import java.util.List;
import spbm.routing.settings.Setting;

/** Two different nodes. */
public record Pair(int first, int second) {
  static Pair read(Object value) {
    if (value instanceof List<?> both && both.size() == 2 && !both.get(0).equals(both.get(1))) {
      return new Pair(Selection.readNode(both.get(0)), Selection.readNode(both.get(1)));
    }
    throw Setting.expected("pairs of different nodes such as [[0, 3]]", value);
  }
}
