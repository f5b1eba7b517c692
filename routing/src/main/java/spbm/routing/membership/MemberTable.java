package spbm.routing.membership;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;

/** The members that this node has heard of, and which news about them cannot wait. */
final class MemberTable {
  static final int LIMIT = 1024;

  private final Node node;
  private final Pace pace;
  private final SoftTable<Member> members;
  private Tiers place = Tiers.NOWHERE;
  private boolean hasUrgentNews;
  private int version;

  MemberTable(Node node, Pace pace) {
    this.node = node;
    this.pace = pace;
    members = new SoftTable<>(LIMIT, node.counters());
  }

  Tiers place() {
    return place;
  }

  /** Says whether this node is now in another square. */
  boolean move(long position) {
    Tiers before = place;
    place = before.movedTo(position, node.area());
    return before.zone() != place.zone()
        || before.commonTier(place, node.area()) < place.smallestTier(node.area());
  }

  @Nullable Member get(int id) {
    return members.get(id);
  }

  int size() {
    return members.size();
  }

  Member at(int index) {
    return members.valueAt(index);
  }

  /** Changes whenever a member or a way to it may have. */
  int version() {
    return version;
  }

  boolean hasUrgentNews() {
    return hasUrgentNews;
  }

  /**
   * Whether an advert would give this node a member that it lacks, if the link worked both ways. A
   * narrowed scope counts too: the member may rely on that very link, which its own end trusts.
   */
  boolean lacks(Advert advert) {
    Claim claim = advert.claim();
    Member member = members.get(claim.member());
    return advert.distance() < Advert.UNREACHABLE
        && Math.min(advert.sharedTier(), commonTier(claim)) >= claim.scopeTier()
        && (member == null
            || !member.inScope
            || !member.isReachable()
            || member.doubted
            || (claim.isNewerThan(member.claim) && claim.scopeTier() > member.claim.scopeTier()));
  }

  void accept(Peer peer, Advert advert) {
    Claim claim = advert.claim();
    Member member = members.get(claim.member());
    boolean offered = advert.distance() < Advert.UNREACHABLE;
    boolean changed = false;
    if (offered && (member == null || claim.isNewerThan(member.claim))) {
      changed = member == null || member.doubted || !claim.saysTheSameAs(member.claim);
      member = member == null ? add(claim) : renew(member, claim);
      if (member != null) {
        member.distanceWhenHeard = advert.distance() + peer.cost;
      }
    }
    if (member == null) {
      return;
    }
    if (member.expired) {
      // The tombstone stays for as long as there are echoes.
      member.doubtedNanos = node.nowNanos();
      return;
    }
    boolean answered = advert.doubted() && member.claim.answers(claim);
    if (offered && !answered) {
      int unmoved = claim.place().commonTier(member.place(), node.area());
      int sharedTier =
          advert.distance() == 0 ? Tiers.NODE_TIER : Math.min(advert.sharedTier(), unmoved);
      changed |= member.offer(peer, advert, sharedTier, node.nowNanos());
    } else {
      changed |= member.withdraw(peer, Long.MAX_VALUE);
    }
    if (changed) {
      review(member);
    }
    if (answered && member.inScope) {
      markUrgent(member);
    } else if (advert.doubted() && !answered) {
      doubt(member);
    }
  }

  /** Withdraws the offers that a peer's full update, just accepted, no longer has. */
  void withdrawUnrepeated(Peer peer) {
    for (int i = 0; i < size(); i++) {
      if (at(i).withdraw(peer, node.nowNanos())) {
        review(at(i));
      }
    }
  }

  void reviewAll() {
    for (int i = 0; i < size(); i++) {
      review(at(i));
    }
  }

  /** Doubts the claims that have stood still, and ends those whose doubt got no answer. */
  void expire(Peers peers) {
    long now = node.nowNanos();
    for (int i = size() - 1; i >= 0; i--) {
      Member member = at(i);
      member.keepOffersOf(peers);
      if (now - member.heardNanos() > pace.patienceNanos(member.distanceWhenHeard)) {
        doubt(member);
      }
      if (member.doubted && now - member.doubtedNanos > pace.doubtNanos()) {
        member.expired = true;
        member.forgetOffers();
      }
      if (member.expired && now - member.doubtedNanos > pace.tombstoneNanos()) {
        members.remove(members.keyAt(i));
      }
    }
  }

