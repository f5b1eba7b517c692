package spbm.routing.survey;

import java.util.LinkedHashMap;
import java.util.Map;
import spbm.routing.wire.NodeId;

/**
 * The neighbours through which a node's answers can reach the asker, and what each way costs.
 *
 * <p>Answers cannot go in circles, by Babel's rule: a parent must have told a lower cost than this
 * node has, in the same round. So within a round the cost that a node tells only falls. What it has
 * learned from lost parcels shows in the next one, and others then go round the bad link.
 */
final class Parents {
  static final int MAX_COST = 0xffff;

  private static final int UNTOLD = MAX_COST + 1;

  private final Map<Long, Way> ways = new LinkedHashMap<>();
  private int told = UNTOLD;

  private static final class Way {
    int theirCost = UNTOLD;
    double hopCost;
    double penalty;

    double cost() {
      return theirCost + 1 + hopCost + penalty;
    }
  }

  void beginRound() {
    told = UNTOLD;
    ways.values().forEach(way -> way.theirCost = UNTOLD);
  }

  /** The costs are the neighbour's to the asker, and that of the hop to the neighbour. */
  void offer(long address, int theirCost, double hopCost) {
    Way way = ways.computeIfAbsent(address, unused -> new Way());
    way.theirCost = Math.min(way.theirCost, theirCost);
    way.hopCost = hopCost;
  }

  /** How many neighbours have told their cost in this round. */
  long offers() {
    return ways.values().stream().filter(way -> way.theirCost != UNTOLD).count();
  }

  boolean hasOffered(long address) {
    Way way = ways.get(address);
    return way != null && way.theirCost != UNTOLD;
  }

  boolean hasTold() {
    return told != UNTOLD;
  }

  /** Whether the best way is much cheaper than this node has told. */
  boolean hasNews() {
    return 4 * cost() < 3 * told || !hasTold();
  }

  /** The cost to tell neighbours. */
  int tell() {
    told = Math.min(told, cost());
    return told;
  }

  void onLost(long address, double wastedCost) {
    Way way = ways.get(address);
    if (way != null) {
      way.penalty += wastedCost;
    }
  }

  void onReceived(long address) {
    Way way = ways.get(address);
    if (way != null) {
      way.penalty /= 2;
    }
  }

  /** The link address of the cheapest parent; {@code NodeId.NONE} if there is none. */
  long best() {
    long best = NodeId.NONE;
    double least = Double.POSITIVE_INFINITY;
    for (Map.Entry<Long, Way> each : ways.entrySet()) {
      if (each.getValue().theirCost < told && each.getValue().cost() < least) {
        best = each.getKey();
        least = each.getValue().cost();
      }
    }
    return best;
  }

  private int cost() {
    Way way = ways.get(best());
    return way == null ? MAX_COST : (int) Math.min(MAX_COST, way.cost());
  }
}
