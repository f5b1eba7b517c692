package spbm.routing.distance;

import java.util.ArrayList;
import org.jspecify.annotations.Nullable;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.parameters.Parameters;

/**
 * The neighbours' routes to one member, and what follows from them: the distance, and the deepest
 * tier of the quad-tree whose square a route never leaves.
 */
public final class Routes {
  public static final int UNREACHABLE = 255;

  private static final int WHOLE_MESH = 0;

  private final ArrayList<Offer> offers = new ArrayList<>();

  /** The neighbour of each offer, side by side: every advert starts with a search of these. */
  private final ArrayList<Adjacency> offerers = new ArrayList<>();

  private int distance = UNREACHABLE;
  private int sharedTier;
  private int detour;
  private int routeTier;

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

  public int size() {
    return offers.size();
  }

  public Offer at(int index) {
    return offers.get(index);
  }

  /**
   * Whether packets may take an offer. Outside its scope a claim is being forgotten, so routes that
   * lead there count only if there is no other.
   */
  public boolean isOpen(Offer offer) {
    return offer.neighbour.isUp() && offer.sharedTier >= routeTier;
  }

  public @Nullable Offer through(Adjacency neighbour) {
    int index = offerers.indexOf(neighbour);
    return index < 0 ? null : offers.get(index);
  }

  /** Notes a neighbour's offer, and says whether it differs from its last. */
  public boolean offer(Adjacency from, int distance, int sharedTier, int detour, long nowNanos) {
    Offer offer = through(from);
    boolean changed =
        offer == null
            || offer.distance != distance
            || offer.sharedTier != sharedTier
            || offer.detour != detour;
    if (offer == null) {
      if (offers.size() == Parameters.MAX_OFFERS
          && !dropWorseThan(rank(from, distance, sharedTier))) {
        return false;
      }
      offer = new Offer(from);
      offers.add(offer);
      offerers.add(from);
    }
    offer.distance = distance;
    offer.sharedTier = sharedTier;
    offer.detour = detour;
    offer.heardNanos = nowNanos;
    return changed;
  }

  /** Removes a neighbour's offer if it is older than that, and says whether it did. */
  public boolean withdraw(Adjacency from, long beforeNanos) {
    Offer offer = through(from);
    return offer != null && offer.heardNanos < beforeNanos && remove(offers.indexOf(offer));
  }

  public void dropForgotten() {
    for (int i = size() - 1; i >= 0; i--) {
      if (offerers.get(i).isForgotten()) {
        remove(i);
      }
    }
  }

  public void clear() {
    offers.clear();
    offerers.clear();
  }

  /**
   * After the member moved, old routes are known to stay only in the square that it did not leave.
   */
  public void limitSharedTiers(int tier) {
    for (Offer offer : offers) {
      offer.sharedTier = offer.distance == 0 ? offer.sharedTier : Math.min(offer.sharedTier, tier);
    }
  }

  /**
   * Derives the distance and the shared piece from the offers. With none, the piece stays.
   *
   * @param scopeTier the piece through which the member's claim travels
   * @param commonTier the smallest square that holds both this node and the member
   */
  public void select(int scopeTier, int commonTier) {
    int floor = scopeTier <= commonTier ? scopeTier : WHOLE_MESH;
    distance = shortest(floor);
    routeTier = isReachable() ? floor : WHOLE_MESH;
    distance = routeTier == floor ? distance : shortest(WHOLE_MESH);
    sharedTier = isReachable() ? -1 : Math.min(sharedTier, commonTier);
    for (int i = 0; isReachable() && i < offers.size(); i++) {
      Offer offer = offers.get(i);
      int tier = Math.min(offer.sharedTier, commonTier);
      // Inside the scope there is no other route, so the route's own detour does not count.
      int extra = Math.max(0, offer.total() - distance) + (tier > floor ? offer.detour : 0);
      if (extra > Parameters.MAX_DETOUR && tier > floor) {
        tier = floor;
        extra = 0;
      }
      boolean counts = offer.neighbour.isUp() && offer.total() < UNREACHABLE;
      if (counts && (tier > sharedTier || (tier == sharedTier && extra < detour))) {
        sharedTier = tier;
        detour = Math.min(Parameters.MAX_DETOUR, extra);
      }
    }
  }

  private boolean dropWorseThan(int rank) {
    int worst = -1;
    for (int i = 0; i < offers.size(); i++) {
      Offer offer = offers.get(i);
      int each = rank(offer.neighbour, offer.distance, offer.sharedTier);
      if (each > rank) {
        rank = each;
        worst = i;
      }
    }
    return worst >= 0 && remove(worst);
  }

  private boolean remove(int index) {
    offerers.remove(index);
    return offers.remove(index) != null;
  }

  /** Lower is better: shorter, and then inside a smaller piece. */
  private static int rank(Adjacency neighbour, int distance, int sharedTier) {
    return neighbour.isUp() ? (distance + neighbour.cost()) * 32 - sharedTier : Integer.MAX_VALUE;
  }

  private int shortest(int leastSharedTier) {
    int best = UNREACHABLE;
    for (int i = 0; i < offers.size(); i++) {
      Offer offer = offers.get(i);
      if (offer.neighbour.isUp() && offer.sharedTier >= leastSharedTier) {
        best = Math.min(best, offer.total());
      }
    }
    return best;
  }
}
