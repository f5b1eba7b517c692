package spbm.lab.study;

import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import spbm.lab.sim.results.Numbers;

/** A chart's scale, with round ticks. */
record Axis(double least, double most, boolean logarithmic, List<Double> ticks) {
  private static final int WANTED_STEPS = 5;

  /** A linear axis that holds both values. */
  static Axis spanning(double low, double high) {
    double span = high - low > Math.abs(high) * 1e-9 ? high - low : Math.max(1e-3, Math.abs(high));
    double rough = span / WANTED_STEPS;
    double unit = StrictMath.pow(10, Math.floor(StrictMath.log10(rough)));
    double step = unit * (rough > 5 * unit ? 10 : rough > 2 * unit ? 5 : rough > unit ? 2 : 1);
    long first = (long) Math.floor(low / step + 1e-9);
    long last = Math.max(first + 1, (long) Math.ceil(high / step - 1e-9));
    List<Double> ticks = LongStream.rangeClosed(first, last).mapToObj(i -> i * step).toList();
    return new Axis(first * step, last * step, false, ticks);
  }

  /** For the values of a sweep: logarithmic when they spread over more than a factor of 30. */
  static Axis through(List<Double> values) {
    double low = Collections.min(values);
    double high = Collections.max(values);
    if (low > 0 && high > 30 * low) {
      return new Axis(low, high, true, values);
    }
    return values.size() <= 8 && low < high
        ? new Axis(low, high, false, values)
        : spanning(low, high);
  }

  /** From 0 at the least to 1 at the most. */
  double share(double value) {
    double clamped = Math.max(least, Math.min(most, value));
    return logarithmic
        ? StrictMath.log(clamped / least) / StrictMath.log(most / least)
        : (clamped - least) / (most - least);
  }

  static String label(double value) {
    double size = Math.abs(value);
    if (size >= 1e6) {
      return Numbers.text(value / 1e6, 4) + "M";
    }
    return size >= 1e4 ? Numbers.text(value / 1e3, 4) + "k" : Numbers.text(value, 4);
  }
}
