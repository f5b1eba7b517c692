package spbm.routing.protocols.classic;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import spbm.routing.geographic.ForwardingCounter;
import spbm.routing.node.Counter;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;

class ClassicRouterTest {
  private static final double SETTLE_SECONDS = 90;

  private final TestMesh mesh = new TestMesh(ClassicRouter.PROTOCOL, 1);

  @Test
  void allPairsOfAChainWorkBothWays() {
    List<Station> chain = mesh.set("area.size", 1200).chain(6);
    chain.forEach(each -> each.join(GROUP));
    mesh.run(SETTLE_SECONDS);
    List<Integer> packets = chain.stream().map(each -> each.send(GROUP)).toList();
    mesh.run(1);
    for (int i = 0; i < chain.size(); i++) {
      List<Integer> others = new ArrayList<>(packets);
      others.remove(i);
      assertThat(chain.get(i).received()).containsExactlyInAnyOrderElementsOf(others);
    }
    assertThat(mesh.total(Counter.DATA_FRAMES_SENT)).isEqualTo(30);
  }

  @Test
  void aNodeOffThePathRelaysNothing() {
    List<Station> chain = mesh.chain(4);
    Station aside = mesh.add(210, 200);
    assertDelivered(chain.get(0), chain.get(3));
    assertThat(aside.count(Counter.DATA_FRAMES_SENT)).isZero();
  }

  @Test
  void dataStopsWhenTheLastMemberLeavesOrDies() {
    List<Station> chain = mesh.chain(5);
    chain.get(2).join(GROUP);
    assertDelivered(chain.get(0), chain.get(4));
    chain.get(2).leave(GROUP);
    chain.get(4).kill();
    mesh.run(SETTLE_SECONDS);
    long before = mesh.total(Counter.DATA_FRAMES_SENT);
    chain.get(0).send(GROUP);
    mesh.run(1);
    assertThat(mesh.total(Counter.DATA_FRAMES_SENT)).isEqualTo(before);
    assertThat(mesh.total(Counter.SUPPRESSED_NO_MEMBERS)).isEqualTo(1);
  }

  @Test
  void dataGetsRoundAVoid() {
    List<Station> u = add(100, 450, 100, 250, 150, 60, 350, 50, 550, 60, 600, 250, 600, 450);
    assertDelivered(u.get(0), u.get(6));
    assertThat(mesh.total(ForwardingCounter.PERIMETER_HOPS)).isPositive();
  }

  /** The dead end east of the source is tried first. */
  @Test
  void aWalkMayLeadBackThroughTheSource() {
    List<Station> all = add(150, 450, 350, 450, 100, 250, 200, 50, 420, 30, 620, 60, 700, 250);
    assertDelivered(all.get(0), mesh.add(700, 450));
    assertThat(all.get(0).count(Counter.DATA_FRAMES_SENT)).isEqualTo(2);
  }

  @Test
  void aTriangleGivesUpOnADeadMemberAfterOneRound() {
    List<Station> all = add(100, 100, 300, 100, 200, 270, 520, 100);
    assertDelivered(all.get(0), all.get(3));
    all.get(3).kill();
    mesh.run(4);
    long before = mesh.total(Counter.DATA_FRAMES_SENT);
    all.get(0).send(GROUP);
    mesh.run(1);
    assertThat(mesh.total(Counter.DATA_FRAMES_SENT) - before).isEqualTo(4);
    assertThat(mesh.total(ForwardingCounter.DROP_UNREACHABLE)).isEqualTo(1);
  }

  @Test
  void linkFeedbackSavesThePacketThatADeadRelayWouldLose() {
    List<Station> all = add(10, 100, 230, 100, 190, 150, 400, 100);
    assertDelivered(all.get(0), all.get(3));
    all.get(1).kill();
    int packet = all.get(0).send(GROUP);
    mesh.run(0.1);
    assertThat(all.get(3).received()).contains(packet);
    assertThat(all.get(0).count(ForwardingCounter.REROUTED)).isEqualTo(1);
  }

  @Test
  void aRestartedSourceIsNotTakenForADuplicate() {
    List<Station> chain = mesh.chain(3);
    assertDelivered(chain.get(0), chain.get(2));
    chain.get(0).restart();
    assertDelivered(chain.get(0), chain.get(2));
  }

  @Test
  void aMemberThatWalksAcrossSquaresKeepsReceiving() {
    for (int i = 0; i < 32; i++) {
      mesh.add(60 + 125 * (i % 8), 60 + 125 * (i / 8));
    }
    Station member = mesh.add(300, 300).join(GROUP);
    mesh.run(SETTLE_SECONDS);
    for (int second = 0; second < 200; second++) {
      member.moveTo(300 + 3 * second, 300);
      mesh.stations().get(0).send(GROUP);
      mesh.run(1);
    }
    assertThat(member.received()).hasSizeGreaterThan(160).doesNotHaveDuplicates();
  }

  @Test
  void aSourceWithoutAPositionSaysWhyItDrops() {
    mesh.add(10, 10).unplace().send(GROUP);
    assertThat(mesh.total(Counter.DROP_NO_POSITION)).isEqualTo(1);
  }

  private void assertDelivered(Station source, Station member) {
    member.join(GROUP);
    mesh.run(SETTLE_SECONDS);
    int packet = source.send(GROUP);
    mesh.run(1);
    assertThat(member.received()).containsOnlyOnce(packet);
  }

  private List<Station> add(double... coordinates) {
    for (int i = 0; i < coordinates.length; i += 2) {
      mesh.add(coordinates[i], coordinates[i + 1]);
    }
    return mesh.stations();
  }
}
