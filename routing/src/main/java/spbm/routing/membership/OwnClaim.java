package spbm.routing.membership;

import java.util.Arrays;
import java.util.List;
import spbm.routing.node.GroupBits;
import spbm.routing.node.Node;
import spbm.routing.parameters.Pace;
import spbm.routing.parameters.Parameters;

/** Decides what this node claims: which pieces it leads, and their aggregated groups. */
final class OwnClaim {
  private final Node node;
  private final Pace pace;
  private final MemberTable table;
  private Claim claim;
  private Claim sent;
  private int stepsSinceStart;
  private boolean doubted;
  private boolean repeatAnswer;
  private long widenedNanos;
  private long holdScopeUntilNanos;
  private long advertiseUntilNanos;

  OwnClaim(Node node, Pace pace, MemberTable table) {
    this.node = node;
    this.pace = pace;
    this.table = table;
    int member = (int) ((node.id() ^ (long) node.epoch() << 24) * 0x9e3779b97f4a7c15L >>> 32);
    claim = new Claim(member, 0, Tiers.NOWHERE, Claim.NO_SCOPE, TieredGroups.NONE);
    sent = claim;
  }

  int member() {
    return claim.member();
  }

  Claim claim() {
    return claim;
  }

  boolean isAdvertised() {
    return claim.scopeTier() != Claim.NO_SCOPE || node.nowNanos() < advertiseUntilNanos;
  }

  /** Whether others would lose packets, or send needless ones, until they hear the claim. */
  boolean isUrgent() {
    Tiers place = claim.place();
    return isAdvertised()
        && (claim.scopeTier() != sent.scopeTier()
            || doubted
            || repeatAnswer
            || !claim.groups().own().equals(sent.groups().own())
            || claim
                .groups()
                .differs(sent.groups(), claim.scopeTier() + 1, place.smallestTier(node.area()))
            || place.commonTier(sent.place(), node.area()) < place.smallestTier(node.area()));
  }

  boolean hasUnsentJoin() {
    return isAdvertised() && claim.addsTo(sent.groups());
  }

  /** The claim under its next version. */
  Advert takeAdvert() {
    sent =
        new Claim(
            claim.member(),
            sent.version() + (doubted ? Parameters.ANSWER_STEP : 1) & 0xff,
            claim.place(),
            claim.scopeTier(),
            claim.groups());
    claim = sent;
    doubted = false;
    repeatAnswer = false;
    return new Advert(sent, 0, Tiers.NODE_TIER, 0, false);
  }

  void heardEcho(Advert echo) {
    doubted |= echo.doubted() && !sent.answers(echo.claim());
    repeatAnswer |= echo.doubted();
    // A corrupted copy with a higher version would shut out the true claim, so overtake it.
    if (echo.claim().isNewerThan(sent)) {
      sent = echo.claim();
      doubted = true;
    }
  }

  /** Claims the whole mesh as its scope for a while, under a new version. */
  void widen() {
    // Copies of one rescue, and rescues sent before the answer arrived, need no second answer.
    boolean justNow =
        claim.scopeTier() == Tiers.MESH_TIER
            && node.nowNanos() - widenedNanos < Parameters.DOUBT_ROUND_TRIP_NANOS;
    if (!claim.hasLeft() && !justNow) {
      widenedNanos = node.nowNanos();
      claim =
          new Claim(
              claim.member(), claim.version(), claim.place(), Tiers.MESH_TIER, claim.groups());
      holdScopeUntilNanos = node.nowNanos() + pace.nanos(Parameters.HOLD_INTERVALS);
      doubted = true;
    }
  }

  /**
   * After a start the scope may widen by one tier at each step, so that members which start
   * together find their leaders before they all claim the whole mesh. Says whether more steps are
   * needed.
   */
  boolean stepAfterStart() {
    return ++stepsSinceStart < Tiers.ZONE_TIER + node.area().levels();
  }

  void review() {
    boolean left = node.groupBits().isEmpty();
    if (left && claim.scopeTier() == Claim.NO_SCOPE && claim.hasLeft()) {
      return;
    }
    long now = node.nowNanos();
    TieredGroups groups = aggregate();
    int scopeTier = left ? Claim.NO_SCOPE : neededScope(groups);
    if (scopeTier <= claim.scopeTier() || left != claim.hasLeft()) {
      holdScopeUntilNanos = now + pace.nanos(Parameters.HOLD_INTERVALS);
    }
    // A leader that has left still speaks for the others, until they have found another.
    boolean needed = !left || !ledBy(groups, claim.scopeTier()).steps().isEmpty();
    if (needed && now < holdScopeUntilNanos) {
      scopeTier = Math.min(scopeTier, claim.scopeTier());
    }
    if (claim.scopeTier() != Claim.NO_SCOPE) {
      advertiseUntilNanos = now + 2 * pace.nanos(Parameters.FAREWELL_INTERVALS);
    }
    claim =
        new Claim(
            claim.member(), sent.version(), table.place(), scopeTier, ledBy(groups, scopeTier));
  }

  /** Only higher IDs count, so that groups flow one way and a leave cannot echo for ever. */
  private TieredGroups aggregate() {
    TieredGroups groups = new TieredGroups(node.groupBits(), List.of());
    GroupBits[] byTier = new GroupBits[table.place().smallestTier(node.area()) + 1];
    Arrays.fill(byTier, GroupBits.EMPTY);
    for (int i = 0; i < table.size(); i++) {
      Member other = table.at(i);
      if (other.inScope && other.claim.member() > member()) {
        byTier[other.sharedTier()] = byTier[other.sharedTier()].union(other.groupsSeen());
      }
    }
    for (int tier = byTier.length - 1; tier > Tiers.MESH_TIER; tier--) {
      groups = groups.with(tier, byTier[tier]);
    }
    return groups;
  }

  /** The smallest piece whose leader already asks for all that this node would. */
  private int neededScope(TieredGroups groups) {
    int smallestTier = table.place().smallestTier(node.area());
    int scopeTier = Math.max(Tiers.MESH_TIER, smallestTier - stepsSinceStart);
    int crowd = 0;
    for (int i = 0; i < table.size(); i++) {
      Member other = table.at(i);
      if (!other.inScope
          || !other.routes.isReachable()
          || other.claim.member() > member()
          || other.claim.hasLeft()
          || other.state() != Member.State.CURRENT) {
        continue;
      }
      int tier = other.sharedTier();
      if (tier > scopeTier
          && tier > other.claim.scopeTier()
          && other.claim.groups().at(tier).hasAll(groups.at(tier + 1))) {
        scopeTier = tier;
      }
      crowd += tier == smallestTier && other.claim.groups().own().hasAll(groups.own()) ? 1 : 0;
    }
    return scopeTier == smallestTier && crowd >= Parameters.SILENCING_CROWD
        ? Claim.NO_SCOPE
        : scopeTier;
  }

  private static TieredGroups ledBy(TieredGroups groups, int scopeTier) {
    return new TieredGroups(
        groups.own(), groups.steps().stream().filter(step -> step.tier() > scopeTier).toList());
  }
}
