package spbm.system.host;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.system.host.Shell.nft;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.Namespace;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.UdpSocket;
import spbm.lab.testbed.UdpSocket.Datagram;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/**
 * Hosts with firewalls, containers and VPNs. In the chain 0 - 1 - 2, all with strict {@code
 * rp_filter}, node 0 sends and the others listen.
 */
@SystemTest
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RealHostTest {
  private static final String IPV4 = "239.2.3.1";
  private static final String IPV6 = "ff15::2:3:1";
  private static final String INGRESS = "filter hook ingress device wlan0 priority 0";
  private static final String EGRESS = "filter hook egress device wlan0 priority 0";

  private Mesh mesh;
  private TestbedNode sender;
  private TestbedNode far;
  private Map<String, List<UdpSocket>> listeners;

  @BeforeAll
  void start() {
    mesh =
        Mesh.chain(3)
            .protocol("flood")
            .prepare(
                made ->
                    made.nodes()
                        .forEach(n -> n.namespace().sysctl("net.ipv4.conf.all.rp_filter", "1")))
            .start();
    sender = mesh.node(0);
    far = mesh.node(2);
    listeners = Map.of(IPV4, listenersOf(IPV4), IPV6, listenersOf(IPV6));
  }

  private List<UdpSocket> listenersOf(String group) {
    return mesh.flow(group, 0, 1, 2).awaitRoute().members();
  }

  @AfterEach
  void clearFirewalls() {
    mesh.nodes().forEach(Shell::clearFirewall);
  }

  static Stream<String> harmlessRules() {
    return Stream.of(
        "both -t mangle -A OUTPUT -j MARK --set-xmark 0x3f00/0x3f00",
        "both -t mangle -A OUTPUT -j CONNMARK --restore-mark",
        "both -t mangle -I OUTPUT -j ACCEPT; both -t mangle -A POSTROUTING -j CLASSIFY --set-class 1:1",
        "both -t nat -A POSTROUTING -o wlan0 -j MASQUERADE",
        "both -t raw -A OUTPUT -j NOTRACK; both -t mangle -A OUTPUT -j DSCP --set-dscp 10",
        nft("inet", "route hook output priority mangle", "meta mark set 7 meta priority set 7")
            + nft("inet", "nat hook postrouting priority srcnat", "oifname wlan0 masquerade")
            + nft("inet", "filter hook input priority 0", "ct state invalid drop"),
        nft("netdev", EGRESS, "meta priority set 0 meta mark set 0 accept")
            + nft("netdev", INGRESS, "meta mark set 0xffffffff"));
  }

  @ParameterizedTest
  @MethodSource("harmlessRules")
  void dataArrivesOnceFromItsTrueSource(String rules) {
    mesh.nodes().forEach(node -> Shell.run(node, rules));
    assertArrivesOnce(IPV4, sender.ipv4());
    assertArrivesOnce(IPV6, sender.ipv6());
  }

  @Test
  void aSourceToWhichThereIsNoRoutePassesStrictFiltersAlsoUnderAVpnAndConnectionMarks() {
    Shell.run(sender, "iptables -t nat -A POSTROUTING -j SNAT --to-source 192.0.2.7");
    Shell.run(far, "iptables -t mangle -A PREROUTING -j CONNMARK --restore-mark");
    Shell.run(far, "ip route add default dev lo table 51; ip rule add lookup 51");
    try (UdpSocket bySource =
            far.socket(IPV4, Mesh.PORT).on("wlan0").bind().joinSource("192.0.2.7");
        UdpSocket out = sender.socket(IPV4, Mesh.PORT)) {
      new Flow(out, List.of(bySource)).awaitRoute();
      assertArrivesOnce(IPV4, "192.0.2.7");
    } finally {
      Shell.run(far, "ip rule delete lookup 51");
    }
  }

  /** As a bridge in hairpin mode does it, as a multicast router does, and as one with NAT does. */
  static Stream<String> reflections() {
    String routed = "udp dport 5000 ether saddr set 02:00:00:00:99:99; ";
    String translated =
        "udp dport 5000 ip saddr set 10.77.9.9; udp dport 5000 ip6 saddr set fd77::99; ";
    return Stream.of("", routed, routed + translated)
        .map(changes -> nft("netdev", INGRESS, changes + "udp dport 5000 fwd to wlan0"));
  }

  @ParameterizedTest
  @MethodSource("reflections")
  void whatTheHostSendsBackDoesNotEnterTheMeshAgain(String rules) {
    long loops = far.counter("drop_host_loop");
    long sent = far.counter("packets_sent");
    Shell.run(far, rules);
    for (String group : List.of(IPV4, IPV6)) {
      try (UdpSocket out = sender.socket(group, Mesh.PORT)) {
        Flow flow = new Flow(out, listeners.get(group).subList(0, 1));
        flow.assertDeliveredOnce(flow.send(5));
      }
    }
    Wait.until("all came back", () -> far.counter("drop_host_loop") >= loops + 10);
    assertThat(far.counter("packets_sent")).isEqualTo(sent);
  }

  static Stream<Arguments> blockingRules() {
    return Stream.of(
        Arguments.of(0, "iptables -A OUTPUT -d " + IPV4 + " -j DROP", "as it was sent"),
        Arguments.of(0, nft("netdev", EGRESS, "ip daddr " + IPV4 + " drop"), "on its way out"),
        Arguments.of(2, "iptables -t raw -A PREROUTING -d " + IPV4 + " -j DROP", "on its way in"));
  }

  @ParameterizedTest
  @MethodSource("blockingRules")
  void theHostsFirewallStopsItAndDoctorSaysWhere(int number, String rules, String where) {
    TestbedNode node = mesh.node(number);
    Shell.run(node, rules);
    // The kernel may tell the program that its datagram was refused.
    sender.run("sh", "-c", "echo stopped | socat -u - udp4-sendto:" + IPV4 + ":" + Mesh.PORT);
    assertThat(Shell.doctor(node).get("path")).startsWith("problem").contains(IPV4, where);

    assertArrivesOnce(IPV6, sender.ipv6());
    assertThat(listeners.get(IPV4).get(1).texts()).doesNotContain("stopped\n");
  }

  @Test
  void aContainerOnAMacvlanSendsAndReceivesAndIsFoundAgainAfterARestart() {
    Namespace container = mesh.testbed().addNamespace("container");
    far.namespace().ip("link add link wlan0 name eth0 netns " + container.name() + " type macvlan");
    container.ip(
        "link set eth0 up",
        "address add 10.77.8.8/16 dev eth0",
        "address add fd77::88/64 nodad dev eth0",
        "route add 224.0.0.0/4 dev eth0");
    List<String> groups = List.of(Mesh.freshGroup(), Mesh.freshIpv6Group());
    List<String> lines = groups.stream().map(group -> group + " lan").toList();
    List<Flow> flows = new ArrayList<>();
    for (String group : groups) {
      UdpSocket inside = new UdpSocket(container, group, Mesh.PORT).bind().join();
      List<UdpSocket> ends = List.of(inside, sender.listen(group, Mesh.PORT));
      ends.forEach(end -> flows.add(new Flow(end, ends).awaitRoute()));
    }
    flows.forEach(flow -> flow.assertDeliveredOnce(flow.padded(4000).send(3)));

    far.stopDaemon();
    try (FrameSocket air = mesh.capture()) {
      far.startDaemon();
      Wait.untilAsserted(() -> assertThat(far.request("read join")).containsAll(lines));
      flows.forEach(Flow::close);
      Wait.untilAsserted(
          () -> assertThat(far.request("read join")).doesNotContainAnyElementsOf(lines));
      String joinedByTheHost = new String(new char[] {239, 2, 3, 1});
      assertThat(air.containing(joinedByTheHost)).as("the host's reports on the air").isEmpty();
    }
  }

  @Test
  void withTheDaemonKilledMulticastGoesOneHopAndItsSavedRulesDoNoHarm() {
    Path saved = mesh.testbed().folder().resolve("saved.nft");
    assertThat(sender.log()).as("what the other tests did").doesNotContain("restored them");
    Shell.run(sender, "nft list ruleset >" + saved);
    sender.killDaemon();
    try (UdpSocket out = sender.socket(IPV4, Mesh.PORT)) {
      String text = new Flow(out, listeners.get(IPV4).subList(0, 1)).awaitRoute().send(1).get(0);
      assertThat(listeners.get(IPV4).get(1).texts()).doesNotContain(text);
      Shell.run(sender, "nft -f " + saved);
    } finally {
      sender.startDaemon();
    }
    Shell.run(sender, "(echo flush ruleset; cat " + saved + ") | nft -f -");
    Wait.until("the old rules are replaced", () -> sender.counter("rules_restored") > 0);
    assertArrivesOnce(IPV4, sender.ipv4());
  }

  @Test
  void doctorNamesAVpnsRuleAndAProgramThatJoinedOnItsInterface() {
    TestbedNode node = mesh.node(1);
    String group = Mesh.freshGroup();
    node.namespace()
        .ip(
            "link add vpn0 up type veth peer name vpn1",
            "route add default dev vpn0 table 52",
            "rule add not fwmark 52 lookup 52");
    UdpSocket deaf = node.listen(group, 5001);
    try {
      Map<String, String> found = Shell.doctor(node);
      assertThat(found.get("route")).startsWith("problem").contains("vpn0", "0x34 lookup 52");
      assertThat(found.get("joins"))
          .startsWith("problem")
          .contains("(pid " + ProcessHandle.current().pid() + ", port 5001)", group + " on vpn0");

      Shell.applyRemedy(node, found.get("route"));
      deaf.close();
      Flow again = mesh.flow(group, 0, 1).awaitRoute();
      found = Shell.doctor(node);
      assertThat(List.of(found.get("route"), found.get("joins"), found.get("path")))
          .allMatch(each -> each.startsWith("ok"));
      again.close();
    } finally {
      node.namespace().ip("rule delete lookup 52", "link delete vpn0");
    }
  }

  /** Also that no listener's daemon takes anything for its own. */
  private void assertArrivesOnce(String group, String source) {
    long sentByOthers = mesh.total("packets_sent") - sender.counter("packets_sent");
    // NAT decides at a connection's first packet, so each test has a socket of its own.
    try (UdpSocket out = sender.socket(group, Mesh.PORT)) {
      Flow flow = new Flow(out, listeners.get(group));
      List<String> texts = new ArrayList<>(flow.send(3));
      texts.addAll(flow.padded(4000).send(2));
      flow.padded(0).assertDeliveredOnce(texts);
      for (UdpSocket member : flow.members()) {
        assertThat(member.take().stream().filter(each -> texts.contains(each.text())))
            .extracting(Datagram::source)
            .containsOnly(UdpSocket.address(source));
      }
    }
    assertThat(mesh.total("packets_sent") - sender.counter("packets_sent")).isEqualTo(sentByOthers);
  }
}
