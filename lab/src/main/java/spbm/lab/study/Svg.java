package spbm.lab.study;

import java.util.Locale;

/** A figure of the report as it is being written: a caption, and a drawing below it. */
final class Svg {
  private final StringBuilder out = new StringBuilder();

  void begin(String title, int width, int height) {
    add("<figure><figcaption>%s</figcaption>", Html.escape(title));
    add("<svg viewBox='0 0 %d %d' role='img' aria-label='%s'>", width, height, Html.escape(title));
  }

  /** A line across the drawing, with its value to the left. */
  void level(int left, int right, double y, String label) {
    add("<path class='grid' d='M%d %.1fH%d'/>", left, y, right);
    text(left - 6, y + 4, "end", label);
  }

  void text(double x, double y, String anchor, String words) {
    add("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>", x, y, anchor, Html.escape(words));
  }

  void add(String format, Object... arguments) {
    out.append(String.format(Locale.ROOT, format, arguments));
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
