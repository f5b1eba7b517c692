package spbm.routing.protocols.spbm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spbm.routing.geo.Position;
import spbm.routing.membership.Member;
import spbm.routing.membership.Membership;
import spbm.routing.membership.Peer;
import spbm.routing.membership.Targets;
import spbm.routing.node.Node;
import spbm.routing.wire.NodeId;

/**
 * Splits a packet's destinations among the neighbours so that the whole tree needs few frames.
 *
 * <p>Distances decide which neighbours may carry a destination: only one whose own distance fits
 * the destination's remaining budget. That alone makes the packet arrive. Positions choose among
 * those: destinations that lie near each other share a next hop for as long as that pays.
 */
final class Planner {
  /** Extra distance that a destination may travel in order to share frames with others. */
  private static final int SHARING_SLACK = 2;

  /** Extra distance kept for when the neighbours' distances turn out to be stale. */
  private static final int RESERVE = 3;

  /** The share of the radio range that one hop covers, on average. */
  private static final float HOP_SHARE = 0.8f;

  /** How far an estimate trusts positions rather than advertised distances. */
  private static final float GEOMETRY_WEIGHT = 0.4f;

  /** The share of a destination's frames that it does not have in common with a fellow. */
  private static final float UNSHARED = 0.6f;

  /** One more next hop costs its answer, as a share of a data frame. */
  private static final float ANSWER_COST = 0.3f;

  private static final float NEVER = 1e6f;

  private final Node node;
  private final Membership membership;
  private final ArrayList<Goal> goals = new ArrayList<>();
  private final ArrayList<Goal> branch = new ArrayList<>();
  private final ArrayList<Peer> relays = new ArrayList<>();
  private int goalCount;

  /** One destination while it is being planned. */
  private static final class Goal {
    /** For each neighbour that may carry it, the frames that it would need from there. */
    final ArrayList<Peer> candidates = new ArrayList<>();

    float[] estimates = new float[8];
    int index;
    int budget;
    long position;
    @Nullable Peer hop;

    /** The cheapest way found so far to attach it to the tree, and through which neighbour. */
    float price;

    @Nullable Peer via;

    void add(Peer peer, float estimate) {
      if (candidates.size() == estimates.length) {
        estimates = Arrays.copyOf(estimates, 2 * estimates.length);
      }
      estimates[candidates.size()] = estimate;
      candidates.add(peer);
    }

    float estimateFrom(Peer peer) {
      int at = candidates.indexOf(peer);
      return at < 0 ? NEVER : estimates[at];
    }

    void offer(float newPrice, Peer peer) {
      if (newPrice < price) {
        price = newPrice;
        via = peer;
      }
    }
  }

  Planner(Node node, Membership membership) {
    this.node = node;
    this.membership = membership;
  }

  static int budgetFor(int distance) {
    return Math.min(Targets.FRESH - 1, distance + SHARING_SLACK + RESERVE);
  }

  /** {@code from} is the neighbour that the packet came from, or none. */
  void plan(Targets targets, long from, Plan out) {
    out.clear().crowded = targets.crowded();
    goalCount = 0;
    for (int i = 0; i < targets.size(); i++) {
      Member member = membership.member(targets.member(i));
      if (member == null
          || membership.isLost(member)
          || !addGoal(member, i, targets.budget(i), from)) {
        out.stranded.add(targets, i);
      }
    }
    growTree();
    improveRelays();
    for (int i = 0; i < goalCount; i++) {
      Goal goal = goals.get(i);
      out.assign(
          targets.member(goal.index),
          targets.tier(goal.index),
          goal.budget,
          Objects.requireNonNull(goal.hop));
    }
  }

  private boolean addGoal(Member member, int index, int givenBudget, long from) {
    if (goalCount == goals.size()) {
      goals.add(new Goal());
    }
    Goal goal = goals.get(goalCount);
    goal.candidates.clear();
    goal.index = index;
    goal.hop = null;
    goal.price = NEVER;
    goal.position = member.place().positionIn(node.area());
    boolean fresh = givenBudget == Targets.FRESH;
    goal.budget = fresh ? budgetFor(member.distance()) : givenBudget;
    // Only a destination that was refined here may go back the way the packet came.
    long excluded = fresh ? NodeId.NONE : from;
    int shortest = Integer.MAX_VALUE;
    for (int i = 0; i < member.offerCount(); i++) {
      shortest = Math.min(shortest, distanceThrough(member, member.offerAt(i), excluded));
    }
    if (shortest > goal.budget) {
      return false;
    }
    int allowed = Math.max(shortest, Math.min(shortest + 1, goal.budget - RESERVE));
    for (int i = 0; i < member.offerCount(); i++) {
      Member.Offer offer = member.offerAt(i);
      int distance = distanceThrough(member, offer, excluded);
      if (distance <= allowed) {
        goal.add(offer.peer(), estimate(offer, goal));
      }
      // A destination that travels alone always gets closer.
      if (distance == shortest) {
        goal.offer(opening(offer.peer()) + estimate(offer, goal), offer.peer());
      }
    }
    goalCount++;
    return true;
  }

