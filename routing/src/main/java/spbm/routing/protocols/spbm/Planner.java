package spbm.routing.protocols.spbm;

import java.util.ArrayList;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.neighbours.Airtime;
import spbm.routing.node.Node;

/**
 * Chooses the frames that take a packet to its goals for the least expected airtime.
 *
 * <p>A neighbour costs a unicast or, if this node broadcasts anyway, the repair that it needs when
 * it misses that. It then reaches its goals by unicasts, or pays for a broadcast of its own. This
 * is facility location: start with every neighbour broadcasting, and drop one for as long as that
 * saves air. Call {@link #begin}, add goals and their candidates, and then {@link #solve}.
 */
final class Planner {
  private static final float NEVER = 1e12f;

  private enum Role {
    UNUSED,
    RECEIVES,
    BROADCASTS
  }

  private final Node node;
  private final ArrayList<Goal> goals = new ArrayList<>();
  private final ArrayList<Candidate> candidates = new ArrayList<>();
  private int goalCount;
  private int candidateCount;
  private int bytes;

  /** One neighbour while the plan is made. */
  private static final class Candidate {
    Adjacency neighbour;
    float unicast;
    float miss;
    float broadcast;
    int offers;
    Role role = Role.UNUSED;
    float reach;

    /** What its goals would lose if it were dropped, or if it did not broadcast. */
    float lossIfUnused;

    float lossIfSilent;

    Candidate(Adjacency neighbour) {
      this.neighbour = neighbour;
    }

    float cost(Goal goal, int index) {
      return role == Role.UNUSED
          ? reach + goal.alone[index]
          : role == Role.BROADCASTS ? goal.shared[index] : goal.alone[index];
    }

    float fixedCost() {
      return role == Role.UNUSED ? 0 : reach + (role == Role.BROADCASTS ? broadcast : 0);
    }
  }

  Planner(Node node) {
    this.node = node;
  }

  void begin(int packetBytes) {
    bytes = packetBytes;
    goalCount = 0;
    candidateCount = 0;
  }

  Goal addGoal(int member, int tier) {
    if (goalCount == goals.size()) {
      goals.add(new Goal());
    }
    Goal goal = goals.get(goalCount++);
    goal.member = member;
    goal.tier = tier;
    goal.count = 0;
    return goal;
  }

  /** Lets a neighbour take a goal. */
  void offer(Goal goal, Adjacency neighbour, float aloneMicros, float sharedMicros, int budget) {
    int index = enlist(neighbour);
    Candidate candidate = candidates.get(index);
    candidate.offers++;
    goal.offer(index, aloneMicros, sharedMicros, budget, aloneMicros + candidate.unicast / 2);
  }

  /** Adds the hops to a plan. Goals without a candidate are left out. */
  void solve(Plan plan) {
    int broadcastLinks = 0;
    float least = choose(0);
    for (int link = 0; goalCount > 1 && link < node.linkCount(); link++) {
      float cost = choose(broadcastLinks | 1 << link);
      if (cost < least) {
        least = cost;
        broadcastLinks |= 1 << link;
      }
    }
    if (goalCount > 1 && broadcastLinks >> node.linkCount() - 1 == 0) {
      // The roles are those of the last try, which lost.
      choose(broadcastLinks);
    }
    for (int g = 0; g < goalCount; g++) {
      Goal goal = goals.get(g);
      if (goal.count > 0) {
        int best = best(goal);
        Candidate candidate = candidates.get(goal.neighbours[best]);
        Plan.Hop hop = plan.hopTo(candidate.neighbour, candidate.reach < candidate.unicast);
        hop.targets.add(goal.member, goal.tier, goal.budgets[best]);
      }
    }
    plan.price(node, bytes);
  }

  /** The index of a neighbour among the candidates. */
  private int enlist(Adjacency neighbour) {
    for (int n = 0; n < candidateCount; n++) {
      if (candidates.get(n).neighbour == neighbour) {
        return n;
      }
    }
    if (candidateCount == candidates.size()) {
      candidates.add(new Candidate(neighbour));
    }
    Candidate candidate = candidates.get(candidateCount);
    candidate.neighbour = neighbour;
    candidate.unicast = neighbour.unicastMicros(bytes);
    // The first release cannot ask for what it missed.
    candidate.miss = neighbour.isReleased() ? NEVER : neighbour.missMicros(bytes);
    candidate.broadcast = neighbour.broadcastMicros(bytes);
    candidate.offers = 0;
    return candidateCount++;
  }

  /** Gives each neighbour its role if this node broadcasts on those links, and the total cost. */
  private float choose(int broadcastLinks) {
    for (int n = 0; n < candidateCount; n++) {
      Candidate candidate = candidates.get(n);
      boolean hears = (broadcastLinks >> candidate.neighbour.link() & 1) != 0;
      candidate.reach = hears ? Math.min(candidate.miss, candidate.unicast) : candidate.unicast;
      candidate.role = Role.BROADCASTS;
    }
    float total = weigh();
    while (dropOne()) {
      total = weigh();
    }
    for (int n = 0; n < candidateCount; n++) {
      total += candidates.get(n).fixedCost();
    }
    return total + Airtime.broadcastMicros(node, broadcastLinks, bytes);
  }

  /** Works out what each neighbour is worth to the goals, and gives the sum of their costs. */
  private float weigh() {
    for (int n = 0; n < candidateCount; n++) {
      candidates.get(n).lossIfUnused = 0;
      candidates.get(n).lossIfSilent = 0;
    }
    float total = 0;
    for (int g = 0; g < goalCount; g++) {
      Goal goal = goals.get(g);
      if (goal.count > 0) {
        int best = best(goal);
        float next = NEVER;
        for (int i = 0; i < goal.count; i++) {
          next = i == best ? next : Math.min(next, cost(goal, i));
        }
        float cost = cost(goal, best);
        Candidate taker = candidates.get(goal.neighbours[best]);
        taker.lossIfUnused += Math.min(next, taker.reach + goal.alone[best]) - cost;
        taker.lossIfSilent += Math.min(next, goal.alone[best]) - cost;
        total += cost;
      }
    }
    return total;
  }

  /** Of the savings, those of neighbours that offer little go first, so that hubs remain. */
  private boolean dropOne() {
    Candidate victim = null;
    Role role = Role.UNUSED;
    float most = 0;
    for (int n = 0; n < candidateCount; n++) {
      Candidate each = candidates.get(n);
      float ifUnused = each.fixedCost() - each.lossIfUnused;
      float ifSilent = each.role == Role.BROADCASTS ? each.broadcast - each.lossIfSilent : 0;
      float saving = Math.max(ifUnused, ifSilent) / (1 + each.offers);
      if (each.role != Role.UNUSED && saving > most) {
        most = saving;
        victim = each;
        role = ifSilent >= ifUnused ? Role.RECEIVES : Role.UNUSED;
      }
    }
    if (victim != null) {
      victim.role = role;
    }
    return victim != null;
  }

  private int best(Goal goal) {
    int best = 0;
    for (int i = 1; i < goal.count; i++) {
      best = cost(goal, i) < cost(goal, best) ? i : best;
    }
    return best;
  }

  private float cost(Goal goal, int index) {
    return candidates.get(goal.neighbours[index]).cost(goal, index);
  }
}
