package spbm.routing.membership;

import spbm.routing.geo.Area;
import spbm.routing.geo.Position;
import spbm.routing.geo.Square;

/**
 * Where a node stands in the hierarchy. Its tiers are the whole mesh (0), the zone (1), and then
 * the quad-tree's squares from the largest down. A zone is one set of area settings. Nodes without
 * a position share a zone that has no squares, so they need no mechanism of their own.
 */
public record Tiers(int zone, long position) {
  public static final int MESH_TIER = 0;
  public static final int ZONE_TIER = 1;

  /** Deeper than any square: a node by itself. */
  public static final int NODE_TIER = 30;

  public static final int NO_ZONE = -1;
  public static final Tiers NOWHERE = new Tiers(NO_ZONE, Position.NONE);

  /** The deepest tier at which both places are in one square. */
  public int commonTier(Tiers other, Area area) {
    if (zone != other.zone) {
      return MESH_TIER;
    }
    long differing = position ^ other.position;
    int equalBits =
        Integer.numberOfLeadingZeros(Position.x(differing) | Position.y(differing)) - 16;
    return Math.min(smallestTier(area), ZONE_TIER + equalBits);
  }

  /** The tier of the smallest square that this place has. */
  public int smallestTier(Area area) {
    return zone == NO_ZONE ? ZONE_TIER : ZONE_TIER + area.levels();
  }

  /** The position as this node's area understands it, or none. */
  public long positionIn(Area area) {
    return zone == area.fingerprint() ? position : Position.NONE;
  }

  /**
   * The place after a move. A node leaves its square only once it is well outside, so that GPS
   * noise on a border causes no updates.
   */
  Tiers movedTo(long newPosition, Area area) {
    if (newPosition == Position.NONE) {
      return NOWHERE;
    }
    if (zone != NO_ZONE) {
      long inside = Square.nearestPoint(area.smallestSquare(position), newPosition);
      if (area.distanceMetres(inside, newPosition) < area.rangeMetres() / 12) {
        return new Tiers(zone, inside);
      }
    }
    return new Tiers(area.fingerprint(), newPosition);
  }
}
