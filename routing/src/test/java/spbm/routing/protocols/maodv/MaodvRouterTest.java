package spbm.routing.protocols.maodv;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.node.Counter;
import spbm.routing.node.MemberEntry;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.NodeId;

class MaodvRouterTest {
  private final TestMesh mesh = new TestMesh(MaodvRouter.PROTOCOL, 1);

  @Test
  void theFirstMemberLeadsAndTheNextGrowsABranch() {
    var chain = mesh.chain(5);
    joinInTurn(chain.get(0), chain.get(3));
    assertThat(leaders()).containsExactly(chain.get(0));
    assertThat(treeNodes()).isEqualTo(chain.subList(0, 4));
    assertThat(role(chain.get(3))).startsWith("3 hops from the leader");
    int packet = chain.get(3).send(GROUP);
    mesh.run(1);
    assertThat(chain.get(0).received()).containsExactly(packet);
    assertThat(mesh.total(Counter.DATA_FRAMES_SENT)).isEqualTo(4);
  }

  @Test
  void aRequestOverAOneWayShortcutDoesNotHideTheLongerPath() {
    Station sender = mesh.add(100, 500);
    mesh.add(200, 600);
    Station member = mesh.add(300, 500);
    sender.stopHearing(member);
    joinInTurn(member);
    int packet = sender.send(GROUP);
    mesh.run(4);
    assertThat(member.received()).containsExactly(packet);
  }

  @Test
  void anOutsiderReachesTheTreeByUnicastAndDoesNotJoinIt() {
    var chain = mesh.chain(5);
    joinInTurn(chain.get(3), chain.get(4));
    List<Long> nextHops = new ArrayList<>();
    mesh.tap(frame -> nextHops.addAll(frame.data() ? List.of(frame.to()) : List.of()));
    int packet = chain.get(0).send(GROUP);
    mesh.run(1);
    assertThat(chain.get(4).received()).containsExactly(packet);
    assertThat(nextHops)
        .startsWith(chain.get(1).id(), chain.get(2).id(), chain.get(3).id(), NodeId.BROADCAST);
    assertThat(treeNodes()).isEqualTo(chain.subList(3, 5));
  }

  @Test
  void aLeafThatLeavesPrunesItsBranchAtOnce() {
    var chain = mesh.chain(5);
    joinInTurn(chain.get(0), chain.get(1), chain.get(4));
    chain.get(4).leave(GROUP);
    mesh.run(0.1);
    assertThat(treeNodes()).isEqualTo(chain.subList(0, 2));
  }

  @Test
  void aLeaderThatLeavesHandsOverToAMember() {
    var chain = mesh.chain(5);
    joinInTurn(chain.get(2), chain.get(0), chain.get(4));
    chain.get(2).leave(GROUP);
    mesh.run(0.2);
    assertThat(leaders()).containsExactly(chain.get(0));
    assertThat(role(chain.get(4))).startsWith("4 hops from the leader");
    assertThat(mesh.total(MaodvCounter.MAODV_REPAIRS)).isZero();
  }

  @Test
  void aPartitionGetsItsOwnLeaderAndTheHigherOneWinsTheMerge() {
    var chain = mesh.chain(5);
    joinInTurn(chain.get(0), chain.get(4));
    chain.get(1).cut(chain.get(2));
    mesh.run(10);
    assertThat(leaders()).containsExactly(chain.get(0), chain.get(4));
    assertThat(treeNodes()).containsExactly(chain.get(0), chain.get(4));
    chain.get(1).mend(chain.get(2));
    mesh.run(6);
    assertThat(leaders()).containsExactly(chain.get(4));
    assertThat(treeNodes()).isEqualTo(chain);
    assertThat(chain.get(0).count(MaodvCounter.MAODV_MERGES)).isEqualTo(1);
  }

  /** The only way left from the break to the leader leads through the node below it. */
  @Test
  void aRepairMayTurnABranchRound() {
    Station leader = mesh.add(10, 10);
    Station middle = mesh.add(210, 10);
    Station leaf = mesh.add(210, 210);
    Station spare = mesh.add(10, 210);
    joinInTurn(leader, middle, leaf);
    leader.cut(middle);
    mesh.run(6);
    assertThat(leaders()).containsExactly(leader);
    assertThat(role(leaf)).contains("2 hops", NodeId.format(spare.id()));
    assertThat(role(middle)).contains("3 hops", NodeId.format(leaf.id()));
    assertThat(mesh.total(MaodvCounter.MAODV_LEADERSHIPS)).isEqualTo(1);
  }

  @Test
  void aSenderNoticesABreakWithinTheRetransmitTime() {
    var chain = mesh.linkFeedback(false).chain(3);
    joinInTurn(chain.get(0), chain.get(2));
    chain.get(1).kill();
    chain.get(2).send(GROUP);
    mesh.run(0.76);
    assertThat(chain.get(2).count(MaodvCounter.MAODV_PROBES)).isEqualTo(2);
    assertThat(chain.get(2).count(MaodvCounter.MAODV_REPAIRS)).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void afterAnyUpheavalOneTreeHoldsAllMembers(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    mesh.linkFeedback(seed % 2 == 0);
    for (int i = 0; i < 25; i++) {
      mesh.add(100 + 180 * (i % 5), 100 + 180 * (double) (i / 5));
    }
    List<Station> all = mesh.stations();
    for (int step = 0; step < 150; step++) {
      Station station = all.get(random.nextInt(all.size()));
      switch (random.nextInt(4)) {
        case 0 -> station.join(GROUP);
        case 1 -> station.leave(GROUP);
        case 2 -> station.restart();
        default -> station.moveTo(random.nextDouble(1000), random.nextDouble(1000));
      }
      mesh.run(random.nextDouble());
    }
    for (int i = 0; i < 25; i++) {
      all.get(i).moveTo(100 + 180 * (i % 5), 100 + 180 * (double) (i / 5));
    }
    mesh.run(20);
    assertThat(leaders()).hasSize(1);
    int packet = leaders().get(0).send(GROUP);
    mesh.run(1);
    assertThat(all)
        .filteredOn(each -> !each.node().node().groupBits().isEmpty() && !leaders().contains(each))
        .isNotEmpty()
        .allSatisfy(member -> assertThat(member.received()).containsExactly(packet));
  }

  private void joinInTurn(Station... members) {
    for (Station member : members) {
      member.join(GROUP);
      mesh.run(5);
    }
  }

  private List<Station> treeNodes() {
    return mesh.stations().stream().filter(each -> !role(each).isEmpty()).toList();
  }

  private List<Station> leaders() {
    return mesh.stations().stream().filter(each -> role(each).startsWith("leader")).toList();
  }

  private static String role(Station station) {
    return station.node().memberTable().stream().map(MemberEntry::note).findFirst().orElse("");
  }
}
