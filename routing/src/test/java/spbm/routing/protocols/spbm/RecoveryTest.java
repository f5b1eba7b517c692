package spbm.routing.protocols.spbm;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;
import static spbm.routing.testing.TestNode.packet;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.distance.Budget;
import spbm.routing.membership.MadeUpMembers;
import spbm.routing.membership.MembershipCounter;
import spbm.routing.membership.Targets;
import spbm.routing.neighbours.LinkReport;
import spbm.routing.node.Counter;
import spbm.routing.node.LinkCounter;
import spbm.routing.parameters.Parameters;
import spbm.routing.repair.RepairCounter;
import spbm.routing.repair.StreamWatch;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Envelope;
import spbm.routing.wire.Frame;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/** One packet whose way has failed: other hops, rescue floods, and tables that lead in a circle. */
class RecoveryTest {
  private static final int RESCUE = 0x80;
  private static final double ONE_FRAME_SECONDS = 0.001;

  private final TestMesh mesh = new TestMesh(SpbmRouter.PROTOCOL, 1);

  @Test
  void aFragmentedPacketGoesAnotherWayOnTheDriversReport() {
    Station source = mesh.add(100, 300);
    Station member = beyondRelays(2);
    killTheFirstRelaysOf(source, 1);
    int packet = source.send(GROUP, 4000);
    // No timer is this short, so only the report can have done it.
    mesh.run(Parameters.ACK_WAIT_NANOS / 2e9);
    assertThat(source.count(LinkCounter.PACKETS_FRAGMENTED)).isPositive();
    assertThat(source.count(RepairCounter.PACKETS_REROUTED)).isPositive();
    assertThat(member.received()).containsExactly(packet);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void packetsOutliveTwoHopsThatFailInTurn(boolean feedback) {
    Station source = mesh.linkFeedback(feedback).add(100, 300);
    Station member = beyondRelays(3);
    Set<Long> dead = killTheFirstRelaysOf(source, 2);
    int first = source.send(GROUP);
    mesh.run(0.16);
    int second = source.send(GROUP);
    mesh.run(2);
    assertThat(dead).hasSize(2);
    assertThat(member.received()).containsExactlyInAnyOrder(first, second);
    assertThat(mesh.total(RepairCounter.PACKETS_RESENT)).as("fetched by request").isZero();
    assertThat(mesh.total(MembershipCounter.RESCUE_FLOODS)).isZero();
  }

  /** The second relay has just come, and floods are too rare to carry every packet. */
  @Test
  void packetsThatFindNoRouteWaitForOne() {
    Station source = mesh.add(100, 300);
    Station member = beyondRelays(1);
    Station late = mesh.add(280, 400);
    late.cut(source);
    mesh.run(10);
    late.mend(source);
    mesh.stations().get(1).kill();
    List<Integer> sent = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      sent.add(source.send(GROUP));
      mesh.run(0.003);
    }
    assertThat(member.received()).hasSizeLessThan(sent.size());
    mesh.run(1);
    assertThat(member.received()).containsExactlyInAnyOrderElementsOf(sent);
  }

  @Test
  void aMessageOutlastsAShortPartition() {
    Station source = mesh.add(100, 300);
    Station member = beyondRelays(1);
    Station relay = mesh.stations().get(1);
    source.cut(relay);
    int message = source.send(GROUP);
    mesh.run(2);
    source.mend(relay);
    mesh.run(4.5);
    assertThat(member.received()).containsExactly(message);
  }

  @Test
  void aListenerThatHasJustJoinedGetsTheLastPacketOfAFlowThatItKnows() {
    Station source = mesh.add(300, 300);
    List<Station> members =
        IntStream.range(0, 5).mapToObj(i -> mesh.add(400, 250 + 20 * i)).toList();
    mesh.run(30);
    members.forEach(member -> member.join(GROUP));
    mesh.run(0.5);
    int first = source.send(GROUP);
    mesh.run(0.2);
    members.get(0).setLoss(1);
    int last = source.send(GROUP);
    mesh.run(0.01);
    members.get(0).setLoss(0);
    mesh.run(5);
    assertThat(members.get(0).received()).containsExactly(first, last);
  }

