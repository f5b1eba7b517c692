package spbm.position.gpx;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import spbm.common.place.Place;
import spbm.position.fix.Fix;
import spbm.position.fix.Source;
import spbm.position.xml.XmlValues;

/** A way that is walked in real time. The node then stays at its end, or starts over. */
public final class Track implements Source {
  private static final long STEP_MILLIS = 200;

  /** A place, and its time as recorded or {@link XmlValues#NO_TIME}. */
  record Point(Place place, long epochMillis) {
    Fix fix() {
      return new Fix(
          epochMillis == XmlValues.NO_TIME ? Fix.NO_TIME : Fix.timeOfDay(epochMillis), place);
    }
  }

  private final List<Point> points;
  private final boolean loop;
  private final Consumer<String> log;

  /** There must be a point. */
  public Track(List<Point> points, boolean loop, Consumer<String> log) {
    this.points = points;
    this.loop = loop;
    this.log = log;
  }

  public static Track standingAt(Place place) {
    return new Track(List.of(new Point(place, XmlValues.NO_TIME)), false, line -> {});
  }

  @Override
  public boolean waitsForSpbmd() {
    return points.size() > 1;
  }

  @Override
  public boolean repeatsEpochs() {
    return false;
  }

  @Override
  public void follow(Consumer<Fix> fixes) throws InterruptedException {
    LongFunction<Place> walk = walk();
    long startNanos = System.nanoTime();
    while (true) {
      long elapsedMillis = (System.nanoTime() - startNanos) / 1_000_000;
      fixes.accept(new Fix(Fix.timeOfDay(elapsedMillis), walk.apply(elapsedMillis)));
      Thread.sleep(STEP_MILLIS);
    }
  }

  @Override
  public void drain(Consumer<Fix> fixes, Runnable paused) {
    points.forEach(point -> fixes.accept(point.fix()));
  }

  /** The place at each number of milliseconds from the start. */
  LongFunction<Place> walk() {
    // A logger with no fix writes zeros. Only a track that keeps near them means that place.
    boolean far = points.stream().anyMatch(point -> degreesFromZero(point) > 1);
    List<Point> way = points.stream().filter(point -> !far || degreesFromZero(point) > 0).toList();
    if (way.size() < points.size()) {
      log.accept("points at 0, 0 left out as having no fix: " + (points.size() - way.size()));
    }
    long[] dueMillis = Timetable.of(way, log);
    long lapMillis = dueMillis[dueMillis.length - 1] + 1;
    return millis -> placeAt(way, dueMillis, loop ? millis % lapMillis : millis);
  }

  private static double degreesFromZero(Point point) {
    return Math.abs(point.place.latitude()) + Math.abs(point.place.longitude());
  }

  private static Place placeAt(List<Point> way, long[] dueMillis, long millis) {
    int found = Arrays.binarySearch(dueMillis, millis);
    int passed = found >= 0 ? found : -found - 2;
    Place from = way.get(passed).place;
    if (found >= 0 || passed == way.size() - 1) {
      return from;
    }
    double part =
        (double) (millis - dueMillis[passed]) / (dueMillis[passed + 1] - dueMillis[passed]);
    return from.towards(way.get(passed + 1).place, part);
  }
}
