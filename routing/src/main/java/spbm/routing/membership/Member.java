package spbm.routing.membership;

import java.util.ArrayList;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.GroupBits;
import spbm.routing.node.SoftTable;

/** A member as this node knows it: its latest claim, and the neighbours that offer a way there. */
public final class Member extends SoftTable.Entry {
  static final int SETBACKS_TO_DOUBT = 3;

  /** More ways add nothing, and each costs time whenever one of them changes. */
  private static final int MAX_OFFERS = 64;

  Claim claim;
  int distance = Advert.UNREACHABLE;
  int detour;
  int sharedTier;
  int distanceWhenHeard;
  boolean expired;

  /** Whether this node is in the piece through which the claim travels. */
  boolean inScope;

  long advertiseUntilNanos;
  boolean urgent;
  @Nullable Advert advertised;

  /** Whether this version is in doubt. Unless a newer one comes soon, the claim expires. */
  boolean doubted;

  long doubtedNanos;

  /** The present series of packets that found their way gone. */
  int setbacks;

  long firstSetbackNanos;
  long setbackNanos;
  long rescuedNanos;

  private int routeTier;
  private int servedTier = -1;
  private int formerTier = -1;
  private long formerUntilNanos;
  private final ArrayList<Offer> offers = new ArrayList<>();

  /** One neighbour's way to the member. */
  public static final class Offer {
    private final Peer peer;
    private int distance;
    private int sharedTier;
    private int detour;
    private long heardNanos;

    private Offer(Peer peer) {
      this.peer = peer;
    }

    public Peer peer() {
      return peer;
    }

    /** From the neighbour on; zero if it is the member. */
    public int distance() {
      return distance;
    }
  }

  Member(Claim claim) {
    this.claim = claim;
  }

  public Tiers place() {
    return claim.place();
  }

  /** Counts up, modulo 256, with each claim: it tells which of two places is the later. */
  public int version() {
    return claim.version();
  }

  /** The cost of the best path from here, about one for each hop; 255 when there is none. */
  public int distance() {
    return distance;
  }

  /** Whether this node is in the piece through which the claim travels. */
  public boolean inScope() {
    return inScope;
  }

  public int offerCount() {
    return offers.size();
  }

  public Offer offerAt(int index) {
    return offers.get(index);
  }

  /**
   * Whether packets may take an offer. Outside the scope a claim is being forgotten, so ways that
   * lead there count only if there is no other.
   */
  public boolean isOpen(Offer offer) {
    return offer.peer.usable && offer.sharedTier >= routeTier;
  }

  /** The cost of the way through one neighbour if its link were good, or 255. */
  public int distanceBeyond(long neighbour) {
    for (int i = 0; i < offers.size(); i++) {
      if (offers.get(i).peer.id() == neighbour) {
        return offers.get(i).distance + 1;
      }
    }
    return Advert.UNREACHABLE;
  }

  /** Whether it is among the parts of this node's piece at a tier, or was a moment ago. */
  boolean isPartOf(int tier, long nowNanos) {
    return servedTier >= tier || (formerTier >= tier && nowNanos < formerUntilNanos);
  }

  /** When a member moves out or widens its scope, sources need time to learn that it is theirs. */
  void followScope(long nowNanos, long overlapNanos) {
    int tier = inScope ? claim.scopeTier() : -1;
    if (tier < servedTier) {
      formerTier = nowNanos < formerUntilNanos ? Math.max(formerTier, servedTier) : servedTier;
      formerUntilNanos = nowNanos + overlapNanos;
    }
    servedTier = tier;
  }

  boolean isReachable() {
    return distance < Advert.UNREACHABLE;
  }

  /** The groups of the piece that it stands for, seen from here. */
  GroupBits groupsSeen() {
    return claim.groups().at(sharedTier + 1);
  }

