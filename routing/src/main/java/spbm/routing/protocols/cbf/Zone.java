package spbm.routing.protocols.cbf;

import spbm.routing.geo.Position;

/** The part of a holder's range whose nodes may contend. The order is the number on the air. */
public enum Zone {
  ANYWHERE,
  /** The Reuleaux triangle of the range's width, with one corner at the holder. */
  TRIANGLE,
  LEFT,
  RIGHT;

  private static final double COSINE_30 = Math.sqrt(3) / 2;

  /** Whether a node that hears the holder lies in this zone, seen towards the target. */
  public boolean admits(long holder, long target, long node, double rangeUnits) {
    if (this == ANYWHERE || holder == target) {
      return true;
    }
    double targetEast = Position.x(target) - Position.x(holder);
    double targetNorth = Position.y(target) - Position.y(holder);
    double east = Position.x(node) - Position.x(holder);
    double north = Position.y(node) - Position.y(holder);
    double scale = rangeUnits * Math.sqrt((double) Position.distanceSquared(holder, target));
    double ahead = (east * targetEast + north * targetNorth) / scale;
    double left = (north * targetEast - east * targetNorth) / scale;
    // The far corners lie 30 degrees to either side, and the one across the axis is the limit.
    double along = ahead - COSINE_30;
    double across = Math.abs(left) + 0.5;
    if (along * along + across * across <= 1) {
      return this == TRIANGLE;
    }
    return this == (left > 0 ? LEFT : RIGHT);
  }
}
