package spbm.routing.survey;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import spbm.routing.wire.NodeId;

/**
 * The neighbours through which a node's answers can reach the asker. The cheapest is used until it
 * fails. One that is no nearer to the asker comes later, and a child last: a region whose way in
 * works only one way is thus turned round, hop by hop, towards another.
 */
final class Parents {
  private static final int TRIES_PER_TURN = 2;

  /** The turns that the nearer neighbours get before any other has its first. */
  private static final int HEAD_START = 2;

  /** More failures in a row would only spend air that the asker never hears of. */
  private static final int MAX_FAILURES = 12;

  private final Map<Long, Way> ways = new LinkedHashMap<>();
  private long used = NodeId.NONE;

  private static final class Way {
    final long address;
    int theirCost;
    int cost;
    int failures;
    boolean child;

    Way(long address) {
      this.address = address;
    }

    int turn(int ownCost) {
      int late = child ? HEAD_START + 1 : theirCost < ownCost ? 0 : HEAD_START;
      return late + failures / TRIES_PER_TURN;
    }
  }

  /** The costs are the neighbour's to the asker, and this node's through it. */
  void offer(long address, int theirCost, int cost) {
    Way way = ways.computeIfAbsent(address, Way::new);
    way.theirCost = theirCost;
    way.cost = cost;
    way.failures = 0;
    way.child = false;
  }

  /**
   * That neighbour sends answers this way. True if it was the parent: it has then found no way on,
   * and hands back what it got.
   */
  boolean onAnswers(long from) {
    Way way = ways.get(from);
    if (way == null || way.cost == 0) {
      return false;
    }
    way.child = true;
    if (from == used) {
      way.failures = MAX_FAILURES;
    }
    return from == used;
  }

  /** Tells how the last try ended. */
  void onTry(boolean received) {
    Way way = ways.get(used);
    if (way != null && way.failures < MAX_FAILURES) {
      way.failures = received ? 0 : way.failures + 1;
    }
  }

  /** The link address for the next try; {@code NodeId.NONE} if no way is left. */
  long choose(int ownCost) {
    Optional<Way> best =
        ways.values().stream()
            .filter(way -> way.failures < MAX_FAILURES)
            .min(
                Comparator.comparingInt((Way way) -> way.turn(ownCost))
                    .thenComparingInt(way -> way.cost));
    used = best.isPresent() ? best.get().address : NodeId.NONE;
    return used;
  }
}
