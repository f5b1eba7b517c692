package spbm.lab.study;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import spbm.lab.sim.results.Numbers;

/** A chart's scale, with round ticks. */
record Axis(double least, double most, Scale scale, List<Double> ticks) {
  private static final int WANTED_STEPS = 5;

  /** A share that lacks less than this stands at the top of a scale of nines. */
  private static final double LEAST_LACK = 3e-4;

  enum Scale {
    LINEAR,
    LOGARITHMIC,
    /** For shares: logarithmic in what is lacking, so that 99% and 99.9% can be told apart. */
    NINES
  }

  static Axis nines() {
    return new Axis(0, 1, Scale.NINES, List.of(0.0, 0.5, 0.9, 0.99, 0.999, 1.0));
  }

  /** Logarithmic where it can be, so that equal factors are equal distances. */
  static Axis around(List<Double> values) {
    double low = values.stream().min(Double::compare).orElse(0.0);
    double high = values.stream().max(Double::compare).orElse(1.0);
    if (low <= 0 || high < 2 * low || high > 1e4 * low) {
      return spanning(Math.min(0, low), Math.max(0, high));
    }
    List<Double> ticks = new ArrayList<>();
    for (int step = 3 * (int) Math.floor(StrictMath.log10(low)); ; step++) {
      int digit = List.of(1, 2, 5).get(Math.floorMod(step, 3));
      double tick = digit * StrictMath.pow(10, Math.floorDiv(step, 3));
      if (tick <= low) {
        ticks.clear();
      }
      ticks.add(tick);
      if (tick >= high) {
        return new Axis(ticks.get(0), tick, Scale.LOGARITHMIC, ticks);
      }
    }
  }

  /** A linear axis that holds both values. */
  static Axis spanning(double low, double high) {
    double span = high - low > Math.abs(high) * 1e-9 ? high - low : Math.max(1e-3, Math.abs(high));
    double rough = span / WANTED_STEPS;
    double unit = StrictMath.pow(10, Math.floor(StrictMath.log10(rough)));
    double step = unit * (rough > 5 * unit ? 10 : rough > 2 * unit ? 5 : rough > unit ? 2 : 1);
    long first = (long) Math.floor(low / step + 1e-9);
    long last = Math.max(first + 1, (long) Math.ceil(high / step - 1e-9));
    List<Double> ticks = LongStream.rangeClosed(first, last).mapToObj(i -> i * step).toList();
    return new Axis(first * step, last * step, Scale.LINEAR, ticks);
  }

  /** For the values of a sweep: logarithmic when they spread over more than a factor of 30. */
  static Axis through(List<Double> values) {
    double low = Collections.min(values);
    double high = Collections.max(values);
    if (low > 0 && high > 30 * low) {
      return new Axis(low, high, Scale.LOGARITHMIC, values);
    }
    return values.size() <= 8 && low < high
        ? new Axis(low, high, Scale.LINEAR, values)
        : spanning(low, high);
  }

  /** From 0 at the least to 1 at the most. */
  double share(double value) {
    double clamped = Math.max(least, Math.min(most, value));
    return switch (scale) {
      case LINEAR -> (clamped - least) / (most - least);
      case LOGARITHMIC -> StrictMath.log(clamped / least) / StrictMath.log(most / least);
      case NINES -> StrictMath.log(Math.max(LEAST_LACK, 1 - clamped)) / StrictMath.log(LEAST_LACK);
    };
  }

  String tickLabel(double value) {
    if (scale == Scale.NINES) {
      return Numbers.text(100 * value, 4) + "%";
    }
    double size = Math.abs(value);
    if (size >= 1e6) {
      return Numbers.text(value / 1e6, 4) + "M";
    }
    return size >= 1e4 ? Numbers.text(value / 1e3, 4) + "k" : Numbers.text(value, 4);
  }
}