  /** Counts a packet that found its way to a member gone. A series puts the member in doubt. */
  void countSetback(Member member) {
    long now = node.nowNanos();
    if (member.setbacks == 0 || now - member.setbackNanos > pace.seriesNanos()) {
      member.setbacks = 0;
      member.firstSetbackNanos = now;
    }
    member.setbackNanos = now;
    if (++member.setbacks >= Member.SETBACKS_TO_DOUBT) {
      doubt(member);
    }
  }

  /**
   * Marks recent open doubts as urgent again, and says whether there were any. A node with many
   * neighbours hardly misses an answer, so it asks again only if it has packets for the member.
   */
  boolean repeatDoubts(long recentNanos, boolean fewNeighbours) {
    boolean open = false;
    for (int i = 0; i < size(); i++) {
      Member member = at(i);
      if (member.doubted
          && member.inScope
          && (fewNeighbours || member.setbacks > 0)
          && node.nowNanos() - member.doubtedNanos < recentNanos) {
        markUrgent(member);
        open = true;
      }
    }
    return open;
  }

  /** The adverts for an update: all of them, or the urgent ones. */
  List<Advert> takeAdverts(boolean full) {
    List<Advert> adverts = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      Member member = at(i);
      boolean passedOn = member.inScope || node.nowNanos() < member.advertiseUntilNanos;
      if (passedOn && (full || member.urgent)) {
        member.advertised =
            new Advert(
                member.claim, member.distance, member.sharedTier, member.detour, member.doubted);
        adverts.add(member.advertised);
      }
      member.urgent = false;
    }
    hasUrgentNews = false;
    return adverts;
  }

  /** Whether some member's latest version has not been passed on yet. */
  boolean hasUnsentVersions() {
    for (int i = 0; i < size(); i++) {
      Member member = at(i);
      if (member.inScope
          && (member.advertised == null || member.claim.isNewerThan(member.advertised.claim()))) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Member add(Claim claim) {
    Member member = new Member(claim);
    return members.add(claim.member(), member, node.nowNanos()) ? member : null;
  }

  private Member renew(Member member, Claim claim) {
    Claim old = member.claim;
    boolean answer = member.expired || claim.answers(old);
    boolean leftOurSquare = commonTier(claim) < commonTier(old);
    // Nodes further out see the groups of larger pieces, and learn of them through this one.
    int firstTier = claim.scopeTier() == Claim.NO_SCOPE ? old.scopeTier() : claim.scopeTier();
    boolean otherGroups =
        claim.hasLeft() != old.hasLeft()
            || claim.groups().differs(old.groups(), firstTier + 1, member.sharedTier + 1);
    if (member.inScope && (answer || leftOurSquare || otherGroups)) {
      markUrgent(member);
    }
    if (member.doubted && (answer || !member.inScope)) {
      // The old distances may be echoes of a lost path. The answer brings true ones.
      member.forgetOffers();
      member.setbacks = 0;
      member.doubted = false;
    }
    member.limitSharedTiers(claim.place().commonTier(old.place(), node.area()));
    member.claim = claim;
    member.doubtedNanos = node.nowNanos();
    member.expired = false;
    member.refresh(node.nowNanos());
    return member;
  }

  /** A doubt travels at once through the claim's scope, until it meets an answer. */
  private void doubt(Member member) {
    if (!member.doubted) {
      version++;
      member.doubted = true;
      member.doubtedNanos = node.nowNanos();
      if (member.inScope) {
        node.count(MembershipCounter.CLAIMS_DOUBTED);
        markUrgent(member);
      }
    }
  }

  private void review(Member member) {
    long now = node.nowNanos();
    version++;
    boolean wasInScope = member.inScope;
    member.chooseRoute(commonTier(member.claim));
    member.inScope =
        !member.expired
            && member.sharedTier >= member.claim.scopeTier()
            && (wasInScope || member.isReachable());
    member.followScope(now, pace.overlapNanos());
    if (wasInScope && !member.inScope) {
      member.advertiseUntilNanos = member.expired ? 0 : now + pace.farewellNanos();
    }
    if (member.inScope && (!wasInScope || hasNewScope(member))) {
      markUrgent(member);
    }
  }

  /** Those inside a narrowed scope must know of it before those outside stop serving the member. */
  private static boolean hasNewScope(Member member) {
    return member.advertised == null
        || member.claim.scopeTier() != member.advertised.claim().scopeTier();
  }

  private void markUrgent(Member member) {
    member.urgent = true;
    hasUrgentNews = true;
  }

  private int commonTier(Claim claim) {
    return place.commonTier(claim.place(), node.area());
  }
}
