package spbm.routing.membership;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.routing.distance.Budget;
import spbm.routing.membership.Member.State;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.node.GroupBits;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.parameters.Pace;
import spbm.routing.parameters.Parameters;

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
    return advert.isOffer()
        && Math.min(advert.sharedTier(), commonTier(claim)) >= claim.scopeTier()
        && (member == null
            || !member.inScope
            || !member.routes.isReachable()
            || member.state() != State.CURRENT
            || (claim.isNewerThan(member.claim) && claim.scopeTier() > member.claim.scopeTier()));
  }

  void accept(Adjacency sender, Advert advert, boolean full) {
    Claim claim = advert.claim();
    Member member = members.get(claim.member());
    boolean changed = false;
    if (advert.isOffer() && (member == null || supersedes(claim, member))) {
      changed =
          member == null
              || member.state() != State.CURRENT
              || !claim.saysTheSameAs(member.claim, node.area());
      member = member == null ? add(claim) : renew(member, claim);
      if (member != null) {
        member.distanceWhenHeard = advert.distance() + sender.cost();
      }
    }
    if (member == null) {
      return;
    }
    if (member.state() == State.EXPIRED) {
      // The tombstone stays for as long as there are echoes.
      member.enter(State.EXPIRED, node.nowNanos());
      return;
    }
    boolean answered = advert.doubted() && member.claim.answers(claim);
    boolean otherOffer;
    if (advert.isOffer() && !answered) {
      int unmoved = claim.place().commonTier(member.place(), node.area());
      int sharedTier =
          advert.distance() == 0 ? Tiers.NODE_TIER : Math.min(advert.sharedTier(), unmoved);
      otherOffer = member.routes.offers.put(sender, advert.distance(), sharedTier, advert.detour());
      member.repeated = full;
    } else {
      otherOffer = member.routes.offers.withdraw(sender);
    }
    if (changed) {
      review(member);
    } else if (otherOffer) {
      reviewOffer(member, sender);
    }
    if (answered && member.inScope) {
      markUrgent(member);
    } else if (advert.doubted() && !answered) {
      doubt(member);
    }
  }

  /** Adds the leader of a piece, and the members within it that it speaks for. */
  void expand(int tier, int leader, int groupBit, Targets out) {
    int smallestTier = place.smallestTier(node.area());
    boolean crowded = tier <= smallestTier && isCrowd(smallestTier, groupBit);
    if (crowded) {
      out.setCrowded();
    }
    for (int i = 0; i < size(); i++) {
      Member member = at(i);
      // One that has just moved out stands for itself: its new piece is served from elsewhere.
      int partTier = member.sharedTier() >= tier ? member.sharedTier() + 1 : Tiers.NODE_TIER;
      if ((member.claim.member() == leader || member.isPartOf(tier, node.nowNanos()))
          && !(crowded && member.sharedTier() == smallestTier)
          && member.claim.groups().at(partTier).has(groupBit)) {
        out.add(member.claim.member(), partTier, Budget.FRESH);
      }
    }
  }

  /** Withdraws the offers that a neighbour's full update, just accepted, no longer has. */
  void withdrawUnrepeated(Adjacency sender) {
    for (int i = 0; i < size(); i++) {
      Member member = at(i);
      if (!member.repeated && member.routes.offers.withdraw(sender)) {
        reviewOffer(member, sender);
      }
      member.repeated = false;
    }
  }

  void reviewAll() {
    for (int i = 0; i < size(); i++) {
      review(at(i));
    }
  }

  /** Doubts the claims that have stood still, and ends those whose doubt got no answer. */
  void expire() {
    long now = node.nowNanos();
    for (int i = size() - 1; i >= 0; i--) {
      Member member = at(i);
      if (member.routes.offers.dropForgotten()) {
        review(member);
      }
      double patience =
          Parameters.PATIENCE_INTERVALS
              + Parameters.PATIENCE_INTERVALS_A_HOP * member.distanceWhenHeard;
      switch (member.state()) {
        case CURRENT -> {
          if (now - member.heardNanos() > pace.nanos(patience)) {
            doubt(member);
          }
        }
        case DOUBTED -> {
          if (member.nanosInState(now) > pace.nanos(Parameters.DOUBT_INTERVALS)) {
            member.enter(State.EXPIRED, now);
            member.routes.offers.clear();
            review(member);
          }
        }
        case EXPIRED -> {
          if (member.nanosInState(now) > pace.nanos(Parameters.TOMBSTONE_INTERVALS)) {
            members.remove(members.keyAt(i));
          }
        }
      }
    }
  }

  /** Counts a packet that found its route to a member gone. A series puts the member in doubt. */
  void countSetback(Member member) {
    int count = member.setbacks().add(node.nowNanos(), pace.nanos(Parameters.DOUBT_INTERVALS));
    if (count >= Parameters.SETBACKS_TO_DOUBT) {
      doubt(member);
    }
  }

  /**
   * Marks recent open doubts as urgent again, and says whether there were any. A node with many
   * neighbours hardly misses an answer, so it asks again only if it has packets for the member.
   */
  boolean repeatDoubts(boolean fewNeighbours) {
    boolean open = false;
    for (int i = 0; i < size(); i++) {
      Member member = at(i);
      if (member.state() == State.DOUBTED
          && member.inScope
          && (fewNeighbours || member.setbacks().count() > 0)
          && member.nanosInState(node.nowNanos()) < 3 * Parameters.DOUBT_ROUND_TRIP_NANOS) {
        markUrgent(member);
        open = true;
      }
    }
    return open;
  }

  /** The adverts for an update: all of them, or the urgent ones. */
  List<Advert> takeAdverts(boolean full, GroupBits covered) {
    // All are left out or none: else a member could follow a leader that never hears of it.
    boolean needed = false;
    for (int i = 0; i < size() && !needed; i++) {
      needed = isPassedOn(at(i)) && !covered.hasAll(at(i).groupsSeen());
    }
    List<Advert> adverts = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      Member member = at(i);
      if (isPassedOn(member) && (full || member.urgent)) {
        member.advertised =
            new Advert(
                member.claim,
                member.routes.distance(),
                member.sharedTier(),
                member.routes.detour(),
                member.state() != State.CURRENT);
        if (needed || member.groupsSeen().isEmpty()) {
          adverts.add(member.advertised);
        }
      }
      member.urgent = false;
    }
    hasUrgentNews = false;
    return adverts;
  }

  private boolean isPassedOn(Member member) {
    return member.inScope || node.nowNanos() < member.advertiseUntilNanos;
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

  /** A member that was cut off may have counted so far ahead that its version seems an old one. */
  private static boolean supersedes(Claim claim, Member member) {
    return member.state() == State.EXPIRED
        ? !claim.echoes(member.claim)
        : claim.isNewerThan(member.claim);
  }

  private Member renew(Member member, Claim claim) {
    Claim old = member.claim;
    boolean answer = member.state() == State.EXPIRED || claim.answers(old);
    boolean leftOurSquare = commonTier(claim) < commonTier(old);
    // Nodes further out see the groups of larger pieces, and learn of them through this one.
    int firstTier = claim.scopeTier() == Claim.NO_SCOPE ? old.scopeTier() : claim.scopeTier();
    boolean otherGroups =
        claim.hasLeft() != old.hasLeft()
            || claim.groups().differs(old.groups(), firstTier + 1, member.sharedTier() + 1);
    if (member.inScope && (answer || leftOurSquare || otherGroups)) {

      markUrgent(member);
    }
    State next = member.state();
    if (next != State.CURRENT && (answer || !member.inScope)) {
      // The old distances may be echoes of a lost path. The answer brings true ones.
      member.routes.offers.clear();
      member.setbacks().clear();
      next = State.CURRENT;
    }
    int unmoved = claim.place().commonTier(old.place(), node.area());
    if (unmoved < old.place().smallestTier(node.area())) {
      member.routes.offers.limitSharedTiers(unmoved);
    }
    member.claim = claim;
    member.enter(next, node.nowNanos());
    member.refresh(node.nowNanos());
    return member;
  }

  /** A doubt travels at once through the claim's scope, until it meets an answer. */
  private void doubt(Member member) {
    if (member.state() == State.CURRENT) {
      version++;
      member.enter(State.DOUBTED, node.nowNanos());
      if (member.inScope) {
        node.count(MembershipCounter.CLAIMS_DOUBTED);
        markUrgent(member);
      }
    }
  }

  private void reviewOffer(Member member, Adjacency from) {
    version++;
    if (member.routes.dependsOn(from)) {
      review(member);
    }
  }

  private void review(Member member) {
    long now = node.nowNanos();
    version++;
    boolean wasInScope = member.inScope;
    boolean expired = member.state() == State.EXPIRED;
    member.routes.select(member.claim.scopeTier(), commonTier(member.claim));
    member.inScope =
        !expired
            && member.sharedTier() >= member.claim.scopeTier()
            && (wasInScope || member.routes.isReachable());
    member.followScope(now, pace.nanos(Parameters.OVERLAP_INTERVALS));
    if (wasInScope && !member.inScope) {
      member.advertiseUntilNanos = expired ? 0 : now + pace.nanos(Parameters.FAREWELL_INTERVALS);
    }
    if (member.inScope && (!wasInScope || isNews(member))) {

      markUrgent(member);
    }
  }

  private boolean isCrowd(int sharedTier, int groupBit) {
    int count = 0;
    for (int i = 0; size() >= Parameters.CROWD && i < size(); i++) {
      Member member = at(i);
      boolean here = member.inScope && member.sharedTier() == sharedTier;
      count += here && member.claim.groups().own().has(groupBit) ? 1 : 0;
    }
    return count >= Parameters.CROWD;
  }

  /**
   * Those inside a narrowed scope must know of it before those outside stop serving the member, and
   * those who were told that there is no route must know that there is one again.
   */
  private static boolean isNews(Member member) {
    Advert told = member.advertised;
    return told == null
        || member.claim.scopeTier() != told.claim().scopeTier()
        || (member.routes.isReachable() && !told.isOffer());
  }

  private void markUrgent(Member member) {
    member.urgent = true;
    hasUrgentNews = true;
  }

  private int commonTier(Claim claim) {
    return place.commonTier(claim.place(), node.area());
  }
}
