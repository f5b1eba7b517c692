package spbm.routing.membership;

import org.jspecify.annotations.Nullable;
import spbm.routing.distance.Routes;
import spbm.routing.node.GroupBits;
import spbm.routing.node.SoftTable;

/** A member as this node knows it: its latest claim, and the routes that lead there. */
public final class Member extends SoftTable.Entry {
  /** How far its claim is believed. A newer version makes any state {@link #CURRENT} again. */
  public enum State {
    CURRENT,
    /** A newer version has been asked for, as proof that the member is there. */
    DOUBTED,
    /** None came. The entry is a tombstone, which keeps echoes from reviving the claim. */
    EXPIRED
  }

  final Routes routes = new Routes();
  Claim claim;
  int distanceWhenHeard;

  /** Whether this node is in the piece through which the claim travels. */
  boolean inScope;

  long advertiseUntilNanos;
  boolean urgent;

  /** Whether the full update that is being read has offered a route to it. */
  boolean repeated;

  @Nullable Advert advertised;

  private final Setbacks setbacks = new Setbacks();
  private State state = State.CURRENT;
  private long stateNanos;
  private int servedTier = -1;
  private int formerTier = -1;
  private long formerUntilNanos;

  Member(Claim claim) {
    this.claim = claim;
  }

  public State state() {
    return state;
  }

  public Tiers place() {
    return claim.place();
  }

  /** Counts up, modulo 256, with each claim: it tells which of two places is the later. */
  public int version() {
    return claim.version();
  }

  public Routes routes() {
    return routes;
  }

  public Setbacks setbacks() {
    return setbacks;
  }

  /** The distance that its latest version had travelled. */
  public int lastKnownDistance() {
    return distanceWhenHeard;
  }

  /** A piece larger than the member now leads has another leader, or no members. */
  public boolean standsFor(int tier) {
    return state != State.EXPIRED && (inScope || tier > claim.scopeTier());
  }

  /** Also restarts the time in the same state. */
  void enter(State next, long nowNanos) {
    state = next;
    stateNanos = nowNanos;
  }

  long nanosInState(long nowNanos) {
    return nowNanos - stateNanos;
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

  int sharedTier() {
    return routes.sharedTier();
  }

  /** The groups of the piece that it stands for, seen from here. */
  GroupBits groupsSeen() {
    return claim.groups().at(sharedTier() + 1);
  }
}
