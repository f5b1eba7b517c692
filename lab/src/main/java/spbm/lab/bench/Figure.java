package spbm.lab.bench;

import java.util.List;
import java.util.stream.IntStream;

/**
 * One row of the result. Where there is something to compare with, sample i of each side comes from
 * the same round.
 *
 * @param against what {@code theirs} measures, or empty
 */
record Figure(String name, String unit, List<Double> ours, String against, List<Double> theirs) {
  static Figure of(String name, String unit, List<Double> samples) {
    return new Figure(name, unit, samples, "", List.of());
  }

  static Figure of(String name, String unit, double value) {
    return of(name, unit, List.of(value));
  }

  /** With no samples, this figure stays as it is. */
  Figure against(String other, List<Double> samples) {
    return samples.isEmpty() ? this : new Figure(name, unit, ours, other, samples);
  }

  /** Ours over theirs, round by round. */
  List<Double> ratios() {
    return IntStream.range(0, Math.min(ours.size(), theirs.size()))
        .filter(round -> theirs.get(round) != 0)
        .mapToObj(round -> ours.get(round) / theirs.get(round))
        .toList();
  }

  static double median(List<Double> samples) {
    List<Double> sorted = samples.stream().sorted().toList();
    return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
  }
}
