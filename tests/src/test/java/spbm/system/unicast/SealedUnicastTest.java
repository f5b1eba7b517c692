package spbm.system.unicast;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.system.unicast.Programs.awaitPing;
import static spbm.system.unicast.Programs.broadcast;
import static spbm.system.unicast.Programs.with;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.Namespace;
import spbm.lab.testbed.TcpPair;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.UdpSocket;
import spbm.system.harness.Flow;
import spbm.system.harness.KeyFiles;
import spbm.system.harness.Mesh;
import spbm.system.harness.Needs;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/**
 * Unicast over three hops, with a key and no other daemon. Node 5 is an outsider with no daemon.
 *
 * <pre>
 *        / 1 \
 * 5 - 0        3 - 4
 *        \ 2 /
 * </pre>
 */
@SystemTest
class SealedUnicastTest {
  private static final int BROADCAST_PORT = 14_550;

  @TempDir static Path folder;

  private static Mesh mesh;
  private static TestbedNode near;
  private static TestbedNode far;

  @BeforeAll
  static void start() {
    mesh =
        Mesh.at(300, 200, 500, 100, 500, 300, 700, 200, 900, 200, 100, 200)
            .withoutDaemon(5)
            .set("security.key_file", KeyFiles.write(folder.resolve("key"), KeyFiles.FIRST))
            .set("unicast.carry", true)
            .set("broadcast.ports", BROADCAST_PORT)
            .start();
    near = mesh.node(0);
    far = mesh.node(4);
    awaitPing(near.namespace(), far.ipv4());
  }

  @ParameterizedTest
  @ValueSource(strings = {"IPv4", "IPv6"})
  void pingAndTcpWorkAndTheAirShowsNoIp(String family) {
    String address = family.equals("IPv4") ? far.ipv4() : far.ipv6();
    byte[] text = "for your eyes only ".repeat(20_000).getBytes(StandardCharsets.US_ASCII);
    try (FrameSocket air = mesh.capture()) {
      // Joins and link-local multicast would be the first to leak.
      near.listen(Mesh.freshGroup(), Mesh.PORT).close();
      near.socket("224.0.0.1", 9).on("wlan0").send("for your eyes only");
      awaitPing(near.namespace(), address);
      awaitPing(near.namespace(), "-s", "20000", address);
      try (TcpPair stream = new TcpPair(near.namespace(), far.namespace(), address)) {
        assertThat(stream.transfer(text)).isEqualTo(text);
      }
      List<AirFrame> frames = air.frames().stream().filter(each -> each.sender() != 5).toList();
      assertThat(frames).hasSizeGreaterThan(100).allMatch(AirFrame::isMesh);
      assertThat(frames).noneMatch(each -> each.contains("your eyes"));
    }
  }

  @Test
  void aTcpSegmentTakesOneFrameAHop() {
    try (TcpPair stream = new TcpPair(near.namespace(), far.namespace(), far.ipv4())) {
      long packets = near.counter("packets_sent");
      long frames = near.counter("data_frames_sent");
      stream.transfer(new byte[1 << 20]);
      assertThat(near.counter("data_frames_sent") - frames)
          .isBetween(700L, (near.counter("packets_sent") - packets) * 3 / 2);
    }
  }

  @Test
  void linkLocalAddressesReachTheWholeMeshAndAreCheckedAcrossIt() {
    far.namespace().ip("address add fe80::77/64 dev wlan0 nodad");
    awaitPing(near.namespace(), "fe80::77%wlan0");
    near.namespace().sysctl("net.ipv6.conf.wlan0.accept_dad", "1");
    // So many tries that a busy machine's answer comes before the last has passed.
    near.namespace().sysctl("net.ipv6.conf.wlan0.dad_transmits", "60");
    near.namespace().ip("address add fe80::77/64 dev wlan0");
    Wait.untilAsserted(
        () -> assertThat(near.namespace().ip("address show wlan0")).contains("dadfailed"));
    near.namespace().ip("address delete fe80::77/64 dev wlan0");
  }

  @Test
  void datagramsStayInOrderAndReachNoOtherNode() {
    long elsewhere = deliveredBetween();
    try (UdpSocket sender = near.socket(far.ipv4(), 7);
        UdpSocket receiver = far.socket(far.ipv4(), 7).bind()) {
      for (int i = 100; i < 200; i++) {
        sender.send(Integer.toString(i));
      }
      Wait.untilAsserted(() -> assertThat(receiver.texts()).hasSize(100));
      assertThat(receiver.texts()).isSorted().doesNotHaveDuplicates();
    }
    assertThat(deliveredBetween()).isEqualTo(elsewhere);
  }

  @Test
  void aTcpStreamSurvivesTheLossOfItsRelay() {
    byte[] bytes = new byte[1 << 20];
    new Random(1).nextBytes(bytes);
    try (TcpPair stream = new TcpPair(near.namespace(), far.namespace(), far.ipv4())) {
      long lead = relayed(2) - relayed(1);
      stream.transfer(bytes);
      int relay = relayed(2) - relayed(1) > lead ? 2 : 1;
      mesh.testbed().change(topology -> topology.cut(0, relay).cut(relay, 3));
      Wait.timed("TCP's pause", () -> stream.roundTripNanos(1));
      assertThat(stream.transfer(bytes)).isEqualTo(bytes);
      mesh.testbed().change(topology -> topology.mend(0, relay).mend(relay, 3));
    }
  }

