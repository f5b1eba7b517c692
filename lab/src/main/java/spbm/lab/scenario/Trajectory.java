package spbm.lab.scenario;

/** Where one node is heading, leg by leg. */
@FunctionalInterface
public interface Trajectory {
  Trajectory STILL = (seconds, from) -> Leg.rest(seconds, from, Double.POSITIVE_INFINITY);

  /**
   * The leg that starts when and, unless it jumps, where the last one ended. Times must not go
   * back.
   */
  Leg next(double seconds, Point from);

  /** Straight motion at a steady speed, given in metres a second on each axis. */
  record Leg(double startSeconds, Point from, double east, double north, double endSeconds) {
    public static Leg rest(double seconds, Point place, double endSeconds) {
      return new Leg(seconds, place, 0, 0, endSeconds);
    }

    /** Without speed, or with nowhere to go, the leg never ends. */
    public static Leg toward(double seconds, Point from, Point to, double speed) {
      double lasts = from.distance(to) / speed;
      if (!(lasts > 0 && Double.isFinite(lasts))) {
        return rest(seconds, from, Double.POSITIVE_INFINITY);
      }
      return new Leg(
          seconds, from, (to.x() - from.x()) / lasts, (to.y() - from.y()) / lasts, seconds + lasts);
    }

    public Point at(double seconds) {
      double elapsed = seconds - startSeconds;
      return new Point(from.x() + east * elapsed, from.y() + north * elapsed);
    }

    Leg until(double seconds) {
      return new Leg(startSeconds, from, east, north, Math.min(endSeconds, seconds));
    }
  }
}
