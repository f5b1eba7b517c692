package spbm.position.gpx;

import java.util.List;
import java.util.function.Consumer;
import spbm.common.place.Place;
import spbm.position.fix.Fix;
import spbm.position.fix.Source;

/** A way that is walked in real time. The node then stays at its end, or starts over. */
public final class Track implements Source {
  private static final long STEP_MILLIS = 200;

  /** A place, its time of day as recorded, and when it is reached, counted from the start. */
  record Point(Place place, int timeOfDayMillis, long dueMillis) {}

  private final List<Point> points;
  private final boolean loop;

  /** There must be a point, the first due at 0 and none before the one ahead of it. */
  public Track(List<Point> points, boolean loop) {
    this.points = points;
    this.loop = loop;
  }

  public static Track standingAt(Place place) {
    return new Track(List.of(new Point(place, Fix.NO_TIME, 0)), false);
  }

  @Override
  public boolean isRecording() {
    return points.size() > 1;
  }

  @Override
  public void follow(Consumer<Fix> fixes) throws InterruptedException {
    long startNanos = System.nanoTime();
    while (true) {
      long elapsedMillis = (System.nanoTime() - startNanos) / 1_000_000;
      fixes.accept(new Fix(Fix.timeOfDay(elapsedMillis), placeAt(elapsedMillis)));
      Thread.sleep(STEP_MILLIS);
    }
  }

  @Override
  public void drain(Consumer<Fix> fixes, Runnable paused) {
    points.forEach(point -> fixes.accept(new Fix(point.timeOfDayMillis, point.place)));
  }

  Place placeAt(long elapsedMillis) {
    Point last = points.get(points.size() - 1);
    long millis = loop ? elapsedMillis % (last.dueMillis + 1) : elapsedMillis;
    if (millis >= last.dueMillis) {
      return last.place;
    }
    int passed = 0;
    int ahead = points.size() - 1;
    while (ahead - passed > 1) {
      int middle = (passed + ahead) >>> 1;
      if (points.get(middle).dueMillis <= millis) {
        passed = middle;
      } else {
        ahead = middle;
      }
    }
    Point from = points.get(passed);
    Point to = points.get(ahead);
    return from.place.towards(
        to.place, (double) (millis - from.dueMillis) / (to.dueMillis - from.dueMillis));
  }
}
