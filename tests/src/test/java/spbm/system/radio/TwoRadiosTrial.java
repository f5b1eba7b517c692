package spbm.system.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.parallel.Isolated;
import spbm.control.client.ControlClient;
import spbm.control.client.Fields;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.Topology;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/**
 * Three nodes in one room, on the real 802.11 stack. Node 0 is on channel 1 and node 2 on channel
 * 11, and node 1 has a radio on each.
 */
@SystemTest
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Isolated("all trials share the emulated radios")
class TwoRadiosTrial {
  private static final int EXPEDITED = 46;
  private static final int QOS_DATA = 0x88;
  private static final int QOS_CONTROL_AT = 24;

  private static Mesh mesh;

  @BeforeAll
  static void start() {
    mesh =
        Mesh.of(Topology.grid(3, 1, 50).secondRadios(250, List.of(1)))
            .over(new EmulatedRadios())
            .prepare(
                made -> {
                  tune(made.node(0), 1);
                  tune(made.node(1), 1);
                  EmulatedRadios.radioUp(
                      made.node(1),
                      "wlan1",
                      "--mode",
                      "adhoc",
                      "--channel",
                      "11",
                      "--address",
                      "none");
                  tune(made.node(2), 11);
                })
            .start();
  }

  @AfterAll
  static void stop() {
    mesh.close();
  }

  @Test
  @Order(1)
  void theNodeWithTwoRadiosJoinsTheChannelsAndReadsItsDrivers() {
    try (Flow east = mesh.flow(0, 2).awaitRoute();
        Flow west = mesh.flow(2, 0).awaitRoute()) {
      east.assertDeliveredOnce(east.send(50));
      west.assertDeliveredOnce(west.send(50));
      assertThat(interfaces(0).get(0).objects("neighbors"))
          .extracting(each -> each.text("mac"))
          .containsExactly(mesh.node(1).mac());
    }
    // With the traffic over, the rates stand still, and iw must show the same ones.
    for (int link : List.of(0, 1)) {
      Wait.untilAsserted(() -> assertAgreesWithIw(interfaces(1).get(link)));
    }
    System.out.println("two radios: " + interfaces(1));
  }

  @Test
  @Order(2)
  void voiceGoesInItsAccessCategory() {
    for (int dscp : List.of(EXPEDITED, 0)) {
      try (Flow flow = mesh.flow(0, 2).awaitRoute();
          FrameSocket air = mesh.capture()) {
        flow.sender().dscp(dscp);
        List<Integer> priorities =
            flow.send(20).stream()
                .flatMap(text -> air.containing(text).stream())
                .map(TwoRadiosTrial::userPriority)
                .filter(priority -> priority >= 0)
                .toList();
        assertThat(priorities).isNotEmpty().containsOnly(dscp == EXPEDITED ? 6 : 0);
        System.out.printf(
            "DSCP %d: %d QoS frames of priority %d%n", dscp, priorities.size(), priorities.get(0));
      }
    }
  }

  /** The stack drops a frame from a radio's own address, so these two hear nothing at all. */
  @Test
  @Order(3)
  void twoRadiosWithOneAddressFindOut() {
    String address = mesh.node(2).mac();
    mesh.node(0).namespace().ip("link set wlan0 down", "link set wlan0 address " + address);
    for (int node : List.of(0, 2)) {
      tune(mesh.node(node), 6);
    }
    for (int node : List.of(0, 2)) {
      Wait.untilAsserted(
          () ->
              assertThat(mesh.node(node).request("read status").toString())
                  .contains("another node has this node's MAC address " + address));
    }
    System.out.println("twins: both radios named their shared address");
  }

  private static void assertAgreesWithIw(Fields radio) {
    assertThat(radio.text("type")).isEqualTo("ofdm");
    assertThat(radio.objects("neighbors")).hasSize(1);
    Fields station = radio.objects("neighbors").get(0);
    assertThat(
            mesh.node(1)
                .run("iw", "dev", radio.text("name"), "station", "get", station.text("mac"))
                .out())
        .containsPattern("tx bitrate:\\s+" + station.number("unicast_mbit") + " MBit/s")
        .containsPattern("signal avg:\\s+" + Math.round(station.number("signal_dbm")) + " ");
  }

  /** Of an 802.11 frame behind a radiotap header; -1 if it has no QoS field. */
  private static int userPriority(AirFrame frame) {
    ByteBuffer bytes = ByteBuffer.wrap(frame.bytes()).order(ByteOrder.LITTLE_ENDIAN);
    int header = bytes.getShort(2);
    return (bytes.get(header) & 0xff) == QOS_DATA ? bytes.get(header + QOS_CONTROL_AT) & 7 : -1;
  }

  private static void tune(TestbedNode node, int channel) {
    EmulatedRadios.radioUp(
        node,
        "wlan0",
        "--mode",
        "adhoc",
        "--channel",
        "" + channel,
        "--address",
        node.ipv4() + "/16");
  }

  private static List<Fields> interfaces(int node) {
    try (ControlClient client = mesh.node(node).control()) {
      return client.readJson("status").objects("interfaces");
    }
  }
}
