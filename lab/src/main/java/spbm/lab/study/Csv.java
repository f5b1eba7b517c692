package spbm.lab.study;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import spbm.common.UsageException;
import spbm.lab.sim.Measure;
import spbm.lab.sim.Numbers;

/** A study's results as comma-separated files. */
final class Csv {
  private static final List<String> RUN_COLUMNS =
      List.of("experiment", "series", "x", "seed", "fingerprint");

  private final StringBuilder text = new StringBuilder();

  private Csv(List<?> header) {
    row(header);
  }

  /** A row for each run that has been made, with every measure and counter. */
  static String runs(Study study, Runs runs) {
    Map<List<Object>, Map<String, Double>> rows = new LinkedHashMap<>();
    for (Study.Experiment experiment : study.experiments()) {
      for (Study.Cell cell : experiment.cells()) {
        for (long seed : experiment.seeds()) {
          String fingerprint = Runs.fingerprint(cell, seed);
          rows.put(
              List.of(experiment.name(), cell.series().name(), x(cell), seed, fingerprint),
              runs.measured(cell, seed));
        }
      }
    }
    rows.values().removeIf(Map::isEmpty);
    Set<String> metrics = new LinkedHashSet<>();
    Arrays.stream(Measure.values()).forEach(each -> metrics.add(each.key()));
    rows.values().stream().flatMap(each -> each.keySet().stream()).sorted().forEach(metrics::add);
    Csv csv = new Csv(Stream.concat(RUN_COLUMNS.stream(), metrics.stream()).toList());
    rows.forEach(
        (names, values) ->
            csv.row(
                Stream.concat(
                        names.stream(),
                        metrics.stream().map(each -> values.getOrDefault(each, 0.0)))
                    .toList()));
    return csv.text.toString();
  }

  /** Reads what {@link #runs} wrote, by fingerprint. */
  static Map<String, Map<String, Double>> readRuns(String name, String text) {
    List<String> lines = text.lines().toList();
    List<String> header = List.of((lines.isEmpty() ? "" : lines.get(0)).split(",", -1));
    Map<String, Map<String, Double>> runs = new HashMap<>();
    for (int line = 1; line < lines.size(); line++) {
      String[] fields = lines.get(line).split(",", -1);
      // Only x can hold commas, so the fields after it are counted from the end.
      int extra = fields.length - header.size();
      try {
        if (extra < 0 || Collections.indexOfSubList(header, RUN_COLUMNS) != 0) {
          throw new NumberFormatException();
        }
        Map<String, Double> values = new LinkedHashMap<>();
        for (int column = RUN_COLUMNS.size(); column < header.size(); column++) {
          String field = fields[column + extra];
          values.put(header.get(column), field.isEmpty() ? Double.NaN : Double.valueOf(field));
        }
        runs.put(fields[RUN_COLUMNS.size() - 1 + extra], values);
      } catch (NumberFormatException e) {
        throw new UsageException(
            name + ":" + (line + 1) + ": not a row as a study writes it; run without --reuse");
      }
    }
    return runs;
  }

  static String summary(Study study, Runs runs) {
    Csv csv =
        new Csv(
            List.of("experiment", "series", "x", "metric", "runs", "mean", "ci95", "min", "max"));
    for (Study.Experiment experiment : study.experiments()) {
      for (Study.Cell cell : experiment.cells()) {
        for (String metric : experiment.columns()) {
          Estimate value = runs.estimate(experiment, cell, metric);
          csv.row(
              List.of(
                  experiment.name(),
                  cell.series().name(),
                  x(cell),
                  metric,
                  value.runs(),
                  value.mean(),
                  value.margin(),
                  value.least(),
                  value.most()));
        }
      }
    }
    return csv.text.toString();
  }

  static String claims(List<Verdict> verdicts) {
    Csv csv = new Csv(List.of("claim", "says", "verdict", "test", "x", "left", "right", "holds"));
    for (Verdict verdict : verdicts) {
      for (Verdict.Reading reading : verdict.readings()) {
        csv.row(
            List.of(
                verdict.claim().name(),
                verdict.claim().says(),
                verdict.word(),
                reading.test(),
                reading.point(),
                reading.left(),
                reading.right(),
                reading.holds()));
      }
    }
    return csv.text.toString();
  }

  private static Object x(Study.Cell cell) {
    return Double.isNaN(cell.point().x()) ? cell.point().name() : (Object) cell.point().x();
  }

  private void row(List<?> fields) {
    text.append(fields.stream().map(Csv::field).collect(Collectors.joining(","))).append('\n');
  }

  private static String field(Object value) {
    if (value instanceof Number number) {
      return Numbers.text(number.doubleValue(), Runs.DIGITS);
    }
    String plain = value.toString().replaceAll("[\\s\\p{Cntrl}]+", " ").strip();
    // A spreadsheet would run text that starts like a formula.
    String inert = plain.matches("(?s)[=+@-].*") ? "'" + plain : plain;
    return inert.matches("(?s).*[\",;].*") ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
  }
}
