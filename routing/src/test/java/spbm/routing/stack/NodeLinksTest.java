package spbm.routing.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.geo.Position;
import spbm.routing.node.Counter;
import spbm.routing.node.LinkCounter;
import spbm.routing.node.LinkType;
import spbm.routing.node.Node;
import spbm.routing.node.Priority;
import spbm.routing.node.Protocol;
import spbm.routing.node.Router;
import spbm.routing.node.Timers;
import spbm.routing.sealing.MeshKey;
import spbm.routing.testing.TestMedium;
import spbm.routing.testing.TestMesh;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/** What a Router gets from the links below it. Two nodes share a radio and a second channel. */
class NodeLinksTest {
  private final List<Message> heard = new ArrayList<>();
  private final List<Integer> failed = new ArrayList<>();
  private final List<byte[]> frames = new ArrayList<>();
  private final TestMesh mesh =
      new TestMesh(new Protocol("recorder", 99, true, List.of(), node -> new Recorder()), 1);
  private final TestMesh.Station alice = mesh.add(10, 10);
  private final TestMesh.Station bob = mesh.add(110, 10);
  private final TestMedium second = mesh.medium(LinkType.OFDM, 250, alice, bob);
  private final long toBob = LinkAddress.of(1, second.portOf(bob).mac);

  private record Message(long address, int type, int length, long position) {}

