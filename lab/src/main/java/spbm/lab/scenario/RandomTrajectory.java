package spbm.lab.scenario;

import java.util.random.RandomGenerator;

/** Random waypoint, or random direction: straight on to the edge of the field. */
final class RandomTrajectory implements Trajectory {
  private final double width;
  private final double height;
  private final Span speed;
  private final Span pause;
  private final boolean toEdge;
  private final RandomGenerator random;
  private boolean arrived;

  RandomTrajectory(Scenario scenario, RandomGenerator random) {
    width = scenario.width();
    height = scenario.height();
    speed = scenario.get(ScenarioKeys.SPEED);
    pause = scenario.get(ScenarioKeys.PAUSE);
    toEdge = scenario.get(ScenarioKeys.MOBILITY).equals("random-direction");
    this.random = random;
  }

  @Override
  public Leg next(double seconds, Point from) {
    if (arrived && pause.most() > 0) {
      arrived = false;
      return Leg.rest(seconds, from, seconds + pause.draw(random));
    }
    arrived = true;
    Point to =
        toEdge ? edge(from) : new Point(width * random.nextDouble(), height * random.nextDouble());
    return Leg.toward(seconds, from, to, speed.draw(random));
  }

  private Point edge(Point from) {
    double x = Math.max(0, Math.min(width, from.x()));
    double y = Math.max(0, Math.min(height, from.y()));
    while (true) {
      double angle = 2 * Math.PI * random.nextDouble();
      double east = StrictMath.cos(angle);
      double north = StrictMath.sin(angle);
      double metres =
          Math.min(((east > 0 ? width : 0) - x) / east, ((north > 0 ? height : 0) - y) / north);
      // At an edge, half of all directions lead nowhere.
      if (metres > 0.001) {
        return new Point(x + metres * east, y + metres * north);
      }
    }
  }
}
