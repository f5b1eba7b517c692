package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.UdpSocket;
import spbm.routing.wire.NodeId;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** The testbed's links and sockets, with no daemon: all other system tests rest on them. */
@SystemTest
class AirTest {
  private static Mesh mesh;
  private static List<FrameSocket> radios;

  @BeforeAll
  static void start() {
    mesh = Mesh.chain(4).withoutDaemon(0, 1, 2, 3).start();
    radios = mesh.nodes().stream().map(node -> node.radio().listen()).toList();
  }

  @Test
  void aBroadcastReachesTheNodesInRangeAlone() {
    assertHeardBy(1, NodeId.BROADCAST, "in range", 0, 2);
  }

  @Test
  void aUnicastIsNotOverheard() {
    assertHeardBy(1, mesh.node(2).id(), "private", 2);
  }

  @Test
  void linksFollowCutsAndMoves() {
    mesh.testbed().change(topology -> topology.cutOneWay(1, 2));
    assertHeardBy(1, NodeId.BROADCAST, "against the cut", 0);
    assertHeardBy(2, NodeId.BROADCAST, "the other way", 1, 3);
    mesh.mend(1, 2);
    mesh.move(3, 250, 200);
    assertHeardBy(1, NodeId.BROADCAST, "after the move", 0, 2, 3);
    mesh.move(3, 650, 50);
  }

  /** A quarter of 400 is 100, and the bounds are seven standard deviations from that. */
  @Test
  void aLinkLosesItsShareOfBroadcastsOrOfAllFrames() {
    mesh.loseBroadcasts(1, 2, 0.75);
    sendMany(NodeId.BROADCAST, "some broadcasts");
    sendMany(mesh.node(2).id(), "every unicast");
    mesh.loseFrames(1, 2, 0.75);
    sendMany(mesh.node(2).id(), "some unicasts");
    mesh.loseFrames(1, 2, 1);
    sendMany(mesh.node(2).id(), "none at all");
    mesh.loseFrames(1, 2, 0);
    assertHeardBy(1, NodeId.BROADCAST, "whole again", 0, 2);

    assertThat(radios.get(0).containing("some broadcasts")).hasSize(400);
    assertThat(radios.get(2).containing("some broadcasts")).hasSizeBetween(40, 160);
    assertThat(radios.get(2).containing("every unicast")).hasSize(400);
    assertThat(radios.get(2).containing("some unicasts")).hasSizeBetween(40, 160);
    assertThat(radios.get(2).containing("none at all")).isEmpty();
  }

  @Test
  void aRadioComesBackWithItsLinks() {
    mesh.node(3).unplug();
    mesh.node(3).plug();
    radios = mesh.nodes().stream().map(node -> node.radio().listen()).toList();
    assertHeardBy(2, mesh.node(3).id(), "plugged again", 3);
  }

  @Test
  void theCaptureSeesEachFrameOnce() {
    FrameSocket air = mesh.capture();
    assertHeardBy(1, NodeId.BROADCAST, "captured broadcast", 0, 2);
    assertHeardBy(2, mesh.node(3).id(), "captured unicast", 3);
    Wait.untilAsserted(
        () ->
            assertThat(air.containing("captured"))
                .extracting(AirFrame::sender)
                .containsOnly(1, 2)
                .hasSize(2));
  }

  @ParameterizedTest
  @ValueSource(strings = {"239.9.9.9", "ff15::9"})
  void aSocketHearsOnlyWhatItJoined(String group) {
    TestbedNode sender = mesh.node(0);
    String source = group.contains(":") ? sender.ipv6() : sender.ipv4();
    UdpSocket member = onRadio(1, group).bind().join();
    UdpSocket bySource = onRadio(1, group).bind().joinSource(source);
    UdpSocket excluding = onRadio(1, group).bind().join().blockSource(source);
    UdpSocket stranger = onRadio(1, group).bind();
    onRadio(0, group).ttl(7).send("hello");

    Wait.untilAsserted(() -> assertThat(member.texts()).containsExactly("hello"));
    Wait.untilAsserted(() -> assertThat(bySource.texts()).containsExactly("hello"));
    assertThat(member.received().get(0).source()).isEqualTo(UdpSocket.address(source));
    assertThat(member.received().get(0).ttl()).isEqualTo(7);
    assertThat(excluding.texts()).isEmpty();
    assertThat(stranger.texts()).isEmpty();
  }

  private static UdpSocket onRadio(int node, String group) {
    return mesh.node(node).socket(group, Mesh.PORT).on(TestbedNode.RADIO);
  }

  private static void sendMany(long to, String text) {
    AirFrame frame = AirFrame.of(mesh.node(1).id(), to, text.getBytes(StandardCharsets.US_ASCII));
    for (int i = 0; i < 400; i++) {
      radios.get(1).send(frame);
      // Or else a socket's buffer could overflow.
      radios.forEach(FrameSocket::frames);
    }
  }

  private static void assertHeardBy(int sender, long to, String text, Integer... listeners) {
    byte[] payload = text.getBytes(StandardCharsets.US_ASCII);
    radios.get(sender).send(AirFrame.of(mesh.node(sender).id(), to, payload));
    Wait.untilAsserted(
        () ->
            assertThat(
                    IntStream.range(0, radios.size())
                        .filter(node -> !radios.get(node).containing(text).isEmpty()))
                .containsExactly(listeners));
  }
}