  @Test
  void aListenerGetsAListedFlowsLastPacketFromAnotherListener() {
    mesh.linkFeedback(false);
    Station source = mesh.add(390, 300);
    Station lucky = mesh.add(400, 280).join(GROUP);
    Station unlucky = mesh.add(400, 320).join(GROUP);
    mesh.run(30);
    unlucky.setLoss(1);
    int last = source.send(GROUP);
    mesh.run(ONE_FRAME_SECONDS);
    source.kill();
    unlucky.setLoss(0);
    mesh.run(5);
    assertThat(mesh.total(SpbmCounter.PACKETS_COVERING)).isZero();
    assertThat(unlucky.count(RepairCounter.REQUESTS_SENT)).isOne();
    assertThat(lucky.received()).containsExactly(last);
    assertThat(unlucky.received()).containsExactly(last);
  }

  /** The member can no longer be heard, so only floods reach it and it cannot ask. */
  @Test
  void aLastPacketThatComesTooSoonForARescueGetsItLater() {
    Station source = mesh.add(100, 300);
    Station member = beyondRelays(1);
    Station relay = mesh.stations().get(1);
    relay.cut(member);
    for (int i = 0; i < 10; i++) {
      source.send(GROUP, 400);
      mesh.run(0.05);
    }
    member.mend(relay);
    relay.stopHearing(member);
    source.send(GROUP, 400);
    int last = source.send(GROUP, 400);
    mesh.run(0.05);
    assertThat(member.received()).doesNotContain(last);
    mesh.run(5);
    assertThat(member.received()).contains(last).doesNotHaveDuplicates();
  }

  /** The source broadcasts to four relays, which do not listen. Each has a member behind it. */
  @Test
  void aRelayGetsTheLastPacketsOfAStreamThoughTheyLeaveNoGap() {
    Station source = mesh.add(500, 500);
    List<Station> relays = new ArrayList<>();
    List<Station> members = new ArrayList<>();
    for (int[] way : new int[][] {{1, 0}, {0, 1}, {-1, 0}, {0, -1}}) {
      relays.add(mesh.add(500 + 200 * way[0], 500 + 200 * way[1]));
      members.add(mesh.add(500 + 400 * way[0], 500 + 400 * way[1]).join(GROUP));
    }
    mesh.run(30);
    List<Integer> sent = new ArrayList<>();
    for (int i = 0; i < 33; i++) {
      relays.get(0).setLoss(i < 30 ? 0 : 1);
      sent.add(source.send(GROUP));
      mesh.run(0.004);
    }
    relays.get(0).setLoss(0);
    mesh.run(0.2);
    assertThat(members.get(0).received()).hasSize(30);
    mesh.run(0.3);
    assertThat(members.get(0).received()).containsExactlyInAnyOrderElementsOf(sent);
    assertThat(mesh.total(RepairCounter.PACKETS_RESENT)).isEqualTo(3);
  }

  @Test
  void theEmptyPingOfTheFirstReleaseIsAnswered() {
    List<Station> chain = mesh.chain(2);
    mesh.run(10);
    chain
        .get(0)
        .act(
            stack -> {
              stack.node().beginControl(StreamWatch.PING);
              stack.node().sendControl(chain.get(1).id());
            });
    mesh.run(0.1);
    assertThat(chain.get(1).count(RepairCounter.ANSWERS_SENT)).isOne();
    assertThat(mesh.total(Counter.DROP_MALFORMED)).isZero();
  }

  @Test
  void rescuesOfOnePacketMergeOnlyIfTheyAreForTheSameMembers() {
    List<Station> chain = mesh.chain(2);
    mesh.run(10);
    List<Integer> repeated = namedBy(chain.get(1));
    for (int member : new int[] {11, 12, 11}) {
      Writer route = new Writer().u8(RESCUE).u8(2).u8(1).u8(1).u32(member).u8(1).u8(0);
      chain.get(0).act(stack -> stack.node().sendData(NodeId.BROADCAST, packet(1, 64, 0), route));
      mesh.run(0.1);
    }
    assertThat(repeated).containsExactly(11, 12);
  }

