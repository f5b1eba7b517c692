package spbm.lab.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import spbm.common.UsageException;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Numbers;

/** A study's results as comma-separated files. */
final class Csv {
  private static final List<String> RUN_COLUMNS =
      List.of("experiment", "series", "x", "seed", "fingerprint");

  private final StringBuilder text = new StringBuilder();

  private Csv(List<?> header) {
    row(header);
  }

  /** One row of the runs. Its name is its experiment, series, x and seed, as they are written. */
  record Run(String name, String fingerprint, Map<String, Double> values) {}

  /** A row for each run that has been made, and for each earlier one that none of them replaces. */
  static String runs(Study study, Runs runs, List<Run> earlier) {
    Map<String, Run> rows = new LinkedHashMap<>();
    for (Study.Experiment experiment : study.experiments()) {
      for (Study.Cell cell : experiment.cells()) {
        for (long seed : experiment.seeds()) {
          String name = joined(List.of(experiment.name(), cell.series().name(), x(cell), seed));
          rows.put(name, new Run(name, Runs.fingerprint(cell, seed), runs.measured(cell, seed)));
        }
      }
    }
    rows.values().removeIf(run -> run.values.isEmpty());
    earlier.forEach(run -> rows.putIfAbsent(run.name, run));
    Set<String> metrics = new LinkedHashSet<>();
    Arrays.stream(Measure.values()).forEach(each -> metrics.add(each.key()));
    rows.values().stream()
        .flatMap(run -> run.values.keySet().stream())
        .sorted()
        .forEach(metrics::add);
    Csv csv = new Csv(Stream.concat(RUN_COLUMNS.stream(), metrics.stream()).toList());
    for (Run run : rows.values()) {
      csv.text.append(run.name).append(',').append(run.fingerprint).append(',');
      csv.row(metrics.stream().map(each -> Metrics.valueIn(run.values, each)).toList());
    }
    return csv.text.toString();
  }

  /** Reads what {@link #runs} wrote. */
  static List<Run> readRuns(String name, String text) {
    List<String> lines = text.lines().toList();
    List<String> header = List.of((lines.isEmpty() ? "" : lines.get(0)).split(",", -1));
    List<Run> runs = new ArrayList<>();
    for (int line = 1; line < lines.size(); line++) {
      List<String> fields = List.of(lines.get(line).split(",", -1));
      // Only x can hold commas, so the fields after it are counted from the end.
      int extra = fields.size() - header.size();
      try {
        if (extra < 0 || Collections.indexOfSubList(header, RUN_COLUMNS) != 0) {
          throw new NumberFormatException();
        }
        Map<String, Double> values = new LinkedHashMap<>();
        for (int column = RUN_COLUMNS.size(); column < header.size(); column++) {
          String field = fields.get(column + extra);
          values.put(header.get(column), field.isEmpty() ? Double.NaN : Double.valueOf(field));
        }
        int fingerprintAt = RUN_COLUMNS.size() - 1 + extra;
        runs.add(
            new Run(
                String.join(",", fields.subList(0, fingerprintAt)),
                fields.get(fingerprintAt),
                values));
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
    text.append(joined(fields)).append('\n');
  }

  private static String joined(List<?> fields) {
    return fields.stream().map(Csv::field).collect(Collectors.joining(","));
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
