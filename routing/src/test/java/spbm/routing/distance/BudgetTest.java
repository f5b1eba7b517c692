package spbm.routing.distance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.parameters.Parameters;
import spbm.routing.testing.TestNode;

/** A packet walks over random tables, and at each node takes any route that the rule allows. */
class BudgetTest {
  private static final int NODES = 12;
  private static final int MEMBER = 0;
  private static final int SEEDS = 300;

  private final TestNode self = new TestNode(1);
  private final int[] ratesKbit = {24_000, 9000, 6000, 1000};

  /** All links into one node have the same cost. */
  private final List<Adjacency> linkTo =
      IntStream.range(0, NODES).mapToObj(i -> self.neighbour(100 + i, ratesKbit[i % 4])).toList();

  @Test
  void everyWalkEndsWithinItsBudgetWhateverTheTablesSay() {
    int loops = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Routes[] tables = tables(random, random.ints(NODES, 0, 6).toArray());
      int budget = Budget.forDistance(random.nextInt(Routes.UNREACHABLE), 3);
      List<Integer> walk = walk(random, tables, budget);
      assertThat(budget).as("seed %d", seed).isLessThan(Budget.FRESH);
      assertThat(walk.stream().mapToInt(to -> linkTo.get(to).cost()).sum())
          .as("distance walked, seed %d", seed)
          .isLessThanOrEqualTo(budget);
      loops += Set.copyOf(walk).size() < walk.size() ? 1 : 0;
    }
    assertThat(loops).as("walks that the tables led in a circle").isGreaterThan(SEEDS / 10);
  }

  @Test
  void overTrueTablesEveryWalkArrives() {
    for (int seed = 1; seed <= SEEDS; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int[] distances = new int[NODES];
      Arrays.fill(distances, 1, NODES, Routes.UNREACHABLE);
      Routes[] tables = tables(new SplittableRandom(seed), distances);
      for (int round = 0; round < NODES; round++) {
        for (int at = 1; at < NODES; at++) {
          tables[at].select(0, 0);
          distances[at] = tables[at].distance();
        }
        tables = tables(new SplittableRandom(seed), distances);
      }
      int budget = distances[NODES - 1] + random.nextInt(6);
      assertThat(walk(random, tables, budget)).as("seed %d", seed).endsWith(MEMBER);
    }
  }

  @Test
  void twentyOfTheDearestLinksInARowAreStillAWay() {
    Adjacency dearest = self.neighbour(99, 100);
    assertThat(dearest.cost()).isEqualTo(Parameters.MAX_LINK_COST);
    int distance = 0;
    for (int hops = 1; hops <= 20; hops++) {
      Routes routes = new Routes();
      routes.offers.put(dearest, distance, 0, 0);
      routes.select(0, 0);
      assertThat(routes.isReachable()).as("%d hops", hops).isTrue();
      assertThat(Budget.after(routes.offers, 0, routes.distance())).isEqualTo(distance);
      assertThat(routes.distance()).isGreaterThan(distance);
      distance = routes.distance();
    }
  }

  /** Each node has links to the one before it and to a few others, which offer those distances. */
  private Routes[] tables(SplittableRandom random, int[] distances) {
    Routes[] tables = new Routes[NODES];
    for (int at = 0; at < NODES; at++) {
      tables[at] = new Routes();
      for (int to = 0; at != MEMBER && to < NODES; to++) {
        if (to == at - 1 || (to != at && random.nextInt(4) == 0)) {
          tables[at].offers.put(linkTo.get(to), distances[to], 0, 0);
        }
      }
    }
    return tables;
  }

  /** The nodes after the first. It is cut off where no budget could have lasted. */
  private List<Integer> walk(SplittableRandom random, Routes[] tables, int firstBudget) {
    List<Integer> walk = new ArrayList<>();
    int budget = firstBudget;
    for (int at = NODES - 1; walk.size() <= Budget.FRESH; walk.add(at)) {
      Offers offers = tables[at].offers;
      List<Integer> feasible = new ArrayList<>();
      for (int i = 0; i < offers.size(); i++) {
        if (Budget.isFeasible(offers, i, budget)) {
          feasible.add(i);
        }
      }
      if (feasible.isEmpty()) {
        break;
      }
      int taken = feasible.get(random.nextInt(feasible.size()));
      budget = Budget.after(offers, taken, budget);
      at = linkTo.indexOf(offers.neighbour(taken));
    }
    return walk;
  }
}