  /** One route holds 42 destinations at most. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void destinationsThatDoNotFitOneRouteGoInAnother(boolean rescued) {
    List<Station> chain = mesh.chain(2);
    Station source = chain.get(0);
    List<Integer> members = IntStream.range(0, 60).boxed().toList();
    mesh.run(10);
    MadeUpMembers.offer(chain.get(1), source, members);
    mesh.run(ONE_FRAME_SECONDS);
    if (rescued) {
      chain.get(1).kill();
      source.send(GROUP);
      mesh.run(1);
    }
    long floodsBefore = source.count(MembershipCounter.RESCUE_FLOODS);
    List<Integer> named = namedBy(source);
    source.send(GROUP);
    assertThat(named).containsExactlyInAnyOrderElementsOf(members);
    assertThat(source.count(MembershipCounter.RESCUE_FLOODS) - floodsBefore)
        .isEqualTo(rescued ? 2 : 0);
  }

  @Test
  void tablesThatLeadInACircleHoldAPacketNoLongerThanItsBudget() {
    List<Station> ring = List.of(mesh.add(100, 100), mesh.add(200, 100), mesh.add(150, 200));
    mesh.run(30);
    for (int i = 0; i < ring.size(); i++) {
      MadeUpMembers.offer(ring.get((i + 1) % ring.size()), ring.get(i), List.of(7));
    }
    mesh.run(ONE_FRAME_SECONDS);
    List<TestMesh.Transmission> hops = new ArrayList<>();
    mesh.tap(
        frame -> {
          if (frame.data() && frame.to() != NodeId.BROADCAST) {
            hops.add(frame);
          }
        });
    ring.get(0).send(GROUP);
    mesh.run(1);
    assertThat(hops)
        .hasSizeBetween(ring.size() + 1, Budget.forDistance(2, Parameters.BUDGET_RESERVE));
    assertThat(mesh.total(Counter.DROP_HOP_LIMIT)).isZero();
  }

  /** Adds relays side by side and a member behind them, and lets the mesh settle. */
  private Station beyondRelays(int relays) {
    for (int i = 0; i < relays; i++) {
      mesh.add(280, 250 + 50 * i);
    }
    Station member = mesh.add(460, 300).join(GROUP);
    mesh.run(30);
    return member;
  }

  /** Each dies as the source first sends it data. Gives those that have. */
  private Set<Long> killTheFirstRelaysOf(Station source, int count) {
    Set<Long> dead = new HashSet<>();
    mesh.tap(
        frame -> {
          for (Station relay : mesh.stations()) {
            if (frame.from() == source
                && frame.data()
                && frame.to() == relay.id()
                && dead.size() < count) {
              dead.add(relay.id());
              relay.kill();
            }
          }
        });
    return dead;
  }

  /** Collects the destinations of a node's rescues, and those that it gives its neighbour. */
  private List<Integer> namedBy(Station sender) {
    List<Integer> named = new ArrayList<>();
    mesh.tap(
        sent -> {
          if (sent.from() == sender && sent.data()) {
            Targets targets = destinations(sent, sender.node().node().neighbours().at(0).id());
            IntStream.range(0, targets.size()).map(targets::member).forEach(named::add);
          }
        });
    return named;
  }

  private static Targets destinations(TestMesh.Transmission sent, long receiver) {
    byte[] bytes = sent.bytes();
    Frame frame = new Frame();
    DataPacket packet = new DataPacket();
    frame.wrap(0, false, 0, bytes, Envelope.BYTES, bytes.length - Envelope.BYTES);
    assertThat(frame.readData(packet)).isTrue();
    Route route = new Route();
    if (Route.isOwnKind(packet)) {
      boolean broadcast = sent.to() == NodeId.BROADCAST;
      assertThat(route.read(packet, broadcast, LinkReport.tagOf(receiver))).isTrue();
    } else {
      Reader in = packet.route();
      assertThat(in.remaining()).isLessThanOrEqualTo(DataPacket.MAX_ROUTE_BYTES);
      in.skip(3);
      route.targets.read(in, in.u8());
    }
    return route.targets;
  }
}
