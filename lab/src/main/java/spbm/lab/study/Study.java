package spbm.lab.study;

import java.util.List;
import java.util.Optional;
import spbm.lab.scenario.Scenario;

/** A study as its file describes it, with every scenario built and checked. */
record Study(
    String name,
    String title,
    String about,
    boolean quick,
    Metrics metrics,
    List<Experiment> experiments,
    List<Claim> claims) {

  /** One line of a chart. Its index in the whole study gives its colour. */
  record Series(String name, String label, int index) {}

  /** One step of a sweep. {@code x} is NaN when the steps have names instead of numbers. */
  record Point(String name, double x) {}

  /** One series at one point: a scenario that is run with each seed. */
  record Cell(Point point, Series series, Scenario scenario) {}

  /** Each chart is a list of metrics. The columns are all metrics that are charted or listed. */
  record Experiment(
      String name,
      String title,
      String about,
      String axisLabel,
      List<Long> seeds,
      List<Cell> cells,
      List<List<String>> charts,
      List<String> columns) {
    List<Point> points() {
      return cells.stream().map(Cell::point).distinct().toList();
    }

    List<Series> series() {
      return cells.stream().map(Cell::series).distinct().toList();
    }

    Optional<Cell> cell(String series, String point) {
      return cells.stream()
          .filter(
              each -> each.series.name.equals(series) && each.point.name.equalsIgnoreCase(point))
          .findFirst();
    }
  }

  /** It is tested at the points named, or else at all of its experiment's. */
  record Claim(
      String name,
      String says,
      Experiment experiment,
      List<Comparison> tests,
      List<String> points,
      String note,
      String otherwise) {}
}
