package spbm.lab.study;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import spbm.common.Assignment;
import spbm.lab.sim.results.Numbers;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;

/** The points of one experiment, and the scenario keys that each sets. */
final class Sweep {
  static final Setting<List<String>> VARY = Setting.list("vary", Setting::readText, "");
  static final Setting<List<Object>> VALUES = Setting.list("values", value -> value, "");
  static final Setting<List<Object>> X = Setting.list("x", value -> value, "");

  private Sweep() {}

  static Map<Study.Point, List<Assignment>> read(Table table, Settings keys) {
    Map<Study.Point, List<Assignment>> points = new LinkedHashMap<>();
    table
        .each("point")
        .forEach(each -> points.put(new Study.Point(each.name(), Double.NaN), each.entries()));
    List<Object> values = keys.get(VALUES);
    if (keys.get(VARY).isEmpty() != values.isEmpty()) {
      throw table.wrong(values.isEmpty() ? VARY : VALUES, "vary and values go together; give both");
    } else if (!values.isEmpty() && !points.isEmpty()) {
      throw table.wrong(VARY, "this experiment has named points too; keep one or the other");
    } else if (values.size() > StudyFile.MAX_ITEMS) {
      throw table.wrong(VALUES, "the limit is " + StudyFile.MAX_ITEMS + " values; give fewer");
    } else if (keys.isSet(X) && keys.get(X).size() != values.size()) {
      throw table.wrong(X, "give one for each of the " + values.size() + " values");
    }
    for (int i = 0; i < values.size(); i++) {
      Object x = keys.isSet(X) ? keys.get(X).get(i) : first(values.get(i), keys.get(VARY).size());
      Study.Point point =
          new Study.Point(
              nameOf(x), x instanceof Number number ? number.doubleValue() : Double.NaN);
      if (points.put(point, assignments(table, keys.get(VARY), values.get(i))) != null) {
        throw table.wrong(
            VALUES, "two points are called " + point.name() + "; tell them apart in x");
      }
    }
    return points.isEmpty() ? Map.of(new Study.Point("", Double.NaN), List.of()) : points;
  }

  /** The same for 10 and 10.0. */
  static String nameOf(Object value) {
    return value instanceof Number number
        ? Numbers.text(number.doubleValue(), 9)
        : value.toString().strip();
  }

  private static Object first(Object value, int keyCount) {
    return keyCount > 1 && value instanceof List<?> list && !list.isEmpty() ? list.get(0) : value;
  }

  private static List<Assignment> assignments(Table table, List<String> keys, Object value) {
    List<?> each = keys.size() > 1 && value instanceof List<?> list ? list : List.of(value);
    if (each.size() != keys.size()) {
      throw table.wrong(VALUES, "each point needs a list of " + keys.size() + ", one for each key");
    }
    return IntStream.range(0, keys.size())
        .mapToObj(i -> new Assignment(keys.get(i), each.get(i), table.whereIs(VALUES)))
        .toList();
  }
}