  private static int distanceThrough(Member member, Member.Offer offer, long excluded) {
    Peer peer = offer.peer();
    return member.isOpen(offer) && peer.id() != excluded
        ? offer.distance() + peer.cost()
        : Integer.MAX_VALUE;
  }

  private float estimate(Member.Offer offer, Goal goal) {
    float byGeometry = framesBetween(offer.peer().position(), goal.position) + 0.5f;
    if (offer.distance() == 0 || byGeometry >= NEVER) {
      return offer.distance();
    }
    // Wrong positions and voids must not outvote the distance by more than a hop.
    return offer.distance()
        + GEOMETRY_WEIGHT * Math.max(-2, Math.min(2, byGeometry - offer.distance()));
  }

  /** What it costs to use one more neighbour at all. */
  private static float opening(Peer peer) {
    return ANSWER_COST + peer.cost() - 1;
  }

  /**
   * Prim's algorithm: the cheapest destination joins the tree, and offers its branch to the rest.
   */
  private void growTree() {
    relays.clear();
    for (int round = 0; round < goalCount; round++) {
      Goal next = null;
      for (int i = 0; i < goalCount; i++) {
        Goal goal = goals.get(i);
        next = goal.hop == null && (next == null || goal.price < next.price) ? goal : next;
      }
      Peer hop = Objects.requireNonNull(Objects.requireNonNull(next).via);
      next.hop = hop;
      if (!relays.contains(hop)) {
        relays.add(hop);
      }
      for (int i = 0; i < goalCount; i++) {
        Goal goal = goals.get(i);
        float fromHop = goal.hop == null ? goal.estimateFrom(hop) : NEVER;
        if (fromHop < NEVER) {
          goal.offer(joining(goal, next, hop), hop);
        }
      }
    }
  }

  /** The frames that a destination adds to a branch which already serves another. */
  private float joining(Goal goal, Goal served, Peer hop) {
    float own = goal.estimateFrom(hop);
    float other = served.estimateFrom(hop);
    if (other == 0) {
      return own;
    }
    // The hop transmits anyway, and a fork part of the way saves the common stretch.
    float between = framesBetween(goal.position, served.position);
    return Math.max(
        0, Math.min(own - 1, Math.max(own - other, (between + own - other) * UNSHARED)));
  }

  /** A branch's first destination chose its hop alone; another may suit the whole branch better. */
  private void improveRelays() {
    for (int r = 0; r < relays.size(); r++) {
      branch.clear();
      for (int i = 0; i < goalCount; i++) {
        if (goals.get(i).hop == relays.get(r)) {
          branch.add(goals.get(i));
        }
      }
      Peer best = relays.get(r);
      float bestCost = branch.size() > 1 ? branchCost(best) : 0;
      for (int c = 0; bestCost > 0 && c < branch.get(0).candidates.size(); c++) {
        Peer candidate = branch.get(0).candidates.get(c);
        float cost = branchCost(candidate);
        if (cost < bestCost) {
          best = candidate;
          bestCost = cost;
        }
      }
      for (int i = 0; i < branch.size(); i++) {
        branch.get(i).hop = best;
      }
    }
  }

  private float branchCost(Peer hop) {
    float sum = 0;
    float furthest = 0;
    for (int i = 0; i < branch.size(); i++) {
      float estimate = branch.get(i).estimateFrom(hop);
      sum += Math.max(0, estimate - 1);
      furthest = Math.max(furthest, estimate);
    }
    return opening(hop) + furthest + UNSHARED * sum;
  }

  private float framesBetween(long a, long b) {
    if (a == Position.NONE || b == Position.NONE) {
      return NEVER;
    }
    return (float) (node.area().distanceMetres(a, b) / (HOP_SHARE * node.area().rangeMetres()));
  }
}
