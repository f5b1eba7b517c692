package spbm.lab.rivals;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * The two relay algorithms of RFC 6621. Both take what hellos tell a node: each two-way neighbour's
 * address, and under it the addresses and degrees of that one's two-way neighbours.
 */
final class RelaySets {
  private RelaySets() {}

  /** The neighbours that a node picks to reach all that are two hops off (appendix B). */
  static Set<Integer> multipointRelays(int self, Map<Integer, Map<Integer, Integer>> neighbours) {
    Map<Integer, Integer> ways = new HashMap<>();
    neighbours.values().forEach(far -> far.keySet().forEach(n -> ways.merge(n, 1, Integer::sum)));
    ways.remove(self);
    ways.keySet().removeAll(neighbours.keySet());

    Set<Integer> relays = new HashSet<>();
    Set<Integer> uncovered = new HashSet<>(ways.keySet());
    neighbours.forEach(
        (near, far) -> {
          if (far.keySet().stream().anyMatch(n -> ways.getOrDefault(n, 0) == 1)) {
            relays.add(near);
            uncovered.removeAll(far.keySet());
          }
        });
    Comparator<Map.Entry<Integer, Map<Integer, Integer>>> byGain =
        Comparator.comparingLong(
            near -> near.getValue().keySet().stream().filter(uncovered::contains).count());
    while (!uncovered.isEmpty()) {
      var best =
          Collections.max(
              neighbours.entrySet(),
              byGain.thenComparing(near -> rank(near.getKey(), near.getValue().size())));
      relays.add(best.getKey());
      uncovered.removeAll(best.getValue().keySet());
    }
    return relays;
  }

  /** Whether a node belongs to the essential connected dominating set (appendix A). */
  static boolean isEssential(int self, Map<Integer, Map<Integer, Integer>> neighbours) {
    if (neighbours.size() < 2) {
      return false;
    }
    Map<Integer, Long> ranks = new HashMap<>();
    neighbours.values().forEach(far -> far.forEach((n, degree) -> ranks.put(n, rank(n, degree))));
    neighbours.forEach((near, far) -> ranks.put(near, rank(near, far.size())));
    long ownRank = rank(self, neighbours.size());
    int highest = Collections.max(neighbours.keySet(), Comparator.comparing(ranks::get));

    Set<Integer> reached = new HashSet<>(Set.of(self, highest));
    ArrayDeque<Integer> frontier = new ArrayDeque<>(Set.of(highest));
    while (!frontier.isEmpty() && !reached.containsAll(neighbours.keySet())) {
      int via = frontier.remove();
      if (ranks.getOrDefault(via, 0L) > ownRank) {
        linksOf(via, neighbours).stream().filter(reached::add).forEach(frontier::add);
      }
    }
    return !reached.containsAll(neighbours.keySet());
  }

  /** Of a node two hops off, only its links to neighbours are known. */
  private static Set<Integer> linksOf(int node, Map<Integer, Map<Integer, Integer>> neighbours) {
    Map<Integer, Integer> told = neighbours.get(node);
    if (told != null) {
      return told.keySet();
    }
    Set<Integer> links = new HashSet<>();
    neighbours.forEach(
        (near, far) -> {
          if (far.containsKey(node)) {
            links.add(near);
          }
        });
    return links;
  }

  private static long rank(int address, int degree) {
    return (long) degree << Integer.SIZE | Integer.toUnsignedLong(address);
  }
}
