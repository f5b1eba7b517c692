package spbm.routing.unicast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import spbm.routing.node.Counter;
import spbm.routing.settings.SettingsException;
import spbm.routing.stack.Protocols;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.UdpPackets;
import spbm.routing.wire.Writer;

/** A chain of five, in which each node has the address that {@link TestMesh} sends from. */
class UnicastTest {
  private static final GroupAddress NOBODYS = GroupAddress.ipv4(0x0a090909);

  private final TestMesh mesh =
      new TestMesh(Protocols.named("spbm"), 1)
          .set("unicast.carry", true)
          .set("broadcast.ports", 5000);
  private final List<Station> chain = mesh.chain(5);
  private final Station near = chain.get(0);
  private final Station far = chain.get(4);

  @BeforeEach
  void settle() {
    chain.forEach(each -> own(each, address(each)));
    mesh.run(20);
  }

  @Test
  void theFirstPacketsWaitForTheOwnerAndArriveInOrderThereAlone() {
    List<Integer> sent = stream(near, address(far), 100, 0.002);
    assertThat(far.received()).isEqualTo(sent);
    assertThat(mesh.total(Counter.PACKETS_DELIVERED)).isEqualTo(100);
  }

  @Test
  void theAnswerNeedsNoQuestionOfItsOwn() {
    stream(near, address(far), 1, 1);
    int answer = far.send(address(near));
    mesh.run(1);
    assertThat(near.received()).containsExactly(answer);
    assertThat(far.count(UnicastCounter.ADDRESSES_ASKED)).isZero();
  }

  @Test
  void theOwnerLeavesWhenTheTrafficEndsAndJoinsAgainForMore() {
    List<Integer> sent = stream(near, address(far), 60, 1);
    assertThat(far.node().node().groups().addresses()).containsExactly(address(far));
    mesh.run(35);
    long messages = mesh.total(UnicastCounter.ADDRESS_MESSAGES_SENT);
    mesh.run(300);
    assertThat(chain).allMatch(each -> each.node().node().groupBits().isEmpty());
    assertThat(mesh.total(UnicastCounter.ADDRESS_MESSAGES_SENT)).isEqualTo(messages);
    sent.addAll(stream(near, address(far), 3, 0.01));
    assertThat(far.received()).isEqualTo(sent);
  }

  @Test
  void aConversationIsNeverAskedAboutAgain() {
    stream(near, address(far), 1, 1);
    long messages = mesh.total(UnicastCounter.ADDRESS_MESSAGES_SENT);
    for (int second = 0; second < 120; second++) {
      near.send(address(far));
      far.send(address(near));
      mesh.run(1);
    }
    assertThat(near.received()).hasSize(120);
    assertThat(mesh.total(UnicastCounter.ADDRESS_MESSAGES_SENT)).isEqualTo(messages);
  }

  @Test
  void aNodeWhoseAddressSharesTheBitGetsNothing() {
    GroupAddress twin =
        IntStream.range(0x0b000000, 0x0c000000)
            .mapToObj(GroupAddress::ipv4)
            .filter(each -> each.bit() == address(far).bit())
            .findFirst()
            .orElseThrow();
    own(chain.get(2), twin);
    List<Integer> forTwin = stream(near, twin, 5, 0.1);
    mesh.run(1);
    stream(near, address(far), 1, 1);
    int forFar = stream(near, address(far), 1, 1).get(0);
    assertThat(chain.get(2).received()).isEqualTo(forTwin);
    assertThat(far.received()).endsWith(forFar).doesNotContainAnyElementsOf(forTwin);
  }

  @Test
  void anAddressThatNobodyOwnsIsAskedForEverMoreRarelyAndIsFoundOnceItIsThere() {
    stream(near, NOBODYS, 800, 0.1);
    assertThat(near.count(UnicastCounter.ADDRESSES_ASKED)).isBetween(10L, 16L);
    assertThat(near.count(UnicastCounter.DROP_ADDRESS_UNREACHED)).isGreaterThan(700);
    assertThat(mesh.total(Counter.PACKETS_DELIVERED)).isZero();
    own(far, NOBODYS);
    List<Integer> later = stream(near, NOBODYS, 10, 1);
    assertThat(far.received()).endsWith(later.get(9));
  }

  @Test
  void aFlowFollowsAnAddressThatMovesAndNobodyIsWarned() {
    stream(near, address(far), 5, 1);
    own(far, NOBODYS);
    own(chain.get(3), address(far));
    List<Integer> later = stream(near, address(far), 20, 1);
    assertThat(far.received()).hasSize(5);
    assertThat(chain.get(3).received()).endsWith(later.get(19));
    assertThat(chain).allMatch(each -> each.node().warnings().isEmpty());
  }

  @Test
  void aFlowGoesOnAfterItsOwnerRestarts() {
    stream(near, address(far), 5, 1);
    far.restart();
    own(far, address(far));
    List<Integer> later = stream(near, address(far), 10, 1);
    assertThat(far.received()).endsWith(later.get(9));
  }

