package spbm.routing.neighbours;

import spbm.routing.geo.Area;
import spbm.routing.geo.Position;
import spbm.routing.node.Timers;
import spbm.routing.parameters.Parameters;

/** Where a neighbour is heading, from the positions in its frames. */
final class Motion {
  private long position = Position.NONE;
  private long heardNanos;
  private long ownPositionThen = Position.NONE;
  private long baseline = Position.NONE;
  private long baselineNanos;
  private double eastPerNano;
  private double northPerNano;

  void heard(long nowNanos, long newPosition, long ownPosition) {
    position = newPosition;
    heardNanos = nowNanos;
    ownPositionThen = ownPosition;
    if (newPosition == Position.NONE || baseline == Position.NONE) {
      eastPerNano = 0;
      northPerNano = 0;
    } else if (nowNanos - baselineNanos >= Timers.SECOND) {
      double elapsed = (double) (nowNanos - baselineNanos);
      eastPerNano = (Position.x(newPosition) - Position.x(baseline)) / elapsed;
      northPerNano = (Position.y(newPosition) - Position.y(baseline)) / elapsed;
    } else {
      return;
    }
    baseline = newPosition;
    baselineNanos = nowNanos;
  }

  /**
   * Whether the two have drawn apart, to the edge of the range, since the last frame. Distance
   * alone says nothing: that frame did arrive, and positions may be wrong.
   */
  boolean isLeaving(long ownPosition, Area area, long nowNanos) {
    if (position == Position.NONE
        || ownPosition == Position.NONE
        || ownPositionThen == Position.NONE) {
      return false;
    }
    long ahead = nowNanos - heardNanos;
    long predicted =
        Position.of(
            clamp(Position.x(position) + eastPerNano * ahead),
            clamp(Position.y(position) + northPerNano * ahead));
    double ranges = area.distanceMetres(predicted, ownPosition) / area.rangeMetres();
    double before = area.distanceMetres(position, ownPositionThen) / area.rangeMetres();
    return ranges > Parameters.EDGE_OF_RANGE && ranges > before + Parameters.DRAWN_APART;
  }

  /** Whether its last frame is known to have come from beyond that share of the range. */
  boolean wasFurtherThan(double ranges, Area area) {
    return position != Position.NONE
        && ownPositionThen != Position.NONE
        && area.distanceMetres(position, ownPositionThen) > ranges * area.rangeMetres();
  }

  private static int clamp(double units) {
    return (int) Math.max(0, Math.min(Position.UNITS - 1, Math.round(units)));
  }
}
