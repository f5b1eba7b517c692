package spbm.routing.protocols.spbm;

import java.util.ArrayList;
import spbm.routing.membership.Peer;
import spbm.routing.membership.Targets;

/** Where one packet goes from this node: a next hop for each destination that has one. Reusable. */
final class Plan {
  /** Each with the budget that it has here, before the next hop's cost is taken off. */
  final Targets routed = new Targets();

  final Targets stranded = new Targets();

  /** The next hop of each routed destination. */
  final ArrayList<Peer> hopOf = new ArrayList<>();

  /** The distinct next hops. */
  final ArrayList<Peer> hops = new ArrayList<>();

  boolean crowded;

  Plan clear() {
    routed.clear();
    stranded.clear();
    hopOf.clear();
    hops.clear();
    crowded = false;
    return this;
  }

  void assign(int member, int tier, int budget, Peer hop) {
    routed.add(member, tier, budget);
    if (hopOf.size() < routed.size()) {
      hopOf.add(hop);
      if (!hops.contains(hop)) {
        hops.add(hop);
      }
    }
  }

  /** Adds another plan's destinations that go through one hop. */
  void copyBranch(Plan other, Peer hop) {
    for (int i = 0; i < other.routed.size(); i++) {
      if (other.hopOf.get(i) == hop) {
        assign(other.routed.member(i), other.routed.tier(i), other.routed.budget(i), hop);
      }
    }
  }

  boolean isEmpty() {
    return hops.isEmpty() && stranded.size() == 0 && !crowded;
  }
}