  @Test
  void twoNodesWithOneAddressAreNamedEverywhereUntilOneGivesItUp() {
    own(chain.get(2), address(far));
    stream(near, address(far), 100, 1);
    String warning =
        "nodes 02:00:00:00:00:03 and 02:00:00:00:00:05 both have the address 10.0.0.5;"
            + " give one of them another";
    assertThat(chain).allMatch(each -> each.node().warnings().equals(List.of(warning)));
    own(chain.get(2), NOBODYS);
    stream(near, address(far), 65, 1);
    assertThat(chain).allMatch(each -> each.node().warnings().isEmpty());
  }

  @Test
  void aNodeThatSendsFromAnotherNodesAddressIsNamed() {
    own(chain.get(2), address(near));
    stream(near, address(far), 1, 1);
    assertThat(near.node().warnings()).singleElement().asString().contains("address 10.0.0.1;");
  }

  @Test
  void aPacketForAnyAddressReachesTheRouterThatTheHostChose() {
    List<Long> owners = new ArrayList<>();
    List<String> arrivals = new ArrayList<>();
    UnicastHost host =
        new UnicastHost() {
          @Override
          public void deliver(IpPacket packet, long to) {
            arrivals.add(new GroupAddress(0, packet.groupLow()) + " at " + NodeId.format(to));
          }

          @Override
          public void onResolved(GroupAddress address, long owner) {
            owners.add(owner);
          }
        };
    chain.forEach(each -> with(each, unicast -> unicast.setHost(host)));
    with(near, unicast -> unicast.resolve(address(far), false));
    mesh.run(1);
    assertThat(owners).containsExactly(far.id());
    for (GroupAddress to : List.of(NOBODYS, address(far))) {
      byte[] bytes = UdpPackets.ipv4(0x0a000001, to, 0, new byte[9]);
      IpPacket packet = new IpPacket();
      assertThat(packet.wrap(bytes, 0, bytes.length)).isTrue();
      with(near, unicast -> unicast.send(packet, far.id()));
      mesh.run(1);
    }
    assertThat(arrivals)
        .containsExactly("10.9.9.9 at 02:00:00:00:00:05", "10.0.0.5 at 02:00:00:00:00:05");
  }

  @Test
  void aNodeLeavesAnAddressForWhichItsHostNoLongerAnswers() {
    with(far, unicast -> unicast.onOwned(NOBODYS, far.id()));
    stream(near, NOBODYS, 8, 1);
    assertThat(far.received()).hasSizeBetween(1, 5);
    assertThat(far.node().node().groups().addresses()).isEmpty();
  }

  @Test
  void aMalformedAddressMessageIsCountedAndChangesNothing() {
    List<Writer> messages =
        List.of(
            new Writer(),
            new Writer().u8(1).u8(4).u32(0xef010101L).u8(0),
            new Writer().u8(1).u8(4).u32(0x7f000001).u8(0),
            new Writer().u8(1).u8(5).i64(1).i64(1).u8(0),
            new Writer().u8(1).u8(4).u32(0x0a000005).u8(200));
    int entries = Objects.requireNonNull(far.node().unicast()).tableEntries();
    for (Writer each : messages) {
      near.act(node -> node.messages().send(GroupAddress.EVERYONE, AddressMessage.TAG, each));
      mesh.run(1);
    }
    assertThat(far.count(Counter.DROP_MALFORMED)).isEqualTo(messages.size());
    with(far, unicast -> assertThat(unicast.tableEntries()).isEqualTo(entries));
  }

  @Test
  void aBroadcastReachesOnceEachNodeThatListsItsPort() {
    Station deaf = mesh.set("broadcast.ports", 14_550).add(210, 100);
    mesh.run(10);
    int number = near.send(GroupAddress.ipv4(-1));
    deaf.send(GroupAddress.ipv4(-1));
    mesh.run(1);
    assertThat(chain.subList(1, 5)).allMatch(each -> each.received().equals(List.of(number)));
    assertThat(deaf.received()).isEmpty();
    assertThat(deaf.count(Counter.DROP_NOT_CARRIED)).isEqualTo(1);
  }

  @Test
  void anotherProtocolRefusesTheSettings() {
    TestMesh other = new TestMesh(Protocols.named("odmrp"), 1).set("unicast.carry", true);
    assertThatThrownBy(() -> other.add(0, 0))
        .isInstanceOf(SettingsException.class)
        .hasMessage(
            "protocol odmrp carries multicast only; use spbm, or set unicast.carry = false");
  }

  private List<Integer> stream(Station from, GroupAddress to, int count, double gapSeconds) {
    List<Integer> sent = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      sent.add(from.send(to));
      mesh.run(gapSeconds);
    }
    mesh.run(0.5);
    return sent;
  }

  private static GroupAddress address(Station station) {
    return GroupAddress.ipv4(0x0a000000 | (int) station.id() & 0xffff);
  }

  private static void own(Station station, GroupAddress address) {
    with(station, unicast -> unicast.setSubnets(List.of(Subnet.of(address))));
  }

  private static void with(Station station, Consumer<Unicast> action) {
    station.act(node -> action.accept(Objects.requireNonNull(node.unicast())));
  }
}
