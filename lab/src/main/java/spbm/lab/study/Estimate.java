package spbm.lab.study;

import java.util.Arrays;
import spbm.lab.sim.results.Numbers;

/**
 * One metric over a cell's seeds. Runs in which it was not measured are left out.
 *
 * @param margin half the width of the mean's 95% confidence interval; NaN for fewer than two runs
 */
record Estimate(int runs, double mean, double margin, double least, double most) {
  /** Student's t, two-sided at 95%, for 1 to 10 degrees of freedom. */
  private static final double[] STUDENT = {
    12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228
  };

  static Estimate of(double... all) {
    double[] values = Arrays.stream(all).filter(Double::isFinite).sorted().toArray();
    int count = values.length;
    if (count == 0) {
      return new Estimate(0, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }
    double mean = Arrays.stream(values).sum() / count;
    double squares = Arrays.stream(values).map(each -> (each - mean) * (each - mean)).sum();
    double margin =
        count < 2 ? Double.NaN : student(count - 1) * Math.sqrt(squares / (count - 1) / count);
    return new Estimate(count, mean, margin, values[0], values[count - 1]);
  }

  /** {@code 0.9812 ± 0.004}, or a dash. */
  String text() {
    if (runs == 0) {
      return "–";
    }
    boolean spread = runs > 1 && least < most;
    return Numbers.text(mean, 4) + (spread ? " ± " + Numbers.text(margin, 2) : "");
  }

  /** Beyond the table, Fisher's series in 1/n is right to three places. */
  private static double student(int freedom) {
    double n = freedom;
    return freedom <= STUDENT.length
        ? STUDENT[freedom - 1]
        : 1.95996 + 2.3723 / n + 2.8225 / (n * n) + 2.556 / (n * n * n);
  }
}