  NodeLinksTest() {
    mesh.tap(frame -> frames.add(frame.bytes()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSenderIsKnownByItsInterface(boolean sealed) {
    seal(sealed);
    send(LinkAddress.broadcast(1), 1, 10);
    mesh.run(1);
    send(NodeId.BROADCAST, 2, 10);
    mesh.run(1);
    assertThat(heard)
        .extracting(Message::address)
        .containsExactly(LinkAddress.of(1, second.portOf(alice).mac), alice.id());
  }

  @Test
  void framesAreCutToTheReceiversMtu() {
    second.portOf(bob).setMtu(600);
    send(toBob, 1, 1000);
    node().setNeighbourMtu(toBob, 600);
    send(toBob, 2, 1000);
    send(LinkAddress.broadcast(1), 3, 1000);
    node().setBroadcastMtu(1, 600);
    send(LinkAddress.broadcast(1), 4, 1000);
    mesh.run(1);
    assertThat(heard).extracting(Message::type).containsExactly(2, 4);
  }

  @Test
  void aBareMessageKeepsThePositionAndAFullOneCanTakeItAway() {
    long position = node().position();
    sendFull(toBob, 1);
    send(toBob, 2, 0);
    alice.unplace();
    sendFull(toBob, 3);
    send(toBob, 4, 0);
    mesh.run(1);
    assertThat(frames).extracting(frame -> frame.length).containsExactly(11, 7, 7, 7);
    assertThat(heard)
        .extracting(Message::position)
        .containsExactly(position, position, Position.NONE, Position.NONE);
  }

  @Test
  void aBundleHasTheseBytes() {
    node().setBundling(toBob, true);
    second.portOf(alice).setBlocked(true);
    send(toBob, 5, 1);
    send(toBob, 6, 130);
    second.portOf(alice).setBlocked(false);
    String fingerprint = "%04x".formatted(node().area().fingerprint());
    assertThat(frames)
        .map(HexFormat.of()::formatHex)
        .containsExactly("10008c63f1" + fingerprint + "8501ee" + "868082" + "ee".repeat(130));
  }

  @Test
  void onlyWhatWaitsForOneAddressAndPriorityIsBundledUpToTheMtu() {
    node().setBundling(toBob, true);
    send(toBob, 1, 10);
    assertThat(frames).hasSize(1);
    second.portOf(alice).setBlocked(true);
    for (int type = 2; type <= 6; type++) {
      send(toBob, type, 400);
      send(LinkAddress.broadcast(1), 10 + type, 10);
    }
    sendFull(toBob, 7);
    second.portOf(alice).setBlocked(false);
    mesh.run(1);
    assertThat(heard)
        .extracting(Message::type)
        .containsExactly(1, 7, 2, 3, 4, 12, 13, 14, 5, 6, 15, 16);
    assertThat(frames).hasSize(1 + 1 + 2 + 5);
    assertThat(alice.count(LinkCounter.PACKETS_BUNDLED)).isEqualTo(5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "85", "8502ee", "8580", "85ffff00", "f100"})
  void aBrokenBundleIsCounted(String parts) {
    String body = "63f1" + "%04x".formatted(node().area().fingerprint()) + parts;
    bob.inject(
        alice.id(), true, HexFormat.of().parseHex("10%04x".formatted(body.length() / 2) + body));
    assertThat(heard).isEmpty();
    assertThat(bob.count(Counter.DROP_MALFORMED)).isOne();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatFailsComesBackWholeAndOnceThoughBundledOrFragmented(boolean sealed) {
    seal(sealed);
    second.setSilent(true);
    node().setBundling(toBob, true);
    assertThat(node().linkStatus(1).reportsFailures()).isFalse();
    second.portOf(alice).setBlocked(true);
    List.of(5000, 20, 200).forEach(bytes -> alice.send(TestMesh.GROUP, bytes));
    second.portOf(alice).setBlocked(false);
    mesh.run(1);
    assertThat(failed).containsExactly(5028, 48, 228);
    assertThat(node().linkStatus(1).reportsFailures()).isTrue();
    assertThat(node().linkStatus(0).reportsFailures()).isFalse();
  }

  @Test
  void recallTakesWhatWaitsForOneNeighbour() {
    second.portOf(alice).setBlocked(true);
    send(toBob, 1, 10);
    mesh.run(0.25);
    alice.node().advance(mesh.nowNanos());
    send(LinkAddress.broadcast(1), 2, 10);
    send(toBob, 3, 10);
    assertThat(List.of(node().sendBacklog(0), node().sendBacklog(1))).containsExactly(0, 3);
    assertThat(node().queueDelayNanos(1)).isEqualTo(250 * Timers.MILLISECOND);

    assertThat(node().recallData(toBob, new DataPacket())).as("no data among them").isFalse();
    assertThat(node().queueDelayNanos(1)).isZero();
    second.portOf(alice).setBlocked(false);
    mesh.run(1);
    assertThat(heard).extracting(Message::type).containsExactly(2);
  }

  @Test
  void aFrameFromTheInterfacesOwnAddressIsATwinsButNotOneFromAnotherInterface() {
    sendFull(NodeId.BROADCAST, 1);
    alice.inject(LinkAddress.of(1, alice.id()), true, frames.get(0));
    assertThat(alice.node().warnings()).isEmpty();
    alice.inject(alice.id(), true, frames.get(0));
    assertThat(alice.node().warnings()).singleElement().asString().contains("02:00:00:00:00:01");
    assertThat(alice.count(LinkCounter.DROP_OWN_ADDRESS)).isEqualTo(2);
  }

  @Test
  void twoLiveRunsOfOneIdAreTwinsButARestartIsNot() {
    node().noteRun(alice.id(), ~node().epoch());
    int first = 0x111111;
    int later = 0x222222;
    List.of(first, later, first).forEach(epoch -> node().noteRun(7, epoch));
    alice.node().advance(Twins.OVERLAP_NANOS + 1);
    node().noteRun(7, later);
    node().noteRun(alice.id(), node().epoch());
    assertThat(alice.node().warnings()).isEmpty();

    node().noteRun(7, first);
    node().noteRun(alice.id(), ~node().epoch());
    assertThat(alice.node().warnings())
        .map(warning -> warning.split(";", 2)[0])
        .containsExactly(
            "another node has this node's MAC address 02:00:00:00:00:01",
            "two other nodes have the MAC address 00:00:00:00:00:07");
  }

  private Node node() {
    return alice.node().node();
  }

  private void seal(boolean sealed) {
    if (sealed) {
      mesh.sealed(MeshKey.random(new SplittableRandom(1)));
      mesh.stations().forEach(TestMesh.Station::restart);
      // A frame from the instant of a start cannot be told from a recording.
      mesh.run(1);
      alice.node().advance(mesh.nowNanos());
    }
  }

  private void send(long to, int type, int length) {
    Writer message = node().beginBare(type);
    for (int i = 0; i < length; i++) {
      message.u8(0xee);
    }
    node().sendMessage(to, Priority.BULK, 0, true);
  }

  private void sendFull(long to, int type) {
    node().beginControl(type);
    node().sendControl(to);
  }

  private final class Recorder implements Router {
    @Override
    public void start() {}

    @Override
    public void onLocalPacket(DataPacket packet) {
      node().sendShortData(toBob, packet, new Writer());
    }

    @Override
    public void onData(Frame frame, DataPacket packet) {}

    @Override
    public void onControl(Frame frame) {
      heard.add(describe(frame.sender(), frame));
    }

    @Override
    public void onDataFailed(long to, DataPacket packet) {
      assertThat(to).isEqualTo(toBob);
      failed.add(packet.ip().length());
    }

    @Override
    public int tableEntries() {
      return 0;
    }

    private Message describe(long address, Frame frame) {
      return new Message(address, frame.type(), frame.message().remaining(), frame.position());
    }
  }
}
