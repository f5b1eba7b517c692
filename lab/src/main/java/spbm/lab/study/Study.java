package spbm.lab.study;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import spbm.lab.scenario.Scenario;

/**
 * A study as its file describes it, with every scenario built and checked.
 *
 * @param leftOut a sentence for each experiment that lacks an input
 */
record Study(
    String name,
    String title,
    String about,
    boolean quick,
    Metrics metrics,
    List<Experiment> experiments,
    List<Claim> claims,
    List<String> leftOut) {

  /** Whether a word is a name, or a part of it between hyphens. */
  static boolean isCalled(String name, String word) {
    return ("-" + name.toLowerCase(Locale.ROOT) + "-").contains("-" + word + "-");
  }

  /** One line of a chart. Its index in the whole study gives its colour. */
  record Series(String name, String label, int index, boolean charted) {}

  /** One step of a sweep. {@code x} is NaN when the steps have names instead of numbers. */
  record Point(String name, double x) {}

  /** One series at one point: a scenario that is run with each seed. */
  record Cell(Point point, Series series, Scenario scenario) {}

  /** Metrics over the points; or, if it is a scatter, the first metric over the second. */
  record Plot(List<String> metrics, boolean scatter) {}

  /** The columns are all metrics that are charted or listed. */
  record Experiment(
      String name,
      String title,
      String about,
      String axisLabel,
      List<Long> seeds,
      List<Cell> cells,
      List<Plot> charts,
      List<String> columns) {
    List<Point> points() {
      return cells.stream().map(Cell::point).distinct().toList();
    }

    List<Series> series() {
      return cells.stream().map(Cell::series).distinct().toList();
    }

    List<Series> chartedSeries() {
      return series().stream().filter(Series::charted).toList();
    }

    Optional<Cell> cell(String series, String point) {
      return cells.stream()
          .filter(
              each -> each.series.name.equals(series) && each.point.name.equalsIgnoreCase(point))
          .findFirst();
    }
  }

  /**
   * It is tested in each experiment, at the points named or else at all.
   *
   * @param against the series that {@link #EACH} stands for in turn; if none, one empty name
   * @param conditions it is tested only where all of these hold
   */
  record Claim(
      String name,
      String says,
      List<Experiment> experiments,
      List<String> against,
      List<Comparison> conditions,
      List<Comparison> tests,
      List<String> points,
      String note,
      String otherwise) {
    static final String EACH = "each";
  }
}
