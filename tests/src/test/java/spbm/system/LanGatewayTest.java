package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.control.client.ControlClient;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.Namespace;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.UdpSocket;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.Needs;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;
import spbm.system.host.Shell;

/**
 * A phone that runs no daemon, behind two gateways. The switch snoops, and nothing else queries.
 *
 * <pre>
 *                  / node 0 \
 * phone - switch               node 2 - node 3
 *                  \ node 1 /
 * </pre>
 */
@SystemTest
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class LanGatewayTest {
  private static final int FAR = 3;

  /** How the gateways' MAC addresses begin. */
  private static final long GATEWAYS = 0xee_5350;

  private Mesh mesh;
  private Namespace phone;
  private Namespace lanSwitch;

  @BeforeAll
  void start() {
    Mesh.Builder builder = Mesh.at(100, 100, 100, 200, 300, 150, 500, 150).prepare(this::addLan);
    for (int gateway = 0; gateway < 2; gateway++) {
      builder.set(gateway, "capture", "tap").set(gateway, "lan.bridge", "br0");
    }
    mesh = builder.start();
  }

  private void addLan(Mesh made) {
    phone = made.testbed().addNamespace("phone");
    lanSwitch = made.testbed().addNamespace("switch");
    lanSwitch.ip("link add switch up type bridge");
    List<Namespace> hosts = List.of(made.node(0).namespace(), made.node(1).namespace(), phone);
    for (int i = 0; i < hosts.size(); i++) {
      Namespace host = hosts.get(i);
      host.sysctl("net.ipv4.conf.all.rp_filter", "0");
      host.sysctl("net.ipv4.conf.default.rp_filter", "0");
      lanSwitch.ip(
          "link add port%d up master switch type veth peer name eth0 netns %s"
              .formatted(i, host.name()));
      host.ip("link set eth0 up");
      String device = host == phone ? "eth0" : "br0";
      if (host != phone) {
        host.ip("link add br0 up type bridge", "link set eth0 master br0");
      }
      host.ip(
          "address add 192.168.7.%d/24 dev %s".formatted(i + 1, device),
          "address add fd07::%d/64 nodad dev %s".formatted(i + 1, device));
    }
    phone.ip("route add default dev eth0");
    // As Android does with Linux 4.19.
    phone.nft(
        "table ip android { chain in { type filter hook input priority 0;"
            + " ip saddr 0.0.0.0 ip daddr != 224.0.0.0/24 counter drop; }; }");
  }

  @BeforeEach
  void awaitOneGateway() {
    Wait.until("one gateway serves", () -> !role(0).equals(role(1)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"IPv4", "IPv6"})
  void aDatagramArrivesOnceInEachDirection(String family) {
    String group = ChainTests.group(family);
    List<UdpSocket> sockets =
        List.of(
            onPhone(group).bind().join(),
            mesh.node(FAR).listen(group, Mesh.PORT),
            mesh.node(0).listen(group, Mesh.PORT),
            mesh.node(1).listen(group, Mesh.PORT));
    for (UdpSocket sender : sockets) {
      Flow flow = new Flow(sender, sockets).awaitRoute();
      byte[] large = ChainTests.randomBytes(14_000 + sockets.indexOf(sender));
      sender.send(large);
      flow.assertDeliveredOnce(flow.send(10));
      sockets.forEach(each -> assertThat(ChainTests.copies(each, large)).hasSize(1));
    }
    assertThat(ChainTests.copies(sockets.get(1), ChainTests.randomBytes(14_000)).get(0).source())
        .isEqualTo(UdpSocket.address(family.equals("IPv4") ? "192.168.7.3" : "fd07::3"));
    sockets.forEach(UdpSocket::close);
  }

  @ParameterizedTest
  @CsvSource({"3,2", "2,1"})
  void joinsAndLeavesOfEachVersionAreLearnt(String igmp, String mld) {
    phone.sysctl("net.ipv4.conf.eth0.force_igmp_version", igmp);
    phone.sysctl("net.ipv6.conf.eth0.force_mld_version", mld);
    List<String> groups = List.of(Mesh.freshGroup(), Mesh.freshIpv6Group(), "232.7.7." + igmp);
    List<UdpSocket> sockets =
        List.of(
            onPhone(groups.get(0)).bind().join(),
            onPhone(groups.get(1)).bind().join(),
            onPhone(groups.get(2)).bind().joinSource(mesh.node(FAR).ipv4()));
    List<String> lines = groups.stream().map(group -> group + " lan").toList();
    Wait.untilAsserted(() -> assertThat(serving().request("read join")).containsAll(lines));
    sockets.forEach(UdpSocket::close);
    Wait.untilAsserted(
        () -> assertThat(serving().request("read join")).doesNotContainAnyElementsOf(lines));
    phone.sysctl("net.ipv4.conf.eth0.force_igmp_version", "0");
    phone.sysctl("net.ipv6.conf.eth0.force_mld_version", "0");
  }

  @Test
  void theSecondTakesOverAndTheFirstLearnsTheGroupsAgainByAsking() {
    List<String> groups = List.of(Mesh.freshGroup(), Mesh.freshIpv6Group());
    List<Flow> flows = new ArrayList<>();
    for (String group : groups) {
      List<UdpSocket> ends =
          List.of(onPhone(group).bind().join(), mesh.node(FAR).listen(group, Mesh.PORT));
      ends.forEach(sender -> flows.add(new Flow(sender, ends).awaitRoute()));
    }
    TestbedNode first = serving();
    first.killDaemon();
    long killedNanos = System.nanoTime();
    flows.forEach(
        flow ->
            Wait.until("the other gateway passes a datagram", () -> arrives(flow, killedNanos)));
    System.out.printf(
        "the LAN was served again after %.1f s%n", (System.nanoTime() - killedNanos) / 1e9);
    flows.forEach(flow -> flow.awaitRoute().assertDeliveredOnce(flow.send(5)));

    first.startDaemon();
    Wait.untilAsserted(
        () ->
            assertThat(first.request("read join"))
                .contains(groups.get(0) + " lan", groups.get(1) + " lan"));
    flows.forEach(flow -> flow.awaitRoute().assertDeliveredOnce(flow.send(5)));
    assertThat(role(first.number())).isEqualTo("standby");
    flows.forEach(Flow::close);
  }

  @Test
  void aPhoneAnswersWhenAnotherHostLeavesItsGroup() {
    String group = Mesh.freshGroup();
    String marker = Mesh.freshGroup();
    try (Flow flow =
        new Flow(mesh.node(FAR).socket(group, Mesh.PORT), List.of(onPhone(group).bind().join()))) {
      flow.awaitRoute();
      TestbedNode gateway = serving();
      TestbedNode other = mesh.node(1 - gateway.number());
      List<UdpSocket> leavers = List.of(other.listen(group, 5001), other.listen(marker, 5001));
      Wait.untilAsserted(() -> assertThat(gateway.request("read join")).contains(marker + " lan"));
      leavers.forEach(UdpSocket::close);
      Wait.untilAsserted(
          () -> assertThat(gateway.request("read join")).doesNotContain(marker + " lan"));
      assertThat(gateway.request("read join")).contains(group + " lan");
      assertThat(phone.check("nft", "list", "ruleset")).contains("counter packets 0 ");
    }
  }

  /**
   * A Linux bridge yields to any query that it snoops, and then stays silent for minutes. This test
   * comes last, since the gateways' bridges go on trusting the querier for as long.
   */
  @Test
  @Order(Integer.MAX_VALUE)
  void aRealQuerierIsNotSilenced() {
    String querier = "link set switch type bridge mcast_query_interval 100";
    lanSwitch.ip(querier + " mcast_startup_query_interval 100 mcast_querier 1");
    try (FrameSocket lan = new FrameSocket(phone, "eth0").listen()) {
      TestbedNode gateway = serving();
      TestbedNode next = mesh.node(1 - gateway.number());
      long asked = next.counter("lan_queries_sent");
      gateway.stopDaemon();
      gateway.startDaemon();
      Wait.until("the next gateway asks", () -> next.counter("lan_queries_sent") >= asked + 2);
      lan.take();
      Wait.untilAsserted(
          () ->
              assertThat(lan.frames())
                  .filteredOn(frame -> frame.source() >>> 24 != GATEWAYS)
                  .extracting(AirFrame::destination)
                  .contains(0x0100_5e00_0001L, 0x3333_0000_0001L));
    }
  }

  @Test
  void doctorFindsThatDockersForwardPolicyStopsTheBridge() {
    TestbedNode gateway = serving();
    Needs.that(Files.exists(Path.of("/proc/sys/net/bridge")), "the module br_netfilter");
    gateway.namespace().sysctl("net.bridge.bridge-nf-call-iptables", "1");
    Shell.run(gateway, "iptables -P FORWARD DROP");
    try {
      Map<String, String> found = Shell.doctor(gateway);
      assertThat(found.get("path")).contains("lost in the bridge br0");
      assertThat(found.get("firewall")).startsWith("problem").contains("FORWARD", "br_netfilter");

      Shell.applyRemedy(gateway, found.get("firewall"));
      assertThat(Shell.doctor(gateway).get("path")).startsWith("ok").contains("the bridge br0");
    } finally {
      Shell.clearFirewall(gateway);
    }
  }

  @Test
  void doctorFindsStrictSourceChecksOnTheBridge() {
    Namespace gateway = mesh.node(0).namespace();
    gateway.sysctl("net.ipv4.conf.br0.rp_filter", "1");
    String report = mesh.node(0).run("spbmctl", "doctor").out();
    gateway.sysctl("net.ipv4.conf.br0.rp_filter", "0");
    assertThat(report)
        .containsPattern("problem +rp-filter")
        .containsPattern("ok +route +multicast goes to br0");
  }

  private static boolean arrives(Flow flow, long mark) {
    String text = "after " + mark + " from " + flow.members().indexOf(flow.sender());
    flow.sender().send(text);
    return flow.members().stream().allMatch(member -> member.texts().contains(text));
  }

  private UdpSocket onPhone(String group) {
    return new UdpSocket(phone, group, Mesh.PORT);
  }

  private TestbedNode serving() {
    return mesh.node(role(0).equals("serving") ? 0 : 1);
  }

  private String role(int gateway) {
    try (ControlClient client = mesh.node(gateway).control()) {
      return client.readJson("status").text("gateway");
    }
  }
}
