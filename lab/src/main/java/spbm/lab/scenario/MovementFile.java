package spbm.lab.scenario;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import spbm.lab.scenario.MovementLines.Step;
import spbm.routing.settings.SettingsException;

/**
 * A movement file, as ns-2, ns-3, SUMO, BonnMotion and CORE write them. It is read, never run. Its
 * nodes count from 0 in the order of their numbers, and its places are shifted onto the field.
 */
public final class MovementFile {
  public static final int MAX_BYTES = 64 << 20;

  /** A node that stops on the very edge would be outside by a rounding error. */
  private static final double MARGIN_METRES = 1;

  private final String name;
  private final int textHash;
  private final List<Point> starts = new ArrayList<>();
  private final List<List<Step>> steps = new ArrayList<>();
  private final List<String> doubts = new ArrayList<>();
  private double firstMoveSeconds = Double.POSITIVE_INFINITY;
  private double farthest;
  private int startless;
  private boolean headsWithoutSpeed;

  private MovementFile(String name, int textHash) {
    this.name = name;
    this.textHash = textHash;
  }

  /**
   * Reads a file's text.
   *
   * @throws SettingsException with the name, the line and the cause
   */
  public static MovementFile parse(String name, String text) {
    MovementLines lines = new MovementLines();
    try {
      text.lines().forEach(lines::read);
    } catch (IllegalArgumentException e) {
      throw new SettingsException(name + ":" + lines.lineNumber() + ": " + e.getMessage());
    }
    if (lines.nodes.isEmpty()) {
      throw new SettingsException(
          name
              + ":"
              + Math.max(1, lines.lineNumber())
              + ": no nodes; expected lines such as $node_(0) set X_ 100");
    }
    MovementFile file = new MovementFile(name, text.hashCode());
    lines.nodes.forEach(file::addNode);
    file.shiftOntoField();
    if (lines.switchLine > 0) {
      file.doubts.add(
          name
              + ":"
              + lines.switchLine
              + ": nodes start and stop here, but all run throughout; use events to switch them");
    }
    return file;
  }

  public List<Point> starts() {
    return starts;
  }

  /** How far east or north any node goes. */
  double farthest() {
    return farthest;
  }

  /** The places for which a node heads before that time. */
  Stream<Point> destinations(int node, double seconds) {
    return steps.get(node).stream()
        .filter(step -> step.seconds() < seconds && step.speed() > 0)
        .map(step -> filled(step.to(), starts.get(node)));
  }

  int textHash() {
    return textHash;
  }

  /** Of steady motion. Nodes that only jump get a token speed, since they do not stand still. */
  double topSpeed() {
    return allSteps()
        .mapToDouble(step -> step.jumps() ? Double.MIN_NORMAL : step.speed())
        .max()
        .orElse(0);
  }

  /** What in the file is hardly meant, for a run of that length. */
  List<String> warnings(double durationSeconds) {
    List<String> all = new ArrayList<>(doubts);
    if (startless > 0) {
      all.add(name + ": nodes without X_ and Y_ start at their first destination: " + startless);
    }
    if (Double.isFinite(firstMoveSeconds) && firstMoveSeconds >= durationSeconds) {
      all.add(
          String.format(
              Locale.ROOT,
              "%s: all movement starts after duration, the first at %.1f s, so nothing moves; raise"
                  + " duration, or let the file's times start at 0",
              name,
              firstMoveSeconds));
    } else if (Double.isInfinite(firstMoveSeconds) && headsWithoutSpeed) {
      all.add(name + ": every setdest has speed 0, so nothing moves; export the file with speeds");
    }
    return all;
  }

  /** A new step replaces the one before, whether or not the node has arrived. */
  Trajectory route(int node) {
    ArrayDeque<Step> ahead = new ArrayDeque<>(steps.get(node));
    return (seconds, from) -> {
      Trajectory.Leg leg = Trajectory.STILL.next(seconds, from);
      while (!ahead.isEmpty() && ahead.peek().seconds() <= seconds) {
        Step step = ahead.remove();
        leg =
            step.jumps()
                ? Trajectory.STILL.next(seconds, filled(step.to(), leg.from()))
                : Trajectory.Leg.toward(seconds, leg.from(), step.to(), step.speed());
      }
      return ahead.isEmpty() ? leg : leg.until(ahead.peek().seconds());
    };
  }

  private Stream<Step> allSteps() {
    return steps.stream().flatMap(List::stream);
  }

  private void addNode(long id, MovementLines.Steps node) {
    node.list.sort(Comparator.comparingDouble(Step::seconds));
    Point start = new Point(node.start[0], node.start[1]);
    startless += Double.isNaN(start.x() + start.y()) ? 1 : 0;
    for (Step step : node.list) {
      start = filled(start, step.to());
      if (!filled(step.to(), start).equals(start)) {
        headsWithoutSpeed |= step.speed() == 0;
        firstMoveSeconds =
            step.speed() > 0 ? Math.min(firstMoveSeconds, step.seconds()) : firstMoveSeconds;
      }
    }
    if (Double.isNaN(start.x() + start.y())) {
      throw new SettingsException(
          name
              + ":"
              + node.firstLine
              + ": node "
              + id
              + " has no starting place; set its X_ and Y_");
    }
    starts.add(start);
    steps.add(node.list);
  }

  /** Places that are on the field already stay, since the routers' squares depend on them. */
  private void shiftOntoField() {
    DoubleSummaryStatistics east = span(Point::x);
    DoubleSummaryStatistics north = span(Point::y);
    boolean far = Math.max(east.getMax(), north.getMax()) > ScenarioKeys.MAX_METRES;
    double x = far || east.getMin() < 0 ? Math.floor(east.getMin()) - MARGIN_METRES : 0;
    double y = far || north.getMin() < 0 ? Math.floor(north.getMin()) - MARGIN_METRES : 0;
    farthest = Math.max(east.getMax() - x, north.getMax() - y);
    if (farthest > ScenarioKeys.MAX_METRES) {
      throw new SettingsException(
          name + ": the places span more than 1,000 km; give them in metres");
    }
    double extent = Math.max(east.getMax() - east.getMin(), north.getMax() - north.getMin());
    if (extent > 0 && extent < 1) {
      doubts.add(name + ": all places lie within a metre; give them in metres, not in degrees");
    }
    UnaryOperator<Point> shift = place -> new Point(place.x() - x, place.y() - y);
    starts.replaceAll(shift);
    for (List<Step> own : steps) {
      own.replaceAll(step -> new Step(step.seconds(), shift.apply(step.to()), step.speed()));
    }
  }

  private DoubleSummaryStatistics span(ToDoubleFunction<Point> axis) {
    return Stream.concat(starts.stream(), allSteps().map(Step::to))
        .mapToDouble(axis)
        .filter(Double::isFinite)
        .summaryStatistics();
  }

  /** The place, with the other's coordinate for each that it lacks. */
  private static Point filled(Point place, Point other) {
    return new Point(
        Double.isNaN(place.x()) ? other.x() : place.x(),
        Double.isNaN(place.y()) ? other.y() : place.y());
  }
}
