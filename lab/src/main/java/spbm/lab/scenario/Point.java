package spbm.lab.scenario;

import java.util.List;
import spbm.routing.settings.Setting;

/** Metres east and north of the field's south-west corner. */
public record Point(double x, double y) {
  static Point read(Object value) {
    if (value instanceof List<?> both && both.size() == 2) {
      return new Point(coordinate(both.get(0)), coordinate(both.get(1)));
    }
    throw Setting.expected("a list of places such as [[0, 0], [200, 0]]", value);
  }

  static double coordinate(Object value) {
    return Setting.readNumber(value, -ScenarioKeys.MAX_METRES, ScenarioKeys.MAX_METRES);
  }

  public double distance(Point other) {
    double east = x - other.x;
    double north = y - other.y;
    return Math.sqrt(east * east + north * north);
  }
}
