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
  private Place place = Place.NOWHERE;
  private boolean hasUrgentNews;

  MemberTable(Node node, Pace pace) {
    this.node = node;
    this.pace = pace;
    members = new SoftTable<>(LIMIT, node.counters());
  }

  Place place() {
    return place;
  }

  /** Says whether this node is now in another square. */
  boolean move(long position) {
    Place before = place;
    place = before.movedTo(position, node.area());
    return before.commonTier(place, node.area()) < place.smallestTier(node.area());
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

  boolean hasUrgentNews() {
    return hasUrgentNews;
  }

  boolean isFresh(Member member) {
    return node.nowNanos() - member.heardNanos() < pace.claimFreshNanos(member.distanceWhenHeard);
  }

  /**
   * Whether an advert would give this node a member that it lacks, if the link worked both ways.
   */
  boolean lacks(Advert advert) {
    Claim claim = advert.claim();
    Member member = members.get(claim.member());
    return advert.distance() < Advert.UNREACHABLE
        && Math.min(advert.sharedTier(), commonTier(claim)) >= claim.scopeTier()
        && (member == null
            || !member.inScope
            || !member.isReachable()
            || !isFresh(member)
            || isTroubled(member));
  }

  void accept(Peer peer, Advert advert) {
    Claim claim = advert.claim();
    Member member = members.get(claim.member());
    long now = node.nowNanos();
    if (advert.distance() == Advert.UNREACHABLE) {
      if (member != null && member.withdraw(peer, Long.MAX_VALUE)) {
        review(member);
      }
      return;
    }
    boolean renewed = member == null || claim.isNewerThan(member.claim);
    if (member == null) {
      member = new Member(claim);
      if (!members.add(claim.member(), member, now)) {
        return;
      }
    } else if (renewed) {
      renew(member, claim);
    } else if (member.expired) {
      return;
    }
    int unmoved = claim.place().commonTier(member.place(), node.area());
    member.offer(
        peer,
        advert,
        advert.distance() == 0 ? Place.NODE_TIER : Math.min(advert.sharedTier(), unmoved),
        now);
    review(member);
    if (renewed) {
      member.distanceWhenHeard = Math.min(member.distance, advert.distance() + peer.cost);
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

  void expire(Peers peers) {
    for (int i = size() - 1; i >= 0; i--) {
      Member member = at(i);
      long overdue =
          node.nowNanos() - member.heardNanos() - pace.claimLifetimeNanos(member.distanceWhenHeard);
      member.expired = overdue > 0;
      member.keepOffersOf(peers);
      if (overdue > pace.tombstoneNanos()) {
        members.remove(members.keyAt(i));
      }
    }
  }

  void markTroubled(Member member) {
    member.recentRescues = isTroubled(member) ? member.recentRescues : 0;
    member.troubledUntilNanos = node.nowNanos() + pace.overlapNanos();
    review(member);
  }

  /** The adverts for an update: all of them, or the urgent ones. */
  List<Advert> takeAdverts(boolean full) {
    List<Advert> adverts = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      Member member = at(i);
      boolean passedOn = member.inScope || node.nowNanos() < member.advertiseUntilNanos;
      if (passedOn && (full || member.urgent)) {
        member.advertised =
            new Advert(member.claim, member.distance, member.sharedTier, member.detour);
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

  private void renew(Member member, Claim claim) {
    Claim old = member.claim;
    int tier = member.sharedTier + 1;
    boolean leftOurSquare = commonTier(claim) < commonTier(old);
    if (member.inScope
        && (leftOurSquare
            || !isFresh(member)
            || !claim.groups().at(tier).equals(old.groups().at(tier)))) {
      markUrgent(member);
    }
    member.limitSharedTiers(claim.place().commonTier(old.place(), node.area()));
    member.claim = claim;
    member.expired = false;
    member.refresh(node.nowNanos());
  }

  private void review(Member member) {
    long now = node.nowNanos();
    boolean wasInScope = member.inScope;
    member.chooseRoute(commonTier(member.claim));
    member.inScope =
        !member.expired
            && member.sharedTier >= member.claim.scopeTier()
            && (wasInScope || member.isReachable());
    if (member.inScope) {
      if (member.claim.scopeTier() >= member.servedTier || now >= member.servedUntilNanos) {
        member.servedTier = member.claim.scopeTier();
        member.servedUntilNanos = Long.MAX_VALUE;
      }
    } else if (wasInScope) {
      member.advertiseUntilNanos = member.expired ? 0 : now + pace.farewellNanos();
    }
    if (!member.inScope || member.claim.scopeTier() < member.servedTier) {
      member.servedUntilNanos = Math.min(member.servedUntilNanos, now + pace.overlapNanos());
    }
    if (member.inScope && (!wasInScope || routeIsNews(member))) {
      markUrgent(member);
    }
  }

  private boolean routeIsNews(Member member) {
    Advert said = member.advertised;
    if (said == null || member.claim.scopeTier() < said.claim().scopeTier()) {
      return true;
    }
    return isTroubled(member)
        && (member.distance != said.distance() || member.sharedTier != said.sharedTier());
  }

  private boolean isTroubled(Member member) {
    return node.nowNanos() < member.troubledUntilNanos;
  }

  private void markUrgent(Member member) {
    member.urgent = true;
    hasUrgentNews = true;
  }

  private int commonTier(Claim claim) {
    return place.commonTier(claim.place(), node.area());
  }
}
