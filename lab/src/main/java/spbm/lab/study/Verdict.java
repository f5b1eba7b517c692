package spbm.lab.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import spbm.lab.sim.results.Numbers;

/** A claim, and how each of its tests came out at each point. */
record Verdict(Study.Claim claim, List<Reading> readings) {
  /** The point is empty when the test names its own. */
  record Reading(Comparison test, String point, double left, double right) {
    boolean measured() {
      return !Double.isNaN(left) && !Double.isNaN(right);
    }

    boolean holds() {
      return test.holds(left, right);
    }

    String text() {
      String numbers = shown(left) + " against " + shown(right);
      return (point.isEmpty() ? "" : "at " + point + ": ") + (measured() ? numbers : "no value");
    }

    private static String shown(double value) {
      return Double.isFinite(value) ? Numbers.text(value, 4) : "infinity";
    }
  }

  static Verdict of(Study.Claim claim, Runs runs) {
    Study.Experiment experiment = claim.experiment();
    List<Reading> readings = new ArrayList<>();
    for (Comparison test : claim.tests()) {
      List<String> named =
          test.references().stream()
              .map(Formula.Reference::point)
              .filter(each -> !each.isEmpty())
              .toList();
      if (!named.stream().allMatch(name -> wasRun(experiment, name))) {
        continue;
      }
      boolean fixed = named.size() == test.references().size();
      for (Study.Point point : fixed ? List.of(new Study.Point("", Double.NaN)) : points(claim)) {
        ToDoubleFunction<Formula.Reference> results = used -> value(used, experiment, point, runs);
        readings.add(
            new Reading(
                test, point.name(), test.left().value(results), test.right().value(results)));
      }
    }
    return new Verdict(claim, readings);
  }

  /** A reading without a value counts against the claim. */
  String word() {
    long held = readings.stream().filter(Reading::holds).count();
    if (readings.stream().noneMatch(Reading::measured)) {
      return "not measured";
    }
    return held == readings.size() ? "holds" : held > 0 ? "holds in part" : "does not hold";
  }

  boolean fallsShort() {
    return readings.stream().anyMatch(each -> each.measured() && !each.holds());
  }

  private static boolean wasRun(Study.Experiment experiment, String point) {
    return experiment.points().stream().anyMatch(each -> each.name().equalsIgnoreCase(point));
  }

  private static List<Study.Point> points(Study.Claim claim) {
    return claim.experiment().points().stream()
        .filter(
            each ->
                claim.points().isEmpty()
                    || claim.points().contains(each.name().toLowerCase(Locale.ROOT)))
        .toList();
  }

  private static double value(
      Formula.Reference used, Study.Experiment experiment, Study.Point point, Runs runs) {
    if (used.series().isEmpty()) {
      return point.x();
    }
    Estimate estimate =
        experiment
            .cell(used.series(), used.point().isEmpty() ? point.name() : used.point())
            .map(cell -> runs.estimate(experiment, cell, used.metric()))
            .orElseGet(Estimate::of);
    return switch (used.statistic()) {
      case "min" -> estimate.least();
      case "max" -> estimate.most();
      default -> estimate.mean();
    };
  }
}
