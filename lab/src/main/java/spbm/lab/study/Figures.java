package spbm.lab.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import spbm.common.Errors;

/** An experiment's means as rows of text, the header first, for the report and the terminal. */
final class Figures {
  private Figures() {}

  static List<List<String>> rows(Study study, Study.Experiment experiment, Runs runs) {
    boolean swept = !experiment.points().get(0).name().isEmpty();
    List<String> header = new ArrayList<>(swept ? List.of(experiment.axisLabel()) : List.of());
    header.add("series");
    experiment.columns().forEach(metric -> header.add(study.metrics().label(metric)));
    List<List<String>> rows = new ArrayList<>(List.of(header));
    for (Study.Cell cell : experiment.cells()) {
      List<String> row = new ArrayList<>(swept ? List.of(cell.point().name()) : List.of());
      row.add(cell.series().label());
      experiment.columns().forEach(each -> row.add(runs.estimate(experiment, cell, each).text()));
      rows.add(row);
    }
    return rows;
  }

  /** A Markdown table in ASCII, with its columns lined up. */
  static String markdown(List<List<String>> rows) {
    List<List<String>> plain =
        rows.stream().map(row -> row.stream().map(Figures::plain).toList()).toList();
    int[] widths = new int[plain.get(0).size()];
    Arrays.setAll(widths, i -> plain.stream().mapToInt(row -> row.get(i).length()).max().orElse(0));
    List<String> lines = new ArrayList<>();
    for (List<String> row : plain) {
      lines.add(
          IntStream.range(0, widths.length)
              .mapToObj(i -> row.get(i) + " ".repeat(widths[i] - row.get(i).length()))
              .collect(Collectors.joining(" | ", "| ", " |")));
    }
    lines.add(1, lines.get(0).replaceAll("[^|]", "-"));
    return String.join("\n", lines);
  }

  private static String plain(String cell) {
    return Errors.oneLine(cell).replace("±", "+-").replace('–', '-').replace('|', '/');
  }
}
