package spbm.position.gpx;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import spbm.position.xml.XmlValues;

/**
 * When each point of a track is reached: by its own times as far as they make sense.
 *
 * <p>A stretch runs from one time to the next that differs. Its points share that time by distance,
 * which suits a logger that writes ten points a second with whole seconds, and a few missing times.
 */
final class Timetable {
  private static final double WALK_METRES_PER_SECOND = 1.4;

  /**
   * No node moves faster, so times that mostly say so are those of the export, not of a journey.
   */
  private static final double TOP_METRES_PER_SECOND = 350;

  /**
   * A longer gap is a pause or a leap of the clock, unless it is forward and the track moves on.
   */
  private static final long LONGEST_GAP_MILLIS = 60_000;

  private static final long LONGEST_MOVING_LEG_MILLIS = 3_600_000;
  private static final double MOVING_METRES_PER_SECOND = 0.1;
  private static final long SHORTENED_GAP_MILLIS = 1000;

  private final List<Track.Point> points;

  /** From each point's predecessor. */
  private final double[] legMetres;

  /** NaN for a leg that is walked. */
  private final double[] legMillis;

  private int tooFast;
  private int backwards;
  private int shortened;

  private Timetable(List<Track.Point> points) {
    this.points = points;
    legMetres = new double[points.size()];
    legMillis = new double[points.size()];
    Arrays.fill(legMillis, Double.NaN);
  }

  /** Milliseconds from the start, for each point. Each departure from the times gets one line. */
  static long[] of(List<Track.Point> points, Consumer<String> log) {
    Timetable table = new Timetable(points);
    table.timeStretches();
    return table.sum(log);
  }

  private void timeStretches() {
    int from = 0;
    for (int to = 1; to < points.size(); to++) {
      legMetres[to] = points.get(to - 1).place().metresTo(points.get(to).place());
      long start = points.get(from).epochMillis();
      long end = points.get(to).epochMillis();
      if (end != XmlValues.NO_TIME && end != start) {
        if (start != XmlValues.NO_TIME) {
          timeStretch(from, to, Math.abs(end - start), end < start);
        }
        from = to;
      }
    }
    if (tooFast > points.size() / 2) {
      Arrays.fill(legMillis, Double.NaN);
      backwards = 0;
      shortened = 0;
    }
  }

  private void timeStretch(int from, int to, long millis, boolean back) {
    int legs = to - from;
    double metres = Arrays.stream(legMetres, from + 1, to + 1).sum();
    double speed = metres * 1000 / millis;
    if (millis > LONGEST_GAP_MILLIS * legs
        && (back
            || speed < MOVING_METRES_PER_SECOND
            || millis > LONGEST_MOVING_LEG_MILLIS * legs)) {
      legMillis[to] = SHORTENED_GAP_MILLIS;
      shortened++;
      return;
    }
    backwards += back ? 1 : 0;
    tooFast += speed > TOP_METRES_PER_SECOND ? legs : 0;
    for (int leg = from + 1; leg <= to; leg++) {
      legMillis[leg] = millis * (metres > 0 ? legMetres[leg] / metres : 1.0 / legs);
    }
  }

  private long[] sum(Consumer<String> log) {
    long[] dueMillis = new long[points.size()];
    double millis = 0;
    int walked = 0;
    for (int leg = 1; leg < dueMillis.length; leg++) {
      boolean timed = !Double.isNaN(legMillis[leg]);
      millis += timed ? legMillis[leg] : legMetres[leg] / WALK_METRES_PER_SECOND * 1000;
      walked += timed || legMetres[leg] == 0 ? 0 : 1;
      dueMillis[leg] = Math.round(millis);
    }
    if (walked > 0) {
      log.accept(
          "the track's times give no pace for %s of its %s steps; walking those at %s m/s"
              .formatted(walked, dueMillis.length - 1, WALK_METRES_PER_SECOND));
    }
    if (shortened > 0) {
      log.accept("the track's times pause or leap; gaps shortened to a second: " + shortened);
    }
    if (backwards > 0) {
      log.accept("the track's times run backwards; steps taken as forwards: " + backwards);
    }
    return dueMillis;
  }
}
