package spbm.routing.cbf;

import spbm.routing.forwarding.Destination;
import spbm.routing.geo.Position;
import spbm.routing.geo.Square;

/** How well placed a node is to carry a packet on. */
public final class Progress {
  /** The gap of a node that cannot tell how far off it is. */
  static final long FAR = Long.MAX_VALUE;

  /** Parts the nodes along a square's side, which are all equally near to it. */
  private static final double CENTRE_WEIGHT = 0.2;

  private Progress() {}

  /** The paper's P, from 0 to 1: the distance gained, in ranges. */
  public static double of(Destination destination, long holder, long node, double rangeUnits) {
    double gained = remaining(destination, holder) - remaining(destination, node);
    return Math.max(0, Math.min(1, gained / rangeUnits));
  }

  /** Orders nodes by their distance from a destination: 0 for one that has reached it. */
  static long gap(Destination destination, long id, long position) {
    if (destination.includes(id, position)) {
      return 0;
    } else if (position == Position.NONE || destination.kind() == Destination.Kind.NEIGHBOUR) {
      return FAR;
    }
    return 1 + Position.distanceSquared(position, destination.nearestPoint(position));
  }

  /** Negative inside a square, so that a node within beats every node outside. */
  private static double remaining(Destination destination, long position) {
    double outside = distance(position, destination.nearestPoint(position));
    if (destination.kind() != Destination.Kind.SQUARE) {
      return outside;
    }
    long centre = Square.centre(destination.square());
    int offCentre =
        Math.max(
            Math.abs(Position.x(position) - Position.x(centre)),
            Math.abs(Position.y(position) - Position.y(centre)));
    double signed =
        outside > 0 ? outside : offCentre - Square.sideUnits(destination.square()) / 2.0;
    return (1 - CENTRE_WEIGHT) * signed + CENTRE_WEIGHT * distance(position, centre);
  }

  private static double distance(long a, long b) {
    return Math.sqrt((double) Position.distanceSquared(a, b));
  }
}
