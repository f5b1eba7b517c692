package spbm.routing.membership;

import spbm.routing.geo.Area;
import spbm.routing.geo.Position;
import spbm.routing.node.Timers;

/** Where a neighbour is heading, from the positions in its frames. */
final class Motion {
  private static final long MIN_BASELINE_NANOS = Timers.SECOND;
  private static final long MAX_FORECAST_NANOS = 8 * Timers.SECOND;

  private long position = Position.NONE;
  private long heardNanos;
  private long ownPositionThen = Position.NONE;
  private long baseline = Position.NONE;
  private long baselineNanos;
  private double eastPerNano;
  private double northPerNano;
  private long predicted = Position.NONE;

  void heard(long nowNanos, long newPosition, long ownPosition) {
    position = newPosition;
    heardNanos = nowNanos;
    ownPositionThen = ownPosition;
    if (newPosition == Position.NONE || baseline == Position.NONE) {
      eastPerNano = 0;
      northPerNano = 0;
      predicted = newPosition;
    } else if (nowNanos - baselineNanos >= MIN_BASELINE_NANOS) {
      double elapsed = (double) (nowNanos - baselineNanos);
      eastPerNano = (Position.x(newPosition) - Position.x(baseline)) / elapsed;
      northPerNano = (Position.y(newPosition) - Position.y(baseline)) / elapsed;
    } else {
      return;
    }
    baseline = newPosition;
    baselineNanos = nowNanos;
  }

  void forecast(long nowNanos) {
    long ahead = Math.min(MAX_FORECAST_NANOS, nowNanos - heardNanos);
    predicted =
        position == Position.NONE
            ? Position.NONE
            : Position.of(
                clamp(Position.x(position) + eastPerNano * ahead),
                clamp(Position.y(position) + northPerNano * ahead));
  }

  long predicted() {
    return predicted;
  }

  /**
   * Whether the two have drawn apart, to the edge of the range, since the last frame. Distance
   * alone says nothing: that frame did arrive, and positions may be wrong.
   */
  boolean isLeaving(long ownPosition, Area area) {
    if (predicted == Position.NONE
        || ownPosition == Position.NONE
        || ownPositionThen == Position.NONE) {
      return false;
    }
    double metres = area.distanceMetres(predicted, ownPosition);
    return metres > 0.97 * area.rangeMetres()
        && metres > area.distanceMetres(position, ownPositionThen) + 0.004 * area.rangeMetres();
  }

  private static int clamp(double units) {
    return (int) Math.max(0, Math.min(Position.UNITS - 1, Math.round(units)));
  }
}
