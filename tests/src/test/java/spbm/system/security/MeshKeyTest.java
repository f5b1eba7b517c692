package spbm.system.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.DistPrograms;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.UdpSocket;
import spbm.routing.geo.Area;
import spbm.routing.wire.Writer;
import spbm.system.harness.Flow;
import spbm.system.harness.KeyFiles;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/**
 * The chain 0 - 1 - 2 shares a key, and node 2 finds no OpenSSL. Three outsiders stand beside node
 * 1: one with another key, one with none, and one with no daemon.
 */
@SystemTest
class MeshKeyTest {
  private static final int OTHER_KEY = 3;
  private static final int NO_KEY = 4;
  private static final int NO_DAEMON = 5;

  @TempDir static Path folder;
  private static Mesh mesh;

  @BeforeAll
  static void start() {
    Mesh.Builder builder =
        Mesh.at(5000, 5000, 5200, 5000, 5400, 5000, 5200, 5050, 5200, 5100, 5200, 4950);
    for (int node = 0; node <= OTHER_KEY; node++) {
      String key = node == OTHER_KEY ? "3c".repeat(32) : KeyFiles.FIRST;
      builder.set(node, "security.key_file", KeyFiles.write(keyFile(node), key));
    }
    builder.prepare(
        each -> each.node(2).environment("SPBM_JAVA_OPTS", "-Dspbm.libcrypto=libabsent.so.3"));
    mesh = builder.withoutDaemon(NO_DAEMON).start();
  }

  @AfterAll
  static void stop() {
    mesh.close();
  }

  @Test
  void statusNamesTheCipherInUse() {
    assertThat(mesh.node(1).request("read status")).contains("cipher     openssl");
    assertThat(mesh.node(2).request("read status json").get(0)).contains("\"cipher\":\"jdk\"");
    assertThat(mesh.node(2).log()).containsOnlyOnce("libabsent.so.3 cannot be used");
    assertThat(mesh.node(NO_KEY).request("read status json").get(0)).contains("\"cipher\":null");
  }

  @Test
  void outsidersNeitherReceiveNorInject() {
    for (String group : List.of(Mesh.freshGroup(), Mesh.freshIpv6Group())) {
      List<UdpSocket> outsiders =
          IntStream.of(OTHER_KEY, NO_KEY, NO_DAEMON)
              .mapToObj(node -> mesh.node(node).socket(group, Mesh.PORT).on(TestbedNode.RADIO))
              .map(socket -> socket.loop(false).bind().join())
              .toList();
      try (FrameSocket air = mesh.capture();
          Flow flow = mesh.flow(group, 0, 1, 2).awaitRoute()) {
        outsiders.forEach(outsider -> outsider.send("from outside"));
        flow.assertDeliveredOnce(flow.send(5));
        assertThat(air.containing("from outside")).anyMatch(frame -> frame.sender() == NO_DAEMON);
        flow.members().forEach(each -> assertThat(each.texts()).doesNotContain("from outside"));
        outsiders.forEach(each -> assertThat(each.texts()).allMatch("from outside"::equals));
      }
      outsiders.forEach(UdpSocket::close);
    }
  }

  @Test
  void statusSaysWhoIsSealedAndNamesTheOthers() {
    Wait.untilAsserted(
        () ->
            assertThat(status(1))
                .contains("sealed")
                .contains(mesh.node(OTHER_KEY).mac() + " uses another key")
                .contains(mesh.node(NO_KEY).mac() + " has no key"));
    assertThat(status(NO_KEY)).contains("open: anyone in range");
    assertThat(mesh.node(1).request("read config").toString()).doesNotContain(KeyFiles.FIRST);
    assertThat(mesh.node(1).request("read neighbortable").toString())
        .doesNotContain(mesh.node(OTHER_KEY).mac(), mesh.node(NO_KEY).mac());
  }

  @Test
  void theAirShowsNoPayloadAndNoPositionAlsoAfterACrash() {
    String group = Mesh.freshGroup();
    try (FrameSocket air = mesh.capture();
        Flow flow = mesh.flow(group, 0, 2).awaitRoute();
        UdpSocket plain = mesh.node(NO_DAEMON).socket(group, Mesh.PORT).on(TestbedNode.RADIO);
        UdpSocket bereaved = mesh.node(0).listen(group, Mesh.PORT)) {
      flow.send(5);
      Wait.until("the open node shows its position", () -> showsPosition(air, NO_KEY));
      mesh.node(0).killDaemon();
      mesh.move(NO_DAEMON, 5100, 4950);
      try {
        flow.burst(5);
        plain.send("while it is dead");
        Wait.until("plain multicast shows", () -> !air.containing("while it is dead").isEmpty());
      } finally {
        mesh.node(0).startDaemon();
      }
      flow.awaitRoute();
      assertThat(air.containing("<datagram")).isEmpty();
      assertThat(air.containing("<probe")).isEmpty();
      assertThat(IntStream.range(0, 3)).noneMatch(node -> showsPosition(air, node));
      assertThat(bereaved.texts()).doesNotContain("while it is dead");
    }
  }

