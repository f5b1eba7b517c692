package spbm.control.terminal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import spbm.control.client.Printable;

/** A table with headings, whose cells may hold anyone's text. */
final class Columns {
  /** One long cell pushes the rest of its own row to the right, and not that of all rows. */
  private static final int MAX_WIDTH = 40;

  private final List<List<String>> rows = new ArrayList<>();

  Columns(String... headings) {
    add(headings);
  }

  void add(String... cells) {
    rows.add(Arrays.stream(cells).map(cell -> cell.isEmpty() ? "-" : Printable.of(cell)).toList());
  }

  int size() {
    return rows.size() - 1;
  }

  List<String> lines() {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, i -> Math.max(widths[i], Math.min(MAX_WIDTH, width(row.get(i)))));
    }
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append(row.get(i)).append(" ".repeat(2 + Math.max(0, widths[i] - width(row.get(i)))));
      }
      lines.add(line.toString().stripTrailing());
    }
    return lines;
  }

  private static int width(String cell) {
    return cell.codePointCount(0, cell.length());
  }
}
