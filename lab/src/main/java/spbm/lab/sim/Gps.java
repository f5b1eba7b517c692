package spbm.lab.sim;

import java.util.Arrays;
import java.util.SplittableRandom;
import spbm.lab.scenario.RandomStreams;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.sim.time.EventQueue;

/** Tells each node in turn where it is, so that their fixes are spread evenly over time. */
final class Gps {
  /** A receiver's error drifts: it forgets its past in about this long. */
  private static final double MEMORY_SECONDS = 10;

  private final World world;
  private final double sigma;
  private final double kept;
  private final double[] errors;
  private final long stepNanos;
  private final SplittableRandom random;
  private final EventQueue.Alarm alarm;
  private int turn;

  Gps(World world) {
    this.world = world;
    double interval = world.scenario.get(ScenarioKeys.GPS_INTERVAL);
    sigma = world.scenario.get(ScenarioKeys.GPS_ERROR);
    kept = StrictMath.exp(-interval / MEMORY_SECONDS);
    stepNanos = EventQueue.nanos(interval / world.stations.length);
    random = RandomStreams.of(world.layout.seed(), "gps");
    errors = new double[2 * world.stations.length];
    if (sigma > 0) {
      Arrays.setAll(errors, i -> sigma * RandomStreams.normal(random));
    }
    alarm = world.agenda.alarm(this::nextFix);
    for (int node = 0; node < world.stations.length; node++) {
      fix(node);
    }
    keepFixing();
  }

  /** Starts the round of fixes, unless they would never change. */
  void keepFixing() {
    if ((sigma > 0 || world.field.moves()) && alarm.dueNanos() == EventQueue.NEVER) {
      alarm.setAt(world.agenda.nowNanos() + stepNanos);
    }
  }

  void fix(int node) {
    double x = toMillimetre(world.field.x(node) + errors[2 * node]);
    double y = toMillimetre(world.field.y(node) + errors[2 * node + 1]);
    world.stations[node].setPosition(world.layout.position(node, x, y));
  }

  private void nextFix() {
    for (int axis = 2 * turn; sigma > 0 && axis < 2 * turn + 2; axis++) {
      errors[axis] =
          kept * errors[axis] + sigma * Math.sqrt(1 - kept * kept) * RandomStreams.normal(random);
    }
    fix(turn);
    turn = (turn + 1) % world.stations.length;
    keepFixing();
  }

  /** Keeps a node on the edge of the area from slipping out by a rounding error. */
  private static double toMillimetre(double metres) {
    return Math.rint(metres * 1000) / 1000;
  }
}
