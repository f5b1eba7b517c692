package spbm.routing.distance;

import org.jspecify.annotations.Nullable;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.parameters.Parameters;

/**
 * What follows from the offers for one member: the distance, and the deepest tier of the quad-tree
 * whose square a route never leaves.
 */
public final class Routes {
  public static final int UNREACHABLE = 255;
  private static final int WHOLE_MESH = 0;

  public final Offers offers = new Offers();
  private int distance = UNREACHABLE;
  private int sharedTier;
  private int detour;
  private int routeTier;
  private int commonTier;

  /** The neighbours whose offers gave the distance and the piece; none after a second choice. */
  private @Nullable Adjacency nearest;

  private @Nullable Adjacency deepest;

  public int distance() {
    return distance;
  }

  public boolean isReachable() {
    return distance < UNREACHABLE;
  }

  /** The smallest piece that holds both this node and the member. */
  public int sharedTier() {
    return sharedTier;
  }

  /** How much longer the route inside that piece is than the best one. */
  public int detour() {
    return detour;
  }

  /**
   * Whether packets may take an offer. Outside its scope a claim is being forgotten, so routes that
   * lead there count only if there is no other.
   */
  public boolean isOpen(int offer) {
    return offers.neighbour(offer).isUp() && offers.sharedTier(offer) >= routeTier;
  }

  /** Whether a change of that neighbour's offer may change what was selected. */
  public boolean dependsOn(Adjacency neighbour) {
    int offer = offers.indexOf(neighbour);
    int tier = offer < 0 ? -1 : Math.min(offers.sharedTier(offer), commonTier);
    return nearest == null
        || offers.size() == Parameters.MAX_OFFERS
        || neighbour == nearest
        || neighbour == deepest
        || tier > sharedTier
        || (tier == sharedTier && detour > 0)
        || (offer >= 0 && offers.total(offer) < distance);
  }

  /**
   * Derives the distance and the shared piece from the offers. With none, the piece stays.
   *
   * @param scopeTier the piece through which the member's claim travels
   * @param commonTier the smallest square that holds both this node and the member
   */
  public void select(int scopeTier, int commonTier) {
    this.commonTier = commonTier;
    int floor = scopeTier <= commonTier ? scopeTier : WHOLE_MESH;
    selectWithin(floor);
    if (!isReachable()) {
      selectWithin(WHOLE_MESH);
      nearest = null;
    }
    sharedTier = isReachable() ? -1 : Math.min(sharedTier, commonTier);
    for (int i = 0; isReachable() && i < offers.size(); i++) {
      int tier = Math.min(offers.sharedTier(i), commonTier);
      if (tier < sharedTier || (tier == sharedTier && detour == 0)) {
        continue;
      }
      int total = offers.total(i);
      // Inside the scope there is no other route, so the route's own detour does not count.
      int extra = Math.max(0, total - distance) + (tier > floor ? offers.detour(i) : 0);
      if (extra > Parameters.MAX_DETOUR && tier > floor) {
        tier = floor;
        extra = 0;
      }
      boolean counts = offers.neighbour(i).isUp() && total < UNREACHABLE;
      if (counts && (tier > sharedTier || (tier == sharedTier && extra < detour))) {
        sharedTier = tier;
        deepest = offers.neighbour(i);
        detour = Math.min(Parameters.MAX_DETOUR, extra);
      }
    }
  }

  private void selectWithin(int tier) {
    routeTier = tier;
    distance = UNREACHABLE;
    for (int i = 0; i < offers.size(); i++) {
      // Most offers are no nearer, and need no look at their neighbour.
      if (offers.distance(i) < distance - 1 && isOpen(i) && offers.total(i) < distance) {
        distance = offers.total(i);
        nearest = offers.neighbour(i);
      }
    }
  }
}
