package spbm.routing.neighbours;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import spbm.routing.parameters.Parameters;
import spbm.routing.testing.TestNode;

/** Nodes at random places exchange hellos, and the links that they choose are put together. */
class SpanningTreeTest {
  private static final int[] RATES_KBIT = {6000, 12_000, 24_000, 54_000};
  private static final int SEEDS = 100;
  private static final int ROUNDS = 20;

  @Test
  void whereAllHearEachOtherItIsATree() {
    for (int seed = 1; seed <= SEEDS; seed++) {
      BitSet[] tree = new Graph(seed, 0.1).treeAfter(ROUNDS);
      assertThat(isConnected(tree)).as("connected, seed %d", seed).isTrue();
      assertThat(Arrays.stream(tree).mapToInt(BitSet::cardinality).sum())
          .as("ends of links, seed %d", seed)
          .isEqualTo(2 * (tree.length - 1));
    }
  }

  /** Hellos show a node every cycle of up to four links that it is on, and no longer one. */
  @Test
  void itComesToRestReachesEveryNodeAndHasNoCycleThatANodeCanSee() {

    for (int seed = 1; seed <= SEEDS; seed++) {
      Graph graph = new Graph(seed, 1);
      BitSet[] tree = graph.treeAfter(ROUNDS);
      assertThat(graph.treeAfter(1)).as("a round later, seed %d", seed).isEqualTo(tree);
      assertThat(isConnected(tree)).as("connected, seed %d", seed).isTrue();
      for (int a = 0; a < tree.length; a++) {
        for (int b : tree[a].stream().toArray()) {
          String link = "the link from %d to %d, seed %d".formatted(a, b, seed);
          assertThat(tree[b].get(a)).as("the other end has %s", link).isTrue();
          assertThat(reached(tree, a, b, 3).get(b)).as("a short way round %s", link).isFalse();
        }
      }
    }
  }

  @Test
  void amongManyNeighboursHellosLeaveAnUnusedTreeOutAndTheFirstPacketStillFindsOne() {
    int dense = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
      Graph graph = new Graph(seed, 0.1);
      graph.covered = false;
      assertThat(isConnected(graph.treeAfter(ROUNDS))).as("connected, seed %d", seed).isTrue();
      if (graph.nodes.get(0).neighbours.size() > Parameters.FEW_NEIGHBOURS) {
        dense++;
        int[] reports = graph.announcers.get(0).hello(0, true).links().reports();
        assertThat(Arrays.stream(reports)).as("seed %d", seed).noneMatch(LinkReport::isInTree);
      }
    }
    assertThat(dense).isGreaterThan(SEEDS / 2);
  }

  private static boolean isConnected(BitSet[] tree) {
    return IntStream.range(0, tree.length)
        .allMatch(from -> reached(tree, from, -1, tree.length).cardinality() == tree.length);
  }

  /** The nodes within some hops of one, if its link to {@code avoided} is not taken. */
  private static BitSet reached(BitSet[] links, int from, int avoided, int hops) {
    BitSet reached = new BitSet();
    links[from].stream().filter(each -> each != avoided).forEach(reached::set);
    for (int hop = 1; hop < hops; hop++) {
      for (int each : reached.stream().filter(each -> each != from).toArray()) {
        reached.or(links[each]);
      }
    }
    return reached;
  }

  private static final class Graph {
    private final List<TestNode> nodes = new ArrayList<>();
    private final List<double[]> places = new ArrayList<>();
    private final List<Announcer> announcers = new ArrayList<>();
    private int round;
    private boolean covered = true;

    /** The range is 1, and each node stands within {@code step} of an earlier one. */
    Graph(long seed, double step) {
      SplittableRandom random = new SplittableRandom(seed);
      for (int count = random.nextInt(3, 25); nodes.size() < count; ) {
        double[] near =
            places.isEmpty() ? new double[2] : places.get(random.nextInt(places.size()));
        double angle = random.nextDouble(2 * Math.PI);
        double away = step * random.nextDouble(0.3, 0.99);
        places.add(
            new double[] {near[0] + away * Math.cos(angle), near[1] + away * Math.sin(angle)});
        TestNode added = new TestNode(random.nextLong(1L << 40));
        for (TestNode other : nodes) {
          int kbit = RATES_KBIT[random.nextInt(RATES_KBIT.length)];
          added.setRate(other.node.id(), kbit);
          other.setRate(added.node.id(), kbit);
        }
        nodes.add(added);
        announcers.add(new Announcer(added.node, added.neighbours));
      }
    }

    /** Each node's links, after each has sent that many more hellos. */
    BitSet[] treeAfter(int rounds) {
      for (int end = round + rounds; round < end; round++) {
        for (int a = 0; a < nodes.size(); a++) {
          if (covered) {
            nodes.get(a).neighbours.onCover();
          }
          announcers.get(a).review();
          Hello hello = announcers.get(a).hello(0, true);
          for (int b : inRangeOf(a)) {
            nodes.get(b).hear(nodes.get(a).node.id(), round, hello);
          }
        }
        nodes.forEach(each -> each.pass(TestNode.PACE.intervalNanos()));
      }
      BitSet[] tree = new BitSet[nodes.size()];
      for (int a = 0; a < tree.length; a++) {
        tree[a] = new BitSet();
        for (int b : inRangeOf(a)) {
          tree[a].set(b, includes(a, b));
        }
      }
      return tree;
    }

    private boolean includes(int a, int b) {
      Adjacencies neighbours = nodes.get(a).neighbours;
      return neighbours.tree().includes(neighbours.get(nodes.get(b).node.id()));
    }

    private int[] inRangeOf(int a) {
      double[] here = places.get(a);
      return IntStream.range(0, nodes.size())
          .filter(b -> b != a)
          .filter(b -> Math.hypot(here[0] - places.get(b)[0], here[1] - places.get(b)[1]) <= 1)
          .toArray();
    }
  }
}
