package spbm.routing.distance;

import spbm.routing.parameters.Parameters;

/**
 * The rule that ends every loop. Each destination of a packet carries a budget. It may take only a
 * route that fits the budget, and each hop spends its link's cost, which is at least 1. So the
 * budget falls strictly, whatever the tables say. This is Babel's feasibility condition, kept in
 * the packet and not in the nodes.
 */
public final class Budget {
  /** Stands for the budget of a destination that has not left its first node yet. */
  public static final int FRESH = 255;

  private Budget() {}

  /** What a destination at that distance starts with. */
  public static int forDistance(int distance, int reserve) {
    return Math.min(FRESH - 1, distance + Parameters.SHARING_SLACK + reserve);
  }

  public static boolean isFeasible(Offers offers, int index, int budget) {
    return offers.total(index) <= budget;
  }

  public static int after(Offers offers, int index, int budget) {
    return budget - (offers.total(index) - offers.distance(index));
  }
}
