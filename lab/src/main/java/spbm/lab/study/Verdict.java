package spbm.lab.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import spbm.lab.sim.results.Numbers;

/** A claim, and how each of its tests came out at each point. */
record Verdict(Study.Claim claim, List<Reading> readings) {
  /** The point says where: the experiment if there are several, the step and the rival. */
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

  /** Where a test is read: {@code each} is the series that the word stands for. */
  private record Place(Study.Experiment experiment, Study.Point point, String each, Runs runs) {
    Reading read(Comparison test, String name) {
      return new Reading(test, name, test.left().value(this::get), test.right().value(this::get));
    }

    private double get(Formula.Reference used) {
      if (used.series().isEmpty()) {
        return point.x();
      }
      String series =
          used.series().equals(Study.Claim.EACH) && !each.isEmpty() ? each : used.series();
      String name = used.point().isEmpty() ? point.name() : used.point();
      return switch (used.statistic()) {
        case "min" -> estimate(used, series, name).least();
        case "max" -> estimate(used, series, name).most();
        case "peak" -> peak(used, series, name);
        default -> estimate(used, series, name).mean();
      };
    }

    /** The highest mean of the sweep up to a point. */
    private double peak(Formula.Reference used, String series, String last) {
      double peak = Double.NEGATIVE_INFINITY;
      for (Study.Point earlier : experiment.points()) {
        peak = Math.max(peak, estimate(used, series, earlier.name()).mean());
        if (earlier.name().equalsIgnoreCase(last)) {
          break;
        }
      }
      return peak;
    }

    private Estimate estimate(Formula.Reference used, String series, String name) {
      return experiment
          .cell(series, name)
          .map(cell -> runs.estimate(experiment, cell, used.metric()))
          .orElseGet(Estimate::of);
    }
  }

  static Verdict of(Study.Claim claim, Runs runs) {
    List<Reading> readings = new ArrayList<>();
    for (Comparison test : claim.tests()) {
      for (Study.Experiment experiment : claim.experiments()) {
        for (Study.Point point : points(claim, experiment, test)) {
          for (String each : claim.against()) {
            Place place = new Place(experiment, point, each, runs);
            // A condition without a value excuses nothing.
            if (claim.conditions().stream()
                .map(condition -> place.read(condition, ""))
                .allMatch(reading -> reading.holds() || !reading.measured())) {
              String where = claim.experiments().size() > 1 ? experiment.name() : "";
              readings.add(place.read(test, String.join(" ", where, point.name(), each).strip()));
            }
          }
        }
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

  /** What was tested and does not hold, or had no value. */
  List<Reading> failures() {
    return readings.stream().filter(each -> !each.holds()).toList();
  }

  boolean fallsShort() {
    return readings.stream().anyMatch(each -> each.measured() && !each.holds());
  }

  private static boolean wasRun(Study.Experiment experiment, String point) {
    return experiment.points().stream().anyMatch(each -> each.name().equalsIgnoreCase(point));
  }

  private static List<Study.Point> points(
      Study.Claim claim, Study.Experiment experiment, Comparison test) {
    List<String> named =
        test.references().stream()
            .map(Formula.Reference::point)
            .filter(each -> !each.isEmpty())
            .toList();
    if (!named.stream().allMatch(name -> wasRun(experiment, name))) {
      return List.of();
    } else if (named.size() == test.references().size()) {
      return List.of(new Study.Point("", Double.NaN));
    }
    return experiment.points().stream()
        .filter(
            each ->
                claim.points().isEmpty()
                    || claim.points().contains(each.name().toLowerCase(Locale.ROOT)))
        .toList();
  }
}
