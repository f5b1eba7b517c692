package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.UdpSocket;
import spbm.lab.testbed.UdpSocket.Datagram;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/**
 * What programs see of a six-node chain, whichever way the daemons capture.
 *
 * <p>All of it runs where multicast is hardest to get right: with strict {@code rp_filter}, with no
 * IGMP querier, and with each node's default routes on another interface.
 */
@SystemTest
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ChainTests {
  static final String UPLINK = "eth0";

  /** The other end of {@link #UPLINK}'s cable. */
  static final String UPLINK_PEER = "gateway";

  static final String IGNORED = "239.255.77.77";
  static final int LAST = 5;

  Mesh mesh;

  /** Adds the settings that choose the way of capture. */
  abstract Mesh.Builder configure(Mesh.Builder builder);

  /** The address from which a node's programs send to a group. */
  String sourceAddress(TestbedNode node, String group) {
    return group.contains(":") ? node.ipv6() : node.ipv4();
  }

  @BeforeAll
  void start() {
    mesh =
        configure(Mesh.chain(LAST + 1))
            .set("groups.carry", "224.0.0.251,ff02::fb")
            .set("groups.ignore", IGNORED)
            .prepare(made -> made.nodes().forEach(ChainTests::addUplink))
            .start();
  }

  private static void addUplink(TestbedNode node) {
    node.namespace().sysctl("net.ipv4.conf.all.rp_filter", "1");
    node.namespace()
        .ip(
            "link add %s type veth peer name %s".formatted(UPLINK, UPLINK_PEER),
            "link set %s addrgenmode none".formatted(UPLINK_PEER),
            "link set %s up".formatted(UPLINK_PEER),
            "link set %s up".formatted(UPLINK),
            "address add 192.0.2.2/24 dev " + UPLINK,
            "address add 2001:db8::2/64 nodad dev " + UPLINK,
            "route add default via 192.0.2.1",
            "route add default via 2001:db8::1");
  }

  static String group(String family) {
    return family.equals("IPv6") ? Mesh.freshIpv6Group() : Mesh.freshGroup();
  }

  @ParameterizedTest
  @ValueSource(strings = {"IPv4", "IPv6"})
  void everyMemberGetsEveryDatagramOnceUnchangedFromItsSource(String family) {
    String group = group(family);
    InetAddress source = UdpSocket.address(sourceAddress(mesh.node(0), group));
    try (Flow flow = mesh.flow(group, 0, 1, 2, 3, 4, LAST).awaitRoute()) {
      List<byte[]> payloads =
          IntStream.of(
                  0,
                  1,
                  1000,
                  1400,
                  1452,
                  1453,
                  1472,
                  1473,
                  14_000,
                  family.equals("IPv6") ? 65_527 : 65_507)
              .mapToObj(ChainTests::randomBytes)
              .toList();
      for (byte[] payload : payloads) {
        flow.sender().send(payload);
        Wait.until(
            payload.length + " bytes arrive",
            () -> flow.members().stream().noneMatch(each -> copies(each, payload).isEmpty()));
      }
      flow.assertDeliveredOnce(flow.send(10));
      for (UdpSocket member : flow.members()) {
        payloads.forEach(payload -> assertThat(copies(member, payload)).hasSize(1));
        assertThat(member.received()).extracting(Datagram::source).containsOnly(source);
        assertThat(member.received()).extracting(Datagram::ttl).containsOnly(1);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"IPv4", "IPv6"})
  void allPairsWorkBothWaysAtOnce(String family) {
    String group = group(family);
    List<UdpSocket> sockets = mesh.nodes().stream().map(n -> n.listen(group, Mesh.PORT)).toList();
    // As with ATAK, one socket sends and listens, and so hears itself too.
    List<Flow> flows = sockets.stream().map(socket -> new Flow(socket, sockets)).toList();
    flows.forEach(Flow::awaitRoute);
    List<String> texts = new ArrayList<>();
    for (int round = 0; round < 10; round++) {
      flows.forEach(flow -> texts.addAll(flow.burst(1)));
    }
    flows.get(0).assertDeliveredOnce(texts);
    flows.get(0).close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"232.77.0.1", "ff35::77:1"})
  void aSourceSpecificJoinHearsThatSourceAlone(String group) {
    String wanted = sourceAddress(mesh.node(0), group);
    assertHearsOnlyNodeZero(group, socket(LAST, group).bind().joinSource(wanted));
  }

  @ParameterizedTest
  @ValueSource(strings = {"IPv4", "IPv6"})
  void anExcludeModeJoinHearsEveryOtherSource(String family) {
    String group = group(family);
    String unwanted = sourceAddress(mesh.node(1), group);
    assertHearsOnlyNodeZero(group, socket(LAST, group).bind().join().blockSource(unwanted));
  }

  private void assertHearsOnlyNodeZero(String group, UdpSocket choosy) {
    try (Flow wanted = new Flow(socket(0, group), List.of(choosy)).awaitRoute()) {
      wanted.assertDeliveredOnce(wanted.send(5));
      // A second socket proves that node 1's datagrams did reach the node.
      try (Flow unwanted = mesh.flow(group, 1, LAST).awaitRoute()) {
        List<String> texts = unwanted.send(5);
        assertThat(choosy.texts()).doesNotContainAnyElementsOf(texts);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"IPv4", "IPv6"})
  void multicastLoopBehavesAsOnALan(String family) {
    String group = group(family);
    try (Flow flow = mesh.flow(group, 0, LAST).awaitRoute();
        UdpSocket local = mesh.node(0).listen(group, Mesh.PORT)) {
      flow.sender().loop(false);
      List<String> unlooped = flow.send(5);
      flow.sender().loop(true);
      byte[] large = randomBytes(14_000);
      flow.sender().send(large);
      Flow both = new Flow(flow.sender(), List.of(local, flow.members().get(0)));
      both.assertDeliveredOnce(both.send(5));

      flow.assertDeliveredOnce(unlooped);
      assertThat(local.texts()).doesNotContainAnyElementsOf(unlooped);
      assertThat(copies(local, large)).hasSize(1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"IPv4", "IPv6"})
  void aTtlOfZeroStaysOnTheHost(String family) {
    try (Flow flow = mesh.flow(group(family), 0, 1).awaitRoute()) {
      List<String> kept = new Flow(flow.sender().ttl(0), List.of()).burst(3);
      flow.sender().ttl(1);
      flow.send(3);
      assertThat(flow.members().get(0).texts()).doesNotContainAnyElementsOf(kept);
    }
  }

  @Test
  void aNodeOffThePathRelaysNothing() {
    try (Flow flow = mesh.flow(1, 3).awaitRoute();
        FrameSocket air = mesh.capture()) {
      // Until the tables have settled, a protocol may try more than the path.
      Wait.untilAsserted(
          () -> {
            List<String> texts = flow.send(10);
            flow.assertDeliveredOnce(texts);
            assertThat(
                    air.take().stream().filter(frame -> texts.stream().anyMatch(frame::contains)))
                .extracting(AirFrame::sender)
                .containsOnly(1, 2);
          });
    }
  }

  @Test
  void withNoMemberNoDataLeavesTheSource() {
    try (UdpSocket sender = socket(0, Mesh.freshGroup())) {
      awaitSilence(sender);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"IPv4", "IPv6"})
  void trafficLastsUntilTheLastSocketCloses(String family) {
    try (Flow both = mesh.flow(group(family), 0, LAST, LAST).awaitRoute()) {
      both.assertDeliveredOnce(both.send(5));
      both.members().get(0).close();
      awaitGroupsReread(mesh.node(LAST));
      Flow second = new Flow(both.sender(), both.members().subList(1, 2));
      second.assertDeliveredOnce(second.send(20));

      both.members().get(1).close();
      awaitSilence(both.sender());
    }
  }

  /** When the daemon has seen a later join, it has seen every earlier leave. */
  private static void awaitGroupsReread(TestbedNode node) {
    String marker = Mesh.freshGroup();
    UdpSocket socket = node.listen(marker, Mesh.PORT);
    Wait.untilAsserted(
        () -> assertThat(node.request("read join")).anyMatch(line -> line.startsWith(marker)));
    socket.close();
  }

  @Test
  void writeJoinMakesAMemberWithNoSocket() {
    String group = Mesh.freshGroup();
    TestbedNode member = mesh.node(LAST);
    try (UdpSocket sender = socket(0, group)) {
      long before = member.counter("packets_delivered");
      member.request("write join " + group);
      Wait.until(
          "the member takes the datagrams",
          () -> {
            sender.send("for no socket");
            return member.counter("packets_delivered") >= before + 5;
          });
      member.request("write leave " + group);
      awaitSilence(sender);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"224.0.0.251", "ff02::fb"})
  void aCarriedLinkLocalGroupCrossesTheMeshWithItsTtl(String group) {
    try (Flow flow = mesh.flow(group, 0, 1, LAST)) {
      flow.sender().ttl(255);
      flow.awaitRoute().assertDeliveredOnce(flow.send(5));
      assertThat(flow.members().get(1).received()).extracting(Datagram::ttl).containsOnly(255);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"224.0.0.111", "ff02::1:6", IGNORED})
  void linkLocalAndIgnoredGroupsStayOnTheLink(String group) {
    UdpSocket sender = socket(0, group).on(TestbedNode.RADIO);
    UdpSocket neighbour = socket(1, group).on(TestbedNode.RADIO).bind().join();
    try (Flow oneHop = new Flow(sender, List.of(neighbour));
        UdpSocket distant = socket(2, group).on(TestbedNode.RADIO).bind().join();
        FrameSocket air = mesh.capture();
        Flow carried = mesh.flow(0, 2).awaitRoute()) {
      String text = oneHop.send(1).get(0);
      carried.send(1);
      assertThat(distant.texts()).isEmpty();
      assertThat(air.containing(text)).singleElement().matches(frame -> !frame.isMesh());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"IPv4", "IPv6"})
  void aSocketThatNamesAnotherInterfaceIsUntouched(String family) {
    String group = group(family);
    try (Flow overMesh = mesh.flow(group, 0, 1).awaitRoute();
        UdpSocket wired = socket(0, group).on(UPLINK).bind().join()) {
      assertLeavesByTheUplinkAlone(wired, overMesh);
      awaitGroupsReread(mesh.node(0));
      assertThat(mesh.node(0).request("read join")).noneMatch(line -> line.startsWith(group + " "));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"224.0.0.111", IGNORED})
  void aGroupThatIsNotCarriedStillFollowsTheDefaultRoute(String group) {
    try (Flow overMesh = mesh.flow(0, 1).awaitRoute();
        UdpSocket sender = socket(0, group)) {
      assertLeavesByTheUplinkAlone(sender, overMesh);
    }
  }

  private void assertLeavesByTheUplinkAlone(UdpSocket sender, Flow overMesh) {
    try (FrameSocket air = mesh.capture();
        FrameSocket cable = new FrameSocket(mesh.node(0).namespace(), UPLINK_PEER).listen()) {
      sender.send("by cable");
      String later = overMesh.send(1).get(0);
      Wait.untilAsserted(() -> assertThat(cable.containing("by cable")).hasSize(1));
      assertThat(air.containing("by cable")).isEmpty();
      assertThat(cable.containing(later)).isEmpty();
    }
  }

  /** More than a 16-bit IP ID can tell apart. */
  @Test
  void seventyThousandIdenticalPayloadsAreAllDelivered() {
    int batch = 100;
    try (Flow flow = mesh.flow(0, LAST).awaitRoute()) {
      UdpSocket member = flow.members().get(0);
      long[] arrived = {0};
      for (int sent = batch; sent <= 70_000; sent += batch) {
        IntStream.range(0, batch).forEach(each -> flow.sender().send("same"));
        // One batch may be under way: queues never overflow, however slow the machine is.
        int due = sent == 70_000 ? sent : sent - batch;
        Wait.briskly()
            .untilAsserted(
                () -> {
                  arrived[0] += member.take().stream().filter(d -> d.text().equals("same")).count();
                  assertThat(arrived[0]).isGreaterThanOrEqualTo(due);
                });
      }
      flow.awaitRoute();
      assertThat(arrived[0]).isEqualTo(70_000);
      assertThat(member.texts()).doesNotContain("same");
    }
  }

  UdpSocket socket(int node, String group) {
    return mesh.node(node).socket(group, Mesh.PORT);
  }

  /** Waits until node 0's daemon takes a round of datagrams and none of them shows on the air. */
  private void awaitSilence(UdpSocket sender) {
    try (FrameSocket air = mesh.capture();
        Flow later = mesh.flow(0, 1).awaitRoute()) {
      Wait.untilAsserted(
          () -> {
            air.take();
            long before = mesh.node(0).counter("packets_sent");
            IntStream.range(0, 10).forEach(each -> sender.send("for nobody"));
            later.send(3);
            assertThat(mesh.node(0).counter("packets_sent")).isEqualTo(before + 13);
            assertThat(air.containing("for nobody")).isEmpty();
          });
    }
  }

  static byte[] randomBytes(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }

  static List<Datagram> copies(UdpSocket socket, byte[] payload) {
    return socket.received().stream()
        .filter(each -> Arrays.equals(each.payload(), payload))
        .toList();
  }
}
