package spbm.lab.sim.field;

import java.util.Arrays;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Point;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.scenario.Trajectory;
import spbm.lab.sim.time.EventQueue;

/** Where every node truly is, and a grid that finds those near one of them. */
public final class Field {
  /** The nodes that {@link #near} found, and their squared distances. */
  public final int[] found;

  final double[] squares;

  private final EventQueue agenda;
  private final int count;
  private final Trajectory[] routes;
  private final EventQueue.Alarm[] legEnds;
  private final boolean[] down;

  /** Four numbers a node: x and y as they would be at time zero, and the speed along each. */
  private final double[] motion;

  private final double range;
  private double topSpeed;
  private int version;

  /** The nodes sorted by cell, row by row, and where each cell starts in that order. */
  private final int[] sorted;

  private int[] cellStarts = new int[0];
  private double cellMetres;
  private double west;
  private double south;
  private int columns;
  private int rows;
  private double sortedAtSeconds;
  private int sortedVersion = -1;

  public Field(Layout layout, EventQueue agenda) {
    this.agenda = agenda;
    count = layout.nodeCount();
    range = layout.scenario().range();
    topSpeed = layout.scenario().topSpeed();
    found = new int[count];
    squares = new double[count];
    sorted = new int[count];
    down = new boolean[count];
    motion = new double[4 * count];
    routes = new Trajectory[count];
    legEnds = new EventQueue.Alarm[count];
    for (int each = 0; each < count; each++) {
      int node = each;
      routes[node] = layout.route(node);
      legEnds[node] = agenda.alarm(() -> nextLeg(node, place(node)));
      nextLeg(node, layout.places().get(node));
    }
  }

  int count() {
    return count;
  }

  public double x(int node) {
    return motion[4 * node] + motion[4 * node + 2] * agenda.nowSeconds();
  }

  public double y(int node) {
    return motion[4 * node + 1] + motion[4 * node + 3] * agenda.nowSeconds();
  }

  public Point place(int node) {
    return new Point(x(node), y(node));
  }

  public boolean moves() {
    return topSpeed > 0;
  }

  /** Changes whenever links may have changed other than by steady motion. */
  int version() {
    return version;
  }

  void disturb() {
    version++;
  }

  boolean isUp(int node) {
    return !down[node];
  }

  public void setUp(int node, boolean up) {
    down[node] = !up;
    disturb();
  }

  /** Puts a node somewhere else at once. It stays there. */
  public void move(int node, Point to) {
    routes[node] = Trajectory.STILL;
    nextLeg(node, to);
    disturb();
  }

  /** Sends a node to a place. It stays there. */
  public void walk(int node, Point to, double speed) {
    routes[node] = Trajectory.STILL;
    topSpeed = Math.max(topSpeed, speed);
    follow(node, Trajectory.Leg.toward(agenda.nowSeconds(), place(node), to, speed));
    disturb();
  }

  /** Finds the other nodes that are up and within a radius, and gives their number. */
  public int near(int node, double radius) {
    double now = agenda.nowSeconds();
    if (sortedVersion != version || (now - sortedAtSeconds) * topSpeed > range / 10) {
      sort();
    }
    double x = x(node);
    double y = y(node);
    double reach = radius + (now - sortedAtSeconds) * topSpeed;
    int firstColumn = cell(x - reach - west, columns);
    int lastColumn = cell(x + reach - west, columns);
    int lastRow = cell(y + reach - south, rows);
    double limit = radius * radius;
    int size = 0;
    for (int row = cell(y - reach - south, rows); row <= lastRow; row++) {
      int end = cellStarts[row * columns + lastColumn + 1];
      for (int i = cellStarts[row * columns + firstColumn]; i < end; i++) {
        int other = sorted[i];
        double east = motion[4 * other] + motion[4 * other + 2] * now - x;
        double north = motion[4 * other + 1] + motion[4 * other + 3] * now - y;
        double square = east * east + north * north;
        found[size] = other;
        squares[size] = square;
        // No branch: which nodes are inside cannot be predicted.
        size += square <= limit & other != node ? 1 : 0;
      }
    }
    return size;
  }

  private void nextLeg(int node, Point from) {
    Trajectory.Leg leg = routes[node].next(agenda.nowSeconds(), from);
    follow(node, leg);
    if (!leg.from().equals(from)) {
      disturb();
    }
  }

  private void follow(int node, Trajectory.Leg leg) {
    Point atZero = leg.at(0);
    motion[4 * node] = atZero.x();
    motion[4 * node + 1] = atZero.y();
    motion[4 * node + 2] = leg.east();
    motion[4 * node + 3] = leg.north();
    if (leg.endSeconds() > ScenarioKeys.MAX_SECONDS) {
      legEnds[node].cancel();
    } else {
      // Rounded up, so that the leg has really ended when the next one is asked for.
      legEnds[node].setAt(EventQueue.nanos(leg.endSeconds()) + 1);
    }
  }

  private void sort() {
    sortedVersion = version;
    sortedAtSeconds = agenda.nowSeconds();
    fitGrid();
    cellStarts = new int[columns * rows + 1];
    for (int node = 0; node < count; node++) {
      cellStarts[cellOf(node)] += down[node] ? 0 : 1;
    }
    Arrays.parallelPrefix(cellStarts, Integer::sum);
    for (int node = count - 1; node >= 0; node--) {
      if (!down[node]) {
        sorted[--cellStarts[cellOf(node)]] = node;
      }
    }
  }

  private void fitGrid() {
    west = Double.POSITIVE_INFINITY;
    south = Double.POSITIVE_INFINITY;
    double east = Double.NEGATIVE_INFINITY;
    double north = Double.NEGATIVE_INFINITY;
    for (int node = 0; node < count; node++) {
      west = Math.min(west, x(node));
      east = Math.max(east, x(node));
      south = Math.min(south, y(node));
      north = Math.max(north, y(node));
    }
    // Cells grow when the nodes lie far apart, so that there are never many more cells than nodes.
    cellMetres = Math.max(range, Math.max(east - west, north - south) / Math.sqrt(4.0 * count));
    columns = (int) ((east - west) / cellMetres) + 1;
    rows = (int) ((north - south) / cellMetres) + 1;
  }

  private int cellOf(int node) {
    return cell(y(node) - south, rows) * columns + cell(x(node) - west, columns);
  }

  private int cell(double metres, int cells) {
    return Math.max(0, Math.min(cells - 1, (int) (metres / cellMetres)));
  }
}
