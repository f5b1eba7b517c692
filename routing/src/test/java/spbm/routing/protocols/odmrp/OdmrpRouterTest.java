package spbm.routing.protocols.odmrp;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;

import org.junit.jupiter.api.Test;
import spbm.routing.node.Counter;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.GroupAddress;

class OdmrpRouterTest {
  private final TestMesh mesh = new TestMesh(OdmrpRouter.PROTOCOL, 1);

  @Test
  void aQueryIsFloodedAndLaterPacketsKeepToTheForwardingGroup() {
    var chain = mesh.chain(5);
    Station member = chain.get(2).join(GROUP);
    assertThat(framesForOnePacket(chain.get(0))).isEqualTo(5);
    assertThat(framesForOnePacket(chain.get(0))).isEqualTo(2);
    assertThat(framesForOnePacket(chain.get(0))).isEqualTo(2);
    assertThat(framesForOnePacket(chain.get(0))).as("the next query").isEqualTo(5);
    assertThat(member.received()).containsExactly(0, 1, 2, 3);
  }

  @Test
  void eachHopRepliesOnceAndOnlyTheSenderAcknowledges() {
    var chain = mesh.chain(4);
    chain.get(3).join(GROUP);
    framesForOnePacket(chain.get(0));
    assertThat(mesh.total(OdmrpCounter.ODMRP_REPLIES)).isEqualTo(3);
    assertThat(mesh.total(Counter.CONTROL_FRAMES_SENT)).isEqualTo(4);
  }

  @Test
  void aBurstLosesNothingWhileTheMeshIsBuilt() {
    var chain = mesh.chain(5);
    chain.get(4).join(GROUP);
    for (int i = 0; i < 50; i++) {
      chain.get(0).send(GROUP);
      mesh.run(0.02);
    }
    mesh.run(1);
    assertThat(chain.get(4).received()).hasSize(50);
  }

  @Test
  void aNextHopThatCannotHearIsReplaced() {
    Station sender = mesh.set("odmrp.jitter", 0).add(10, 200);
    Station deaf = mesh.add(200, 300);
    mesh.add(200, 100);
    Station member = mesh.add(390, 200).join(GROUP);
    deaf.stopHearing(member);
    framesForOnePacket(sender);
    framesForOnePacket(sender);
    assertThat(member.count(OdmrpCounter.ODMRP_REPLIES_UNANSWERED)).isEqualTo(1);
    assertThat(member.received()).containsExactly(0, 1);
  }

  @Test
  void aShortcutThatWorksOneWayIsLeftForALongerPathInTheSecondRound() {
    Station sender = mesh.add(100, 500);
    mesh.add(200, 600);
    Station member = mesh.add(300, 500).join(GROUP);
    sender.stopHearing(member);
    for (int i = 0; i < 10; i++) {
      framesForOnePacket(sender);
    }
    assertThat(member.received()).containsExactly(0, 3, 4, 5, 6, 7, 8, 9);
  }

  @Test
  void aGroupIsServedWhenItsQueriesRideOnAnotherWithTheSameBit() {
    GroupAddress first = GroupAddress.parse("239.2.0.1");
    GroupAddress second = GroupAddress.parse("239.2.10.25");
    assertThat(second.bit()).isEqualTo(first.bit());
    var chain = mesh.chain(4);
    Station member = chain.get(3).join(second);
    for (int i = 0; i < 10; i++) {
      chain.get(0).send(first);
      chain.get(0).send(second);
      mesh.run(1);
    }
    assertThat(member.received()).hasSize(10);
  }

  @Test
  void withoutMembersOnlyQueriesAreSent() {
    Station sender = mesh.chain(3).get(0);
    assertThat(framesForOnePacket(sender)).isEqualTo(3);
    assertThat(framesForOnePacket(sender)).isZero();
    assertThat(sender.count(Counter.SUPPRESSED_NO_MEMBERS)).isEqualTo(1);
  }

  private long framesForOnePacket(Station sender) {
    long before = mesh.total(Counter.DATA_FRAMES_SENT);
    sender.send(GROUP);
    mesh.run(1);
    return mesh.total(Counter.DATA_FRAMES_SENT) - before;
  }
}