  @Test
  void theHostsFirewallSeesUnicastComeFromTheRadio() {
    far.namespace()
        .nft(
            """
            table inet user {
              chain input { type filter hook input priority 0; iifname wlan0 udp dport 11 drop; }
            }
            """);
    try (UdpSocket closed = far.socket(far.ipv4(), 11).bind();
        UdpSocket sender = near.socket(far.ipv4(), 11)) {
      sender.send("stopped");
      awaitPing(near.namespace(), far.ipv4());
      far.namespace().nft("delete table inet user");
      new Flow(sender, List.of(closed)).awaitRoute();
      assertThat(closed.texts()).doesNotContain("stopped");
    }
  }

  @Test
  void anOutsiderReachesNoPort() {
    TestbedNode outsider = mesh.node(5);
    for (String address : List.of(near.ipv4(), near.ipv6())) {
      outsider
          .namespace()
          .ip("neighbour replace " + address + " lladdr " + near.mac() + " dev wlan0");
      boolean ipv4 = address.equals(near.ipv4());
      try (UdpSocket port = near.socket(ipv4 ? "0.0.0.0" : "::", 13).bind();
          FrameSocket radio = near.radio().listen()) {
        outsider.socket(address, 13).send("outsider direct");
        outsider.socket(ipv4 ? "224.0.0.1" : "ff02::1", 13).on("wlan0").send("outsider to all");
        Wait.until("both have come to the radio", () -> radio.containing("outsider").size() == 2);
        new Flow(far.socket(address, 13), List.of(port)).awaitRoute();
        assertThat(port.texts()).noneMatch(text -> text.contains("outsider"));
      }
    }
  }

  @Test
  void aRouteThroughANodeLeadsToTheNetworkBehindIt() {
    far.namespace().ip("address add 198.51.100.7/32 dev lo");
    far.namespace().sysctl("net.ipv4.conf.wlan0.arp_ignore", "1");
    near.namespace().ip("route add 198.51.100.0/24 via " + far.ipv4());
    awaitPing(near.namespace(), "198.51.100.7");
  }

  @Test
  void aContainerOnTheRadioIsReached() {
    Namespace guest = mesh.testbed().addNamespace("guest");
    far.namespace().ip("link add link wlan0 name eth0 netns " + guest.name() + " type macvlan");
    guest.ip("address add 10.77.9.1/16 dev eth0", "link set eth0 up");
    awaitPing(near.namespace(), "10.77.9.1");
  }

  @Test
  void twoNodesWithOneAddressAreNamedInStatus() {
    for (TestbedNode owner : List.of(mesh.node(3), far)) {
      owner.namespace().ip("address add 10.77.9.2/32 dev wlan0");
    }
    String warning =
        "nodes %s and %s both have the address 10.77.9.2".formatted(mesh.node(3).mac(), far.mac());
    awaitPing(near.namespace(), "10.77.9.2");
    for (TestbedNode node : List.of(near, far)) {
      Wait.untilAsserted(
          () -> assertThat(node.request("read status").toString()).contains(warning));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"255.255.255.255", "10.77.255.255"})
  void aBroadcastReachesEveryNodeOnce(String address) {
    List<UdpSocket> listeners =
        mesh.nodes().subList(0, 5).stream()
            .map(n -> n.socket(address, BROADCAST_PORT).bind())
            .toList();
    List<String> texts = List.of("heartbeat", "large ".repeat(1000));
    for (String text : texts) {
      broadcast(near.namespace(), "wlan0", address, BROADCAST_PORT, text);
    }
    awaitPing(near.namespace(), far.ipv4());
    for (UdpSocket listener : listeners) {
      Wait.untilAsserted(
          () -> assertThat(listener.texts()).containsExactlyInAnyOrderElementsOf(texts));
      listener.close();
    }
  }

  @Test
  void cycloneDdsGetsItsSamples() {
    Needs.programs("ddsperf");
    String settings =
        "<General><Interfaces><NetworkInterface name='wlan0'/></Interfaces></General>";
    List<String> ddsperf = List.of("env", "CYCLONEDDS_URI=" + settings, "ddsperf", "-D", "120");
    Path report = folder.resolve("dds.log");
    Process subscriber = far.start(report, with(ddsperf, "sub"));
    Process publisher = near.start(folder.resolve("pub.log"), with(ddsperf, "pub", "100Hz"));
    Wait.untilAsserted(() -> assertThat(report).content().containsPattern("total \\d{3,} lost 0 "));
    publisher.destroy();
    subscriber.destroy();
  }

  @Test
  void uftpReachesEveryReceiver() throws IOException {
    Needs.programs("uftp", "uftpd");
    byte[] bytes = new byte[100_000];
    new Random(1).nextBytes(bytes);
    Path file = Files.write(folder.resolve("map.bin"), bytes);
    List<TestbedNode> receivers = mesh.nodes().subList(3, 5);
    for (TestbedNode node : receivers) {
      Path inbox = Files.createDirectory(folder.resolve("inbox" + node.number()));
      node.start(
          folder.resolve("uftpd.log"),
          List.of("uftpd", "-d", "-I", "wlan0", "-D", inbox.toString()));
      Wait.untilAsserted(
          () -> assertThat(node.request("read join").toString()).contains("230.4.4.1"));
    }
    String clients = "0x0a4d0004,0x0a4d0005";
    Commands.Result sent =
        near.run(
            "uftp",
            "-I",
            "wlan0",
            "-Y",
            "none",
            "-R",
            "4000",
            "-r",
            "0.1",
            "-H",
            clients,
            file.toString());
    for (TestbedNode node : receivers) {
      assertThat(folder.resolve("inbox" + node.number() + "/map.bin"))
          .as(sent.err())
          .hasBinaryContent(bytes);
    }
  }

  private static long relayed(int node) {
    return mesh.node(node).counter("packets_relayed");
  }

  private static long deliveredBetween() {
    return mesh.node(1).counter("packets_delivered") + mesh.node(2).counter("packets_delivered");
  }
}
