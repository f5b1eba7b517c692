package spbm.system.unicast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static spbm.system.unicast.Programs.awaitPing;
import static spbm.system.unicast.Programs.broadcast;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.lab.testbed.Namespace;
import spbm.lab.testbed.TcpPair;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.UdpSocket;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/**
 * An open mesh with every kind of capture. Node 1 has a default route that leads elsewhere, and
 * node 2 uses a TAP interface with no LAN.
 *
 * <pre>
 * phone - gateway 0 - node 1 - node 2 - gateway 3 - camera
 * </pre>
 */
@SystemTest
class GatewayUnicastTest {
  private static final int PORT = 14_550;

  private static Mesh mesh;
  private static Namespace phone;
  private static Namespace camera;

  @BeforeAll
  static void start() {
    Mesh.Builder builder =
        Mesh.chain(4)
            .set("unicast.carry", true)
            .set("broadcast.ports", PORT)
            .set(1, "unicast.networks", "192.168.0.0/16")
            .set(2, "capture", "tap")
            .prepare(made -> phone = addLan(made, 0, "phone"))
            .prepare(made -> camera = addLan(made, 3, "camera"))
            .prepare(
                made ->
                    made.node(1)
                        .namespace()
                        .ip("link add uplink up type bridge", "route add default dev uplink"));
    for (int gateway : new int[] {0, 3}) {
      builder.set(gateway, "capture", "tap").set(gateway, "lan.bridge", "br0");
    }
    mesh = builder.start();
    awaitPing(phone, "192.168.3.2");
  }

  private static Namespace addLan(Mesh made, int number, String name) {
    Namespace host = made.testbed().addNamespace(name);
    Namespace gateway = made.node(number).namespace();
    gateway.sysctl("net.ipv4.ip_forward", "0");
    gateway.sysctl("net.ipv6.conf.all.forwarding", "1");
    gateway.ip(
        "link add br0 up type bridge",
        "link add eth0 up master br0 type veth peer name eth0 netns " + host.name(),
        "address add 192.168.%d.1/24 dev br0".formatted(number),
        "address add fd07:%d::1/64 nodad dev br0".formatted(number));
    host.ip(
        "link set eth0 up",
        "address add 192.168.%d.2/24 dev eth0".formatted(number),
        "address add fd07:%d::2/64 nodad dev eth0".formatted(number),
        "route add default via 192.168.%d.1".formatted(number),
        "route add default via fd07:%d::1".formatted(number));
    return host;
  }

  @ParameterizedTest
  @CsvSource({"192.168.3.2, 192.168.0.2", "fd07:3::2, fd07:0:0:0:0:0:0:2"})
  void hostsBehindDifferentGatewaysExchangeTcp(String to, String from) {
    byte[] bytes = new byte[300_000];
    new Random(1).nextBytes(bytes);
    awaitPing(phone, to);
    try (TcpPair stream = new TcpPair(phone, camera, to)) {
      assertThat(stream.transfer(bytes)).isEqualTo(bytes);
      assertThat(stream.seenSource()).isEqualTo(from);
    }
  }

  @Test
  void everyNodeAndAHostReachEachOther() {
    for (TestbedNode node : mesh.nodes()) {
      awaitPing(node.namespace(), "192.168.3.2");
      awaitPing(phone, node.ipv4());
      assertThat(node.request("read status").toString()).doesNotContain("both have");
      assertThat(node.counter("rules_restored")).isZero();
    }
    awaitPing(mesh.node(2).namespace(), mesh.node(0).ipv6());
  }

  @Test
  void aPrivateNameServerThatHadNoRouteStillHasNone() {
    Namespace node = mesh.node(2).namespace();
    assertThat(node.ip("route get 192.168.9.9 ipproto udp dport 54")).contains("dev wlan0");
    assertThatThrownBy(() -> node.ip("route get 192.168.9.9 ipproto udp dport 53"))
        .hasMessageContaining("unreachable");
  }

  @Test
  void multicastStillArrivesOnce() {
    String group = Mesh.freshGroup();
    List<UdpSocket> members =
        List.of(
            new UdpSocket(camera, group, Mesh.PORT).bind().join(),
            mesh.node(1).listen(group, Mesh.PORT),
            mesh.node(2).listen(group, Mesh.PORT));
    try (Flow flow = new Flow(new UdpSocket(phone, group, Mesh.PORT), members).awaitRoute()) {
      flow.assertDeliveredOnce(flow.send(10));
    }
  }

  @Test
  void aBroadcastReachesOtherSubnetsOnceAndAnotherPortsDoesNot() {
    List<Namespace> hosts =
        List.of(
            phone,
            camera,
            mesh.node(1).namespace(),
            mesh.node(2).namespace(),
            mesh.node(3).namespace());
    List<UdpSocket> listeners =
        hosts.stream().map(each -> new UdpSocket(each, "0.0.0.0", PORT).bind()).toList();
    try (UdpSocket otherPort = new UdpSocket(camera, "0.0.0.0", PORT + 1).bind()) {
      broadcast(phone, "eth0", "192.168.0.255", PORT + 1, "stays");
      broadcast(phone, "eth0", "192.168.0.255", PORT, "from the LAN");
      broadcast(mesh.node(1).namespace(), "wlan0", "10.77.255.255", PORT, "from a node");
      broadcast(mesh.node(2).namespace(), "wlan0", "10.77.255.255", PORT, "from a TAP node");
      awaitPing(phone, "192.168.3.2");
      for (UdpSocket listener : listeners) {
        Wait.untilAsserted(
            () ->
                assertThat(listener.texts())
                    .containsExactlyInAnyOrder("from the LAN", "from a node", "from a TAP node"));
        listener.close();
      }
      assertThat(otherPort.texts()).isEmpty();
    }
  }

  @Test
  void aGatewayThatStopsLeavesNothingBehindAndItsHostsAreReachedAfterItsRestart() {
    TestbedNode gateway = mesh.node(3);
    List<String> arguments = gateway.daemonArguments();
    assertThat(gateway.stopDaemon()).isZero();
    Namespace host = gateway.namespace();
    assertThat(host.ip("route show table all", "rule show")).doesNotContain("proto 84", "53500");
    assertThat(host.check("nft", "list", "ruleset")).isEmpty();
    assertThat(host.check("cat", "/proc/sys/net/ipv4/conf/wlan0/forwarding")).startsWith("0");
    gateway.startDaemon(arguments);
    awaitPing(phone, "192.168.3.2");
  }
}
