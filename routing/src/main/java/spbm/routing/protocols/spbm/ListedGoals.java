package spbm.routing.protocols.spbm;

import org.jspecify.annotations.Nullable;
import spbm.routing.distance.Budget;
import spbm.routing.distance.Offers;
import spbm.routing.distance.Routes;
import spbm.routing.membership.Member;
import spbm.routing.membership.Membership;
import spbm.routing.membership.Targets;
import spbm.routing.neighbours.Adjacencies;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.parameters.Parameters;

/** Makes goals of listed destinations. Distances say which neighbours may carry each. */
final class ListedGoals {
  private final Membership membership;
  private final Adjacencies neighbours;
  private final Planner planner;

  ListedGoals(Membership membership, Adjacencies neighbours, Planner planner) {
    this.membership = membership;
    this.neighbours = neighbours;
    this.planner = planner;
  }

  /** {@code from} is the neighbour that the packet came from, if it may not go back there. */
  void plan(Targets targets, @Nullable Adjacency from, int bytes, Plan out) {
    planner.begin(bytes);
    for (int i = 0; i < targets.size(); i++) {
      Member member = membership.member(targets.member(i));
      if (member == null || membership.isLost(member) || !add(targets, i, member, from, bytes)) {
        out.stranded.add(targets, i);
      }
    }
    planner.solve(out);
  }

  private boolean add(
      Targets targets, int index, Member member, @Nullable Adjacency from, int bytes) {
    Routes routes = member.routes();
    Offers offers = routes.offers;
    boolean fresh = targets.budget(index) == Budget.FRESH;
    // When a fast radio's route breaks, the budget must still pay for a hop on the slow one.
    int reserve = Math.max(Parameters.BUDGET_RESERVE, neighbours.coarsestCost());
    int budget = fresh ? Budget.forDistance(routes.distance(), reserve) : targets.budget(index);
    // Only a destination that was refined here may go back the way the packet came.
    int excluded = fresh || from == null ? -1 : from.tag();
    int shortest = Routes.UNREACHABLE;
    for (int i = 0; i < offers.size(); i++) {
      if (isOpen(routes, i, excluded) && Budget.isFeasible(offers, i, budget)) {
        shortest = Math.min(shortest, offers.total(i));
      }
    }
    if (shortest == Routes.UNREACHABLE) {
      return false;
    }
    // A longer route is worth a look only to share frames, and while the reserve stays whole.
    int longest = targets.size() > 1 && budget - reserve > shortest ? shortest + 1 : shortest;
    Goal goal = planner.addGoal(targets.member(index), targets.tier(index));
    float unit = neighbours.unitMicros(bytes);
    for (int i = 0; i < offers.size(); i++) {
      if (offers.total(i) <= longest && isOpen(routes, i, excluded)) {
        float alone = offers.distance(i) * unit;
        float shared = Math.max(0, alone - unit) * Parameters.UNSHARED;
        planner.offer(goal, offers.neighbour(i), alone, shared, Budget.after(offers, i, budget));
      }
    }
    return true;
  }

  private static boolean isOpen(Routes routes, int offer, int excludedTag) {
    return routes.isOpen(offer) && routes.offers.neighbour(offer).tag() != excludedTag;
  }
}