  /** Notes a peer's offer, and says whether it differs from its last. */
  boolean offer(Peer peer, Advert advert, int sharedTier, long nowNanos) {
    Offer offer = find(peer);
    boolean changed =
        offer == null
            || offer.distance != advert.distance()
            || offer.sharedTier != sharedTier
            || offer.detour != advert.detour();
    if (offer == null) {
      if (offers.size() == MAX_OFFERS
          && !dropOfferWorseThan(rank(peer, advert.distance(), sharedTier))) {
        return false;
      }
      offer = new Offer(peer);
      offers.add(offer);
    }
    offer.distance = advert.distance();
    offer.sharedTier = sharedTier;
    offer.detour = advert.detour();
    offer.heardNanos = nowNanos;
    return changed;
  }

  /** Removes a peer's offer if it is older than that, and says whether it did. */
  boolean withdraw(Peer peer, long beforeNanos) {
    Offer offer = find(peer);
    return offer != null && offer.heardNanos < beforeNanos && offers.remove(offer);
  }

  void keepOffersOf(Peers peers) {
    offers.removeIf(offer -> !peers.isKnown(offer.peer));
  }

  void forgetOffers() {
    offers.clear();
  }

  /**
   * After the member moved, old paths are known to be inside only the square that it did not leave.
   */
  void limitSharedTiers(int tier) {
    for (Offer offer : offers) {
      offer.sharedTier = offer.distance == 0 ? offer.sharedTier : Math.min(offer.sharedTier, tier);
    }
  }

  /** Derives the distance and the shared piece from the offers. With none, the piece stays. */
  void chooseRoute(int commonTier) {
    int floor = claim.scopeTier() <= commonTier ? claim.scopeTier() : Tiers.MESH_TIER;
    routeTier = shortest(floor) < Advert.UNREACHABLE ? floor : Tiers.MESH_TIER;
    distance = shortest(routeTier);
    sharedTier = isReachable() ? -1 : Math.min(sharedTier, commonTier);
    for (int i = 0; isReachable() && i < offers.size(); i++) {
      Offer offer = offers.get(i);
      int tier = Math.min(offer.sharedTier, commonTier);
      int extra = Math.max(0, offer.distance + offer.peer.cost - distance);
      // Inside the scope there is no other path, so the path's own detour does not count.
      extra += tier > floor ? offer.detour : 0;
      if (extra > Advert.MAX_DETOUR && tier > floor) {
        tier = floor;
        extra = 0;
      }
      boolean counts = offer.peer.usable && offer.distance + offer.peer.cost < Advert.UNREACHABLE;
      if (counts && (tier > sharedTier || (tier == sharedTier && extra < detour))) {
        sharedTier = tier;
        detour = Math.min(Advert.MAX_DETOUR, extra);
      }
    }
  }

  private boolean dropOfferWorseThan(int rank) {
    int worst = -1;
    for (int i = 0; i < offers.size(); i++) {
      Offer offer = offers.get(i);
      int each = rank(offer.peer, offer.distance, offer.sharedTier);
      if (each > rank) {
        rank = each;
        worst = i;
      }
    }
    return worst >= 0 && offers.remove(worst) != null;
  }

  /** Lower is better: shorter, and then inside a smaller piece. */
  private static int rank(Peer peer, int distance, int sharedTier) {
    return peer.usable ? (distance + peer.cost) * 32 - sharedTier : Integer.MAX_VALUE;
  }

  private int shortest(int leastSharedTier) {
    int best = Advert.UNREACHABLE;
    for (int i = 0; i < offers.size(); i++) {
      Offer offer = offers.get(i);
      if (offer.peer.usable && offer.sharedTier >= leastSharedTier) {
        best = Math.min(best, offer.distance + offer.peer.cost);
      }
    }
    return best;
  }

  private @Nullable Offer find(Peer peer) {
    for (int i = 0; i < offers.size(); i++) {
      if (offers.get(i).peer == peer) {
        return offers.get(i);
      }
    }
    return null;
  }
}
