package spbm.lab.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Figures as a table and as JSON. Each cell is a median, with the least and the most. */
final class BenchReport {
  private static final String ROW = "%-32s %-10s %-26s %-34s %s";
  private static final MathContext DIGITS = new MathContext(3);

  private BenchReport() {}

  static String table(List<Figure> figures) {
    List<String> rows = new ArrayList<>();
    rows.add(ROW.formatted("measure", "unit", "spbm", "against", "ratio"));
    for (Figure figure : figures) {
      String theirs = figure.against() + " " + cell(figure.theirs());
      rows.add(
          ROW.formatted(
                  figure.name(), figure.unit(), cell(figure.ours()), theirs, cell(figure.ratios()))
              .stripTrailing());
    }
    return String.join("\n", rows);
  }

  static Map<String, Object> fields(List<Figure> figures) {
    Map<String, Object> all = new LinkedHashMap<>();
    for (Figure figure : figures) {
      Map<String, Object> fields = new LinkedHashMap<>();
      fields.put("unit", figure.unit());
      fields.put("spbm", spread(figure.ours()));
      if (!figure.theirs().isEmpty()) {
        fields.put("against", figure.against());
        fields.put("other", spread(figure.theirs()));
      }
      if (!figure.ratios().isEmpty()) {
        fields.put("ratio", spread(figure.ratios()));
      }
      all.put(figure.name(), fields);
    }
    return all;
  }

  private static Map<String, Object> spread(List<Double> samples) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("median", rounded(Figure.median(samples)).doubleValue());
    fields.put("least", rounded(Collections.min(samples)).doubleValue());
    fields.put("most", rounded(Collections.max(samples)).doubleValue());
    fields.put("samples", samples.size());
    return fields;
  }

  private static String cell(List<Double> samples) {
    if (samples.isEmpty()) {
      return "";
    }
    String range =
        " (" + text(Collections.min(samples)) + "-" + text(Collections.max(samples)) + ")";
    return text(Figure.median(samples)) + (samples.size() > 1 ? range : "");
  }

  private static String text(double value) {
    return rounded(value).stripTrailingZeros().toPlainString();
  }

  private static BigDecimal rounded(double value) {
    return BigDecimal.valueOf(value).round(DIGITS);
  }
}
