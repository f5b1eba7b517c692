package spbm.lab.rivals;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RelaySetsTest {
  /** Greed alone would start with 1, which covers most, and then need 2 and 3 as well. */
  @Test
  void theOnlyWaysArePickedFirst() {
    String links = "0-1 0-2 0-3 1-4 1-5 1-6 1-7 2-4 2-5 2-8 3-6 3-7 3-9";
    assertThat(RelaySets.multipointRelays(0, viewOf(0, links))).containsOnly(2, 3);
  }

  @Test
  void thenTheNeighbourThatCoversMost() {
    String links = "0-1 0-2 0-3 1-4 1-5 2-4 3-5";
    assertThat(RelaySets.multipointRelays(0, viewOf(0, links))).containsOnly(1);
  }

  @Test
  void aLeafIsNeverEssential() {
    assertThat(RelaySets.isEssential(9, viewOf(9, "9-1"))).isFalse();
  }

  @Test
  void degreeOutranksAddress() {
    String links = "1-2 1-3 2-3 1-4";
    assertThat(RelaySets.isEssential(1, viewOf(1, links))).isTrue();
    assertThat(RelaySets.isEssential(3, viewOf(3, links))).isFalse();
  }

  /** In a ring of four, 2's neighbours are also joined through the node two hops off. */
  @Test
  void aWayRoundCountsOnlyIfItOutranksTheNode() {
    assertThat(RelaySets.isEssential(2, viewOf(2, "2-3 2-4 3-5 4-5"))).isFalse();
    assertThat(RelaySets.isEssential(2, viewOf(2, "2-3 2-4 3-1 4-1"))).isTrue();
  }

  /** What hellos would tell a node of a graph. */
  private static Map<Integer, Map<Integer, Integer>> viewOf(int self, String links) {
    Map<Integer, Set<Integer>> graph = new HashMap<>();
    for (String link : links.split(" ", -1)) {
      int one = link.charAt(0) - '0';
      int other = link.charAt(2) - '0';
      graph.computeIfAbsent(one, unused -> new HashSet<>()).add(other);
      graph.computeIfAbsent(other, unused -> new HashSet<>()).add(one);
    }
    Map<Integer, Map<Integer, Integer>> view = new HashMap<>();
    for (int near : graph.get(self)) {
      Map<Integer, Integer> degrees = new HashMap<>();
      graph.get(near).forEach(far -> degrees.put(far, graph.get(far).size()));
      view.put(near, degrees);
    }
    return view;
  }
}
