package spbm.lab.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** One chart as inline SVG: lines over a numeric sweep, or else bars; both with 95% intervals. */
final class Chart {
  private static final int WIDTH = 520;
  private static final int HEIGHT = 300;
  private static final int LEFT = 56;
  private static final int RIGHT = WIDTH - 20;
  private static final int TOP = 12;
  private static final int BOTTOM = HEIGHT - 44;

  /** Mostly Okabe and Ito's, which colour-blind readers can tell apart. */
  static final List<String> COLOURS =
      List.of(
          "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7f7f7f", "#6f4e9c",
          "#8c564b", "#a3a500", "#d6204b", "#17484f");

  private final Svg out = new Svg();
  private final List<Study.Point> points;
  private final List<Line> lines = new ArrayList<>();
  private final boolean bars;
  private final Axis across;
  private final Axis up;

  private record Line(String label, String colour, boolean dashed, List<Estimate> estimates) {}

  private Chart(Study study, Study.Experiment experiment, List<String> metrics, Runs runs) {
    points = experiment.points();
    bars = points.size() == 1 || points.stream().anyMatch(point -> !Double.isFinite(point.x()));
    List<Study.Series> series = experiment.chartedSeries();
    for (Study.Series each : series) {
      for (String metric : metrics) {
        String label =
            each.label() + (metrics.size() > 1 ? ": " + study.metrics().label(metric) : "");
        boolean ownColour = metrics.size() > 1 && (bars || series.size() == 1);
        List<Estimate> estimates =
            experiment.cells().stream()
                .filter(cell -> cell.series().equals(each))
                .map(cell -> runs.estimate(experiment, cell, metric))
                .toList();
        String colour = COLOURS.get((ownColour ? lines.size() : each.index()) % COLOURS.size());
        lines.add(new Line(label, colour, !metric.equals(metrics.get(0)), estimates));
      }
    }
    across =
        bars ? Axis.spanning(0, 1) : Axis.through(points.stream().map(Study.Point::x).toList());
    up = verticalAxis();
  }

  static String html(Study study, Study.Experiment experiment, List<String> metrics, Runs runs) {
    String title = metrics.stream().map(study.metrics()::label).collect(Collectors.joining(", "));
    return new Chart(study, experiment, metrics, runs).figure(title, experiment.axisLabel());
  }

  /** From zero, unless lines all lie far above it. It ends near the highest run. */
  private Axis verticalAxis() {
    List<Estimate> all =
        lines.stream()
            .flatMap(line -> line.estimates.stream())
            .filter(each -> each.runs() > 0)
            .toList();
    double lowMean = all.stream().mapToDouble(Estimate::mean).min().orElse(0);
    double highestRun = all.stream().mapToDouble(Estimate::most).max().orElse(1);
    double low = all.stream().mapToDouble(each -> each.mean() - margin(each)).min().orElse(0);
    double high = all.stream().mapToDouble(each -> each.mean() + margin(each)).max().orElse(1);
    // With few seeds one interval can be so wide that it would flatten everything else.
    high = Math.min(high, highestRun);
    low = Math.max(low, lowMean - Math.abs(lowMean) / 5);
    boolean zoomed = !bars && low > high / 2;
    return Axis.spanning(zoomed ? Math.min(low, 0.98 * high) : Math.min(0, low), Math.max(0, high));
  }

  private String figure(String title, String axisLabel) {
    out.begin(title, WIDTH, HEIGHT);
    up.ticks().forEach(tick -> out.level(LEFT, RIGHT, y(tick), up.tickLabel(tick)));
    if (bars) {
      for (int i = 0; i < points.size(); i++) {
        out.text(LEFT + (i + 0.5) * groupWidth(), BOTTOM + 18, "middle", points.get(i).name());
      }
    } else {
      across
          .ticks()
          .forEach(tick -> out.text(x(tick), BOTTOM + 18, "middle", across.tickLabel(tick)));
    }
    out.text((LEFT + RIGHT) / 2.0, HEIGHT - 6, "middle", axisLabel);
    for (int i = 0; i < lines.size(); i++) {
      draw(lines.get(i), i);
    }
    out.add("</svg><p class='legend'>");
    for (Line line : lines) {
      out.add(
          "<span><i style='border-top:3px %s %s'></i>%s</span> ",
          line.dashed && !bars ? "dotted" : "solid", line.colour, Html.escape(line.label));
    }
    out.add("</p></figure>\n");
    return out.toString();
  }

  private void draw(Line line, int place) {
    out.add("<g stroke='%s' fill='%<s'>", line.colour);
    StringJoiner path = new StringJoiner(" ");
    double barWidth = 0.8 * groupWidth() / lines.size();
    for (int i = 0; i < points.size(); i++) {
      Estimate value = line.estimates.get(i);
      if (value.runs() == 0) {
        continue;
      }
      double x =
          bars ? LEFT + (i + 0.1) * groupWidth() + (place + 0.5) * barWidth : x(points.get(i).x());
      double y = y(value.mean());
      out.add(
          "<g><title>%s</title>",
          Html.escape(line.label + " " + points.get(i).name() + ": " + value.text()));
      if (bars) {
        out.add(
            "<path stroke-width='%.1f' d='M%.1f %.1fV%.1f'/>",
            Math.min(60, 0.9 * barWidth), x, y(0), y);
      } else {
        out.add("<circle cx='%.1f' cy='%.1f' r='3'/>", x, y);
        path.add(String.format(Locale.ROOT, "%.1f,%.1f", x, y));
      }
      whisker(x, value);
      out.add("</g>");
    }
    if (!bars) {
      String dashes = line.dashed ? " stroke-dasharray='4 4'" : "";
      out.add("<polyline fill='none' stroke-width='2'%s points='%s'/>", dashes, path);
    }
    out.add("</g>");
  }

  /** An end that lies off the chart gets no cap. */
  private void whisker(double x, Estimate value) {
    if (margin(value) > 0) {
      double low = value.mean() - value.margin();
      double high = value.mean() + value.margin();
      out.add("<path%s d='M%.1f %.1fV%.1f", bars ? " class='whisker'" : "", x, y(low), y(high));
      for (double end : List.of(low, high)) {
        if (end >= up.least() && end <= up.most()) {
          out.add("M%.1f %.1fh8", x - 4, y(end));
        }
      }
      out.add("'/>");
    }
  }

  private double groupWidth() {
    return (double) (RIGHT - LEFT) / points.size();
  }

  private double x(double value) {
    return LEFT + 12 + across.share(value) * (RIGHT - LEFT - 24);
  }

  private double y(double value) {
    return BOTTOM - up.share(value) * (BOTTOM - TOP);
  }

  private static double margin(Estimate value) {
    return Double.isNaN(value.margin()) ? 0 : value.margin();
  }
}
