package spbm.routing.neighbours;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spbm.routing.testing.TestNode.PACE;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.routing.geo.Area;
import spbm.routing.neighbours.Adjacency.State;
import spbm.routing.node.GroupBits;
import spbm.routing.parameters.Parameters;
import spbm.routing.testing.TestNode;
import spbm.routing.wire.NodeId;

class AdjacencyTest {
  private static final long OWN = 1;
  private static final long OTHER = 2;

  private final TestNode self = new TestNode(OWN);
  private final Adjacencies neighbours = self.neighbours;
  private int updates;

  @Test
  void aLinkIsUpOnlyOnceAHelloNamesThisNodeOnThisLink() {
    assertThat(hear(report(3, true)).state()).isEqualTo(State.ONE_WAY);
    assertThat(hear(report(OWN, false)).state()).isEqualTo(State.ONE_WAY);
    assertThat(hear(report(OWN, true)).state()).isEqualTo(State.UP);
  }

  @Test
  void aNearNeighbourFailsAtTheSecondLossRunningAndComesBackWithAHello() {
    Adjacency link = hear(report(OWN, true));
    neighbours.fail(link);
    neighbours.confirm(link);
    neighbours.fail(link);
    assertThat(link.state()).isEqualTo(State.UP);
    neighbours.fail(link);
    assertThat(link.state()).isEqualTo(State.FAILED);
    assertThat(hear().state()).as("heard, but not hearing").isEqualTo(State.FAILED);
    assertThat(hear(report(OWN, true)).state()).isEqualTo(State.UP);
  }

  @Test
  void aQuietNeighbourFailsAtTheFirstLoss() {
    Adjacency link = hear(report(OWN, true));
    self.pass(Parameters.NEAR_NANOS);
    neighbours.fail(link);
    assertThat(link.state()).isEqualTo(State.FAILED);
    assertThat(neighbours.assess(link)).as("routes change").isTrue();
    assertThat(neighbours.assess(link)).as("once").isFalse();
  }

  @Test
  void aNeighbourThatNoLongerNamesThisNodeBecomesOneWay() {
    Adjacency link = hear(report(OWN, true));
    for (int i = 0; i < Parameters.CONFIRMATION_INTERVALS; i++) {
      assertThat(link.state()).isEqualTo(State.UP);
      self.pass(PACE.intervalNanos());
      hear();
    }
    assertThat(link.state()).isEqualTo(State.ONE_WAY);
  }

  @Test
  void aSilentNeighbourGrowsDearerAndIsForgotten() {
    Adjacency link = hear(report(OWN, true));
    int fresh = link.cost();
    self.pass(PACE.silenceNanos(Parameters.MISSES_TO_FORGET - 1));
    neighbours.assessAll();
    assertThat(link.isUp()).isTrue();
    assertThat(link.cost()).isGreaterThan(fresh);
    self.pass(PACE.silenceNanos(1));
    assertThat(neighbours.assessAll()).isTrue();
    assertThat(link.isUp()).isFalse();
    assertThat(neighbours.size()).isZero();
  }

  @Test
  void aLostCarrierEndsTheLinkAtOnce() {
    Adjacency link = hear(report(OWN, true));
    self.carrier = false;
    assertThat(neighbours.assessAll()).isTrue();
    assertThat(link.isUp()).isFalse();
  }

  @Test
  void costFollowsTheRateButNotItsFlutter() {
    self.signalDbm = -60;
    self.setRate(OTHER, 24_000);
    Adjacency link = hear(report(OWN, true));
    assertThat(link.cost()).isEqualTo(1);
    self.setRate(OTHER, 13_000);
    assertThat(neighbours.assess(link)).isFalse();
    self.setRate(OTHER, 6000);
    assertThat(neighbours.assess(link)).isTrue();
    assertThat(link.cost()).isEqualTo(2);
  }

  /** An unused link has no rate yet, and would never get one if it were shunned. */
  @ParameterizedTest
  @CsvSource({"-30, 18000", "-80, 6000", "0, 6000"})
  void withoutARateALongLinkIsSlowUnlessItsSignalIsStrong(int signalDbm, int kbit) {
    self.signalDbm = signalDbm;
    Adjacency link = hear(report(OWN, true));
    Area area = self.node.area();
    link.motion.heard(0, area.position(300, 100), area.position(100, 100));
    neighbours.assess(link);
    assertThat(link.kbit()).isEqualTo(kbit);
  }

  @Test
  void aCounterThatWrapsOrRestartsIsNoLossButItsGapsAre() {
    Adjacency link = hear(report(OWN, true));
    IntStream.range(200, 300).forEach(counter -> link.onBroadcast(counter & 0xff, 0));
    IntStream.range(100, 110).forEach(counter -> link.onBroadcast(counter, 0));
    neighbours.assess(link);
    assertThat(link.deliveryIn()).isGreaterThan(0.99f);
    IntStream.range(55, 400).forEach(half -> link.onBroadcast(2 * half & 0xff, 0));
    neighbours.assess(link);
    assertThat(link.deliveryIn()).isCloseTo(0.5f, within(0.03f));
  }

  @Test
  void aSignalGradesALinkAtItsFirstUpdate() {
    self.signalDbm = -70;
    assertThat(hear(report(OWN, true)).deliveryIn()).isGreaterThan(0.98f);
    self.signalDbm = -82;
    assertThat(hear(report(OWN, true)).deliveryIn()).isLessThan(0.65f);
  }

  /** A fifth of the frames are lost, though the signal is strong. */
  @ParameterizedTest
  @CsvSource({"0.7, 0.99", "0, 0.8"})
  void lossIsPutDownToCollisionsOnlyOnABusyChannel(double busyShare, float delivery) {
    self.signalDbm = -70;
    self.busyShare = busyShare;
    Adjacency link = hear(report(OWN, true));
    IntStream.range(0, 500).filter(i -> i % 5 != 0).forEach(i -> link.onBroadcast(i & 0xff, 0));
    neighbours.assess(link);
    assertThat(link.deliveryIn()).isCloseTo(delivery, within(0.02f));
  }

  @Test
  void aRadioThatHearsBetterThanTheStandardDemandsIsFoundOut() {
    self.signalDbm = -88;
    for (int i = 0; i < 100; i++) {
      self.pass(PACE.intervalNanos());
      hear(report(OWN, true));
    }
    self.signalDbm = -86;
    assertThat(self.neighbour(3, 12_000).deliveryIn()).as("a new link").isGreaterThan(0.9f);
  }

  private static int report(long on, boolean thisLink) {
    return LinkReport.of(LinkReport.tagOf(on), thisLink, false, 0.99f, 1);
  }

  private Adjacency hear(int... reports) {
    Hello.Links links = new Hello.Links(0, 1500, 0, reports, List.of());
    return self.hear(OTHER, updates++, new Hello(false, NodeId.NONE, 6000, GroupBits.EMPTY, links));
  }
}