  @Test
  void aReplayedCaptureDeliversNothingAlsoAfterEitherSideRestarts() {
    try (FrameSocket air = mesh.capture();
        FrameSocket player = mesh.node(NO_DAEMON).radio();
        Flow flow = mesh.flow(0, 1, 2).awaitRoute()) {
      List<String> texts = flow.send(10);
      List<AirFrame> recording =
          air.take().stream().filter(frame -> frame.isMesh() && frame.sender() < 3).toList();
      for (int restarted : new int[] {-1, 1, 0}) {
        if (restarted >= 0) {
          mesh.node(restarted).killDaemon();
          mesh.node(restarted).startDaemon();
        }
        long refused = refusals();
        recording.forEach(player::send);
        Wait.until("node 1 refuses the recording", () -> refusals() >= refused + texts.size());
        flow.assertDeliveredOnce(texts);
      }
    }
  }

  @Test
  void aKeyChangeLosesNoPacket() {
    try (Flow flow = mesh.flow(0, 2).awaitRoute()) {
      List<String> texts = new ArrayList<>();
      changeKeys(flow, texts, List.of(0, 1, 2), KeyFiles.FIRST, KeyFiles.SECOND);
      changeKeys(flow, texts, List.of(1), KeyFiles.SECOND, KeyFiles.FIRST);
      changeKeys(flow, texts, List.of(0, 2), KeyFiles.SECOND, KeyFiles.FIRST);
      changeKeys(flow, texts, List.of(0, 1, 2), KeyFiles.SECOND);
      flow.assertDeliveredOnce(texts);
    }
  }

  @Test
  void aKeyFromKeygenIsTakenUntilOthersCanReadIt() throws IOException {
    Path file = folder.resolve("made");
    TestbedNode node = mesh.node(NO_DAEMON);
    assertThat(node.run(DistPrograms.path("spbmctl"), "keygen", file.toString()).exitCode())
        .isZero();
    assertThat(check(node, file).exitCode()).isZero();
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
    Commands.Result refusal = check(node, file);
    assertThat(refusal.exitCode()).isEqualTo(2);
    assertThat(refusal.err()).hasLineCount(1).contains("chmod 600 " + file);
  }

  private static Commands.Result check(TestbedNode node, Path file) {
    return node.run(
        DistPrograms.path("spbmd"), "-i", "wlan0", "--set", "security.key_file=" + file, "--check");
  }

  /** Datagrams flow, one at a time, until the nodes have read their files. */
  private static void changeKeys(
      Flow flow, List<String> texts, List<Integer> nodes, String... keys) {
    long before = nodes.stream().mapToLong(MeshKeyTest::reloads).sum();
    nodes.forEach(node -> KeyFiles.write(keyFile(node), keys));
    Wait.briskly()
        .until(
            () -> {
              texts.addAll(flow.send(1));
              return nodes.stream().mapToLong(MeshKeyTest::reloads).sum() == before + nodes.size();
            });
    texts.addAll(flow.send(5));
  }

  private static long reloads(int node) {
    return mesh.node(node).log().lines().filter(line -> line.contains("sealing with")).count();
  }

  private static long refusals() {
    return mesh.node(1).counter("drop_replayed") + mesh.node(1).counter("drop_unproven");
  }

  /** With the area's fingerprint before it, a position is too long to appear by chance. */
  private static boolean showsPosition(FrameSocket air, int node) {
    int fingerprint = new Area(16_000, 250, List.of()).fingerprint();
    long position = mesh.testbed().topology().position(node);
    byte[] bytes = new Writer().u16(fingerprint).u32(position).toBytes();
    return !air.containing(new String(bytes, StandardCharsets.ISO_8859_1)).isEmpty();
  }

  private static String status(int node) {
    return String.join("\n", mesh.node(node).request("read status"));
  }

  private static Path keyFile(int node) {
    return folder.resolve(node + ".key");
  }
}
