package spbm.lab.study;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One metric over another as inline SVG: a panel for each point, and a named dot for each series.
 * The first series is the study's subject, and stands out.
 */
final class Scatter {
  private static final int WIDTH = 350;
  private static final int HEIGHT = 270;
  private static final int LEFT = 48;
  private static final int RIGHT = WIDTH - 14;
  private static final int TOP = 24;
  private static final int BOTTOM = HEIGHT - 44;
  private static final double LETTER_WIDTH = 6.6;
  private static final int LINE_HEIGHT = 13;

  private final Svg out = new Svg();
  private final List<Dot> dots;
  private final Axis across;
  private final Axis up;
  private final List<Box> taken = new ArrayList<>();

  private record Dot(Study.Series series, Estimate x, Estimate y) {}

  /** Room one line high. */
  private record Box(double left, double middle, double width) {
    boolean overlaps(Box other) {
      return left < other.left + other.width
          && other.left < left + width
          && Math.abs(middle - other.middle) < LINE_HEIGHT - 1;
    }

    boolean isInPanel() {
      return left >= LEFT
          && left + width <= WIDTH
          && middle >= LINE_HEIGHT / 2.0
          && middle <= BOTTOM;
    }
  }

  private Scatter(List<Dot> dots) {
    this.dots = dots;
    across = Axis.around(dots.stream().map(dot -> dot.x.mean()).toList());
    List<Double> heights = dots.stream().map(dot -> dot.y.mean()).toList();
    boolean shares = heights.stream().allMatch(each -> each >= 0 && each <= 1);
    up = shares ? Axis.nines() : Axis.around(heights);
  }

  /** The first metric goes up, and the second across. */
  static String html(Study study, Study.Experiment experiment, List<String> metrics, Runs runs) {
    StringBuilder panels = new StringBuilder();
    for (Study.Point point : experiment.points()) {
      List<Dot> dots =
          experiment.cells().stream()
              .filter(cell -> cell.point().equals(point) && cell.series().charted())
              .map(
                  cell ->
                      new Dot(
                          cell.series(),
                          runs.estimate(experiment, cell, metrics.get(1)),
                          runs.estimate(experiment, cell, metrics.get(0))))
              .filter(dot -> dot.x.runs() > 0 && dot.y.runs() > 0)
              .toList();
      String title =
          (point.name().isEmpty() ? "" : point.name() + ": ")
              + study.metrics().label(metrics.get(0));
      panels.append(new Scatter(dots).figure(title, study.metrics().label(metrics.get(1))));
    }
    return panels.toString();
  }

  private String figure(String title, String axisLabel) {
    out.begin(title, WIDTH, HEIGHT);
    up.ticks().forEach(tick -> out.level(LEFT, RIGHT, y(tick), up.tickLabel(tick)));
    for (double tick : across.ticks()) {
      out.add("<path class='grid' d='M%.1f %dV%d'/>", x(tick), TOP, BOTTOM);
      out.text(x(tick), BOTTOM + 18, "middle", across.tickLabel(tick));
    }
    out.text((LEFT + RIGHT) / 2.0, HEIGHT - 6, "middle", axisLabel);
    dots.forEach(dot -> taken.add(new Box(x(dot.x.mean()) - 4, y(dot.y.mean()), 8)));
    dots.forEach(this::draw);
    out.add("</svg></figure>\n");
    return out.toString();
  }

  private void draw(Dot dot) {
    double x = x(dot.x.mean());
    double y = y(dot.y.mean());
    String label = dot.series.label();
    boolean subject = dot.series.index() == 0;
    String colour = Chart.COLOURS.get(dot.series.index() % Chart.COLOURS.size());
    out.add("<g style='color:%s'%s>", colour, subject ? " font-weight='700'" : "");
    out.add("<title>%s</title>", Html.escape(label + ": " + dot.y.text() + " at " + dot.x.text()));
    out.add("<circle cx='%.1f' cy='%.1f' r='%d' fill='currentColor'/>", x, y, subject ? 6 : 4);
    Box box = freePlace(x, y, LETTER_WIDTH * label.length());
    boolean leftward = box.left < x;
    double nearX = leftward ? box.left + box.width : box.left;
    if (box.middle != y) {
      out.add("<path stroke='currentColor' d='M%.1f %.1fL%.1f %.1f'/>", x, y, nearX, box.middle);
    }
    out.text(nearX, box.middle + 4, leftward ? "end" : "start", label);
    out.add("</g>");
  }

  /** Beside the dot if there is room, or else on the nearest line that has some. */
  private Box freePlace(double x, double y, double width) {
    Box box =
        IntStream.range(0, 4 * dots.size() + 8)
            .mapToObj(
                attempt ->
                    new Box(
                        attempt % 2 == 0 ? x + 8 : x - 8 - width,
                        y + LINE_HEIGHT * ((attempt + 2) / 4) * (attempt / 2 % 2 == 0 ? 1 : -1),
                        width))
            .filter(each -> each.isInPanel() && taken.stream().noneMatch(each::overlaps))
            .findFirst()
            .orElseGet(() -> new Box(x + 8, y, width));
    taken.add(box);
    return box;
  }

  private double x(double value) {
    return LEFT + across.share(value) * (RIGHT - LEFT);
  }

  private double y(double value) {
    return BOTTOM - up.share(value) * (BOTTOM - TOP);
  }
}
