package spbm.lab.scenario;

import java.util.List;
import java.util.random.RandomGenerator;
import spbm.routing.settings.Setting;

/** A range from which values are drawn uniformly. */
public record Span(double least, double most) {
  static Span read(Object value, double limit) {
    List<Double> ends = Setting.readList(value, each -> Setting.readNumber(each, 0, limit));
    if (ends.isEmpty() || ends.size() > 2 || ends.get(0) > ends.get(ends.size() - 1)) {
      throw Setting.expected("a number or [least, most]", value);
    }
    return new Span(ends.get(0), ends.get(ends.size() - 1));
  }

  public double draw(RandomGenerator random) {
    return least + (most - least) * random.nextDouble();
  }
}
