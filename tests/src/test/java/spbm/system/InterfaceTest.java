package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.Topology;
import spbm.lab.testbed.UdpSocket;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;
import spbm.system.host.Shell;

/** The daemon follows its radio. In the chain 0 - 1 - 2, each test disturbs one end. */
@SystemTest
class InterfaceTest {
  private static Mesh mesh;

  @BeforeAll
  static void start() {
    mesh = Mesh.of(Topology.chain(3).cable(0, 1)).protocol("flood").start();
  }

  @AfterAll
  static void stop() {
    mesh.close();
  }

  /** A neighbour that was held up sends all that its programs queued meanwhile, at once. */
  @Test
  void aBacklogOfThousandsOfFramesIsNotLost() {
    try (Flow flow = mesh.flow(1, 2).awaitRoute()) {
      long sent = mesh.node(1).counter("data_frames_sent");
      mesh.signal(2, "STOP");
      List<String> texts = flow.burst(2000);
      Wait.until("all are sent", () -> mesh.node(1).counter("data_frames_sent") >= sent + 2000);
      mesh.signal(2, "CONT");
      flow.assertDeliveredOnce(texts);
    } finally {
      mesh.signal(2, "CONT");
    }
  }

  @Test
  void aBacklogOfLargeDatagramsIsReadInOrder() {
    setMtu(2304);
    try (Flow flow = mesh.flow(0, 1).awaitRoute()) {
      long sent = mesh.node(0).counter("packets_fragmented");
      mesh.signal(1, "STOP");
      List<String> texts = flow.padded(3000).burst(10);
      Wait.until("all are sent", () -> mesh.node(0).counter("packets_fragmented") >= sent + 10);
      mesh.signal(1, "CONT");
      flow.assertDeliveredOnce(texts);
    } finally {
      mesh.signal(1, "CONT");
      setMtu(1500);
    }
  }

  @Test
  void followsASmallerAndALargerMtu() {
    for (int mtu : List.of(1280, 9000, 1500)) {
      setMtu(mtu);
      for (String group : List.of(Mesh.freshGroup(), Mesh.freshIpv6Group())) {
        try (Flow flow = mesh.flow(group, 0, 0, 2).awaitRoute()) {
          byte[] payload = new byte[65_483];
          new Random(mtu).nextBytes(payload);
          flow.sender().send(payload);
          for (UdpSocket member : flow.members()) {
            Wait.until(
                "the largest datagram arrives",
                () ->
                    member.received().stream().anyMatch(d -> Arrays.equals(d.payload(), payload)));
          }
        }
      }
    }
  }

  @Test
  void followsARadioThatIsUnpluggedAndReturns() {
    TestbedNode node = mesh.node(2);
    String group = Mesh.freshGroup();
    Flow deafened = mesh.flow(group, 0, 2).awaitRoute();
    node.unplug();
    Wait.until("a warning", () -> status(node).contains("waiting for the interface wlan0"));
    node.plug();
    Wait.until("no warning", () -> !status(node).contains("interface wlan0;") && isRouted(node));

    assertCarriesBothWays();
    assertThat(node.log()).contains("have to join their groups again");
    assertThat(status(node)).contains("the joins of " + group + " went away");
    assertThat(Shell.doctor(node).get("joins"))
        .startsWith("problem")
        .contains("(pid " + ProcessHandle.current().pid() + ", port 5000)", group, "restart it");
    deafened.close();
    Wait.until("the warning goes with the socket", () -> !status(node).contains("went away"));
  }

  @Test
  void putsTheRoutesBackWhenTheRadioComesUpAgain() {
    TestbedNode node = mesh.node(2);
    node.namespace().ip("link set wlan0 down");
    Wait.until("a warning", () -> status(node).contains("wlan0 is down"));
    node.namespace()
        .ip("link set wlan0 up", "address replace " + node.ipv6() + "/64 dev wlan0 nodad");
    Wait.until("the routes are back", () -> isRouted(node));

    assertCarriesBothWays();
  }

  @Test
  void takesANewAddressAsItsIdAndKeepsItsPositionAndGroups() {
    TestbedNode node = mesh.node(2);
    String group = Mesh.freshGroup();
    node.request("write join " + group);
    List<String> position = node.request("read pos");
    for (String address : List.of("02:00:00:00:77:77", node.mac())) {
      node.namespace().ip("link set wlan0 address " + address);
      Wait.until("the ID is " + address, () -> status(node).contains(address));

      assertThat(node.request("read pos")).isEqualTo(position);
      assertThat(node.request("read join").toString()).contains(group);
      assertCarriesBothWays();
    }
  }

  @Test
  void twoNodesWithOneAddressAreNamedByStatusAndDoctor() {
    TestbedNode twin = mesh.node(2);
    String address = mesh.node(1).mac();
    twin.namespace().ip("link set wlan0 address " + address);
    try (Flow flow = mesh.flow(2, 1)) {
      Wait.until(
          "a warning",
          () -> {
            flow.burst(1);
            return status(mesh.node(1)).contains("has this node's MAC address " + address);
          });
      assertThat(mesh.node(1).run("spbmctl", "doctor").out())
          .containsPattern("problem +address .*" + address);
    } finally {
      twin.namespace().ip("link set wlan0 address " + twin.mac());
      Wait.until("the ID is back", () -> status(twin).contains(twin.mac()));
    }
  }

  @Test
  void aPapersProtocolSaysThatItUsesOneInterface() {
    assertThat(status(mesh.node(0)))
        .contains("flood runs on one interface, so only wlan0 is used")
        .contains("wlan0: ofdm, 6 Mbit/s");
  }

  private static void setMtu(int mtu) {
    for (TestbedNode node : mesh.nodes()) {
      long changes = node.counter("interface_changes");
      node.namespace().ip("link set wlan0 mtu " + mtu);
      Wait.until("the MTU is noticed", () -> node.counter("interface_changes") > changes);
    }
  }

  private static void assertCarriesBothWays() {
    try (Flow out = mesh.flow(2, 0).awaitRoute();
        Flow in = mesh.flow(Mesh.freshIpv6Group(), 0, 2).awaitRoute();
        Flow near = mesh.flow(2, 1).awaitRoute()) {
      out.assertDeliveredOnce(out.send(5));
      in.assertDeliveredOnce(in.send(5));
      // A neighbour would get the plain copy as well, if the egress rule had not come back.
      near.assertDeliveredOnce(near.send(5));
    }
  }

  private static boolean isRouted(TestbedNode node) {
    return node.namespace()
            .check("ip", "route", "show", "table", "all", "proto", "83")
            .contains("232.0.0.0/5")
        && node.namespace()
            .check("ip", "-6", "route", "show", "table", "local")
            .contains("fff8::/13");
  }

  private static String status(TestbedNode node) {
    return node.request("read status").toString();
  }
}
