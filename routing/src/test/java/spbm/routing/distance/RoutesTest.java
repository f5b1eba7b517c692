package spbm.routing.distance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.parameters.Parameters;
import spbm.routing.testing.TestNode;

class RoutesTest {
  private static final int WHOLE_MESH = 0;
  private static final int SQUARE = 3;

  private final TestNode self = new TestNode(1);
  private final Adjacency fast = self.neighbour(2, 24_000);
  private final Adjacency other = self.neighbour(3, 24_000);
  private final Adjacency slow = self.neighbour(4, 6000);
  private final Routes routes = new Routes();

  @Test
  void theDistanceIsTheLeastAirtimeOverLinksThatWork() {
    routes.offers.put(slow, 0, WHOLE_MESH, 0);
    routes.offers.put(fast, 1, WHOLE_MESH, 0);
    routes.select(WHOLE_MESH, WHOLE_MESH);
    assertThat(routes.distance()).isEqualTo(2).isLessThan(slow.cost());
    self.breakLink(fast);
    routes.select(WHOLE_MESH, WHOLE_MESH);
    assertThat(routes.distance()).isEqualTo(slow.cost());
    assertThat(routes.isOpen(routes.offers.indexOf(fast))).isFalse();
    self.breakLink(slow);
    routes.select(WHOLE_MESH, WHOLE_MESH);
    assertThat(routes.isReachable()).isFalse();
  }

  @Test
  void aRepeatedOfferIsNoNewsAndOnlyItsOwnNeighbourWithdrawsIt() {
    assertThat(routes.offers.put(fast, 1, WHOLE_MESH, 0)).isTrue();
    assertThat(routes.offers.put(fast, 2, WHOLE_MESH, 0)).isTrue();
    assertThat(routes.offers.put(fast, 2, WHOLE_MESH, 0)).isFalse();
    assertThat(routes.offers.withdraw(slow)).isFalse();
    assertThat(routes.offers.withdraw(fast)).isTrue();
    assertThat(routes.offers.size()).isZero();
  }

  @Test
  void anOfferOnWhichTheRoutesDoNotDependChangesNothing() {
    Random random = new Random(1);
    List<Adjacency> links = List.of(fast, other, slow, self.neighbour(5, 12_000));
    int spared = 0;
    for (int i = 0; i < 20_000; i++) {
      int scope = i / 100 % SQUARE;
      routes.select(scope, SQUARE);
      List<Integer> before = List.of(routes.distance(), routes.sharedTier(), routes.detour());
      Adjacency from = links.get(random.nextInt(links.size()));
      if (random.nextInt(4) == 0) {
        routes.offers.withdraw(from);
      } else {
        routes.offers.put(from, random.nextInt(7), random.nextInt(SQUARE + 2), random.nextInt(4));
      }
      if (!routes.dependsOn(from)) {
        spared++;
        routes.select(scope, SQUARE);
        assertThat(before).containsExactly(routes.distance(), routes.sharedTier(), routes.detour());
      }
    }
    assertThat(spared).isGreaterThan(2000);
  }

  @Test
  void aRouteThatLeavesTheScopeIsOpenOnlyIfThereIsNoOther() {
    routes.offers.put(fast, 1, SQUARE - 1, 0);
    routes.offers.put(other, 4, SQUARE, 0);
    routes.select(SQUARE, SQUARE);
    assertThat(routes.distance()).isEqualTo(5);
    assertThat(routes.isOpen(routes.offers.indexOf(fast))).isFalse();
    self.breakLink(other);
    routes.select(SQUARE, SQUARE);
    assertThat(routes.distance()).isEqualTo(2);
    assertThat(routes.isOpen(routes.offers.indexOf(fast))).isTrue();
  }

  @Test
  void tooLongAWayRoundInsideASquareCountsAsASplit() {
    routes.offers.put(fast, 1, SQUARE - 1, 0);
    routes.offers.put(other, 1 + Parameters.MAX_DETOUR, SQUARE, 0);
    routes.select(WHOLE_MESH, SQUARE);
    assertThat(routes.sharedTier()).isEqualTo(SQUARE);
    assertThat(routes.detour()).isEqualTo(Parameters.MAX_DETOUR);
    routes.offers.put(other, 1 + Parameters.MAX_DETOUR, SQUARE, 1);
    routes.select(WHOLE_MESH, SQUARE);
    assertThat(routes.sharedTier()).isEqualTo(SQUARE - 1);
  }

  @Test
  void aFullListGivesUpItsWorstOfferForABetterOneOnly() {
    routes.offers.put(slow, 20, WHOLE_MESH, 0);
    for (int i = 1; i < Parameters.MAX_OFFERS; i++) {
      routes.offers.put(self.neighbour(100 + i, 24_000), 10, WHOLE_MESH, 0);
    }
    assertThat(routes.offers.put(other, 30, WHOLE_MESH, 0)).isFalse();
    assertThat(routes.offers.put(fast, 1, WHOLE_MESH, 0)).isTrue();
    assertThat(routes.offers.size()).isEqualTo(Parameters.MAX_OFFERS);
    assertThat(routes.offers.indexOf(slow)).isNegative();
  }
}
