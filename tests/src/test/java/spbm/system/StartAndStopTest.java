package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.DistPrograms;
import spbm.lab.testbed.TestbedNode;
import spbm.routing.geo.Position;
import spbm.system.harness.Flow;
import spbm.system.harness.KeyFiles;
import spbm.system.harness.Mesh;
import spbm.system.harness.Release;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** What {@code spbmd} says when it cannot start, and what it leaves when it stops. */
@SystemTest
class StartAndStopTest {
  private static Mesh mesh;

  /** Runs a daemon throughout. */
  private static TestbedNode busy;

  /** Runs none between the tests. */
  private static TestbedNode idle;

  @BeforeAll
  static void start() {
    mesh = Mesh.chain(2).withoutDaemon(1).start();
    busy = mesh.node(0);
    idle = mesh.node(1);
    idle.namespace().sysctl("net.ipv4.conf.wlan0.rp_filter", "1");
  }

  @Test
  void aMissingInterfaceIsNamed() {
    assertRefusal(idle, spbmd(idle, "-i", "wlan9"), 1, "wlan9", "radio.wait");
  }

  @Test
  void missingPrivilegesAreNamed() {
    List<String> words = new ArrayList<>(List.of("setpriv", "--inh-caps=-all"));
    words.add("--bounding-set=-net_admin,-net_raw");
    words.addAll(spbmd(idle, "-i", TestbedNode.RADIO));
    assertRefusal(idle, words, 1, "CAP_NET_", "root");
  }

  @Test
  void aSecondDaemonOnTheSameSocketLeavesTheFirstAlone() {
    String before = kernelState(busy);
    assertRefusal(
        busy,
        spbmd(busy, "-i", TestbedNode.RADIO),
        1,
        busy.controlSocket().toString(),
        "--control");
    assertThat(busy.answers()).isTrue();
    assertThat(kernelState(busy)).isEqualTo(before);
  }

  @Test
  void aWrongSettingNamesItsLineAndTheNearestKey() throws IOException {
    Path file = mesh.testbed().folder().resolve("wrong.toml");
    Files.writeString(file, "interface = \"wlan0\"\n[radio]\nrnage = 100\n");
    assertRefusal(
        idle, List.of("spbmd", "--config", file.toString()), 2, file + ":3", "radio.range");
  }

  @Test
  void itRemovesItsOwnRulesAndThoseOfAKilledPredecessorAndNoOthers() {
    for (String iptables : List.of("iptables", "ip6tables")) {
      idle.namespace().check(iptables, "-t", "mangle", "-A", "OUTPUT", "-p", "tcp", "-j", "ACCEPT");
    }
    idle.namespace().nft("table netdev theirs { chain kept { counter; }; }");
    idle.namespace().ip("route add 239.200.0.0/16 dev lo");
    String before = kernelState(idle);

    idle.startDaemon(List.of());
    mesh.flow(1, 0).awaitRoute().close();
    String running = kernelState(idle);
    assertThat(running).isNotEqualTo(before);

    idle.killDaemon();
    idle.startDaemon();
    mesh.flow(1, 0).awaitRoute().close();
    assertThat(kernelState(idle).lines()).hasSameSizeAs(running.lines().toList());

    assertThat(idle.stopDaemon()).isZero();
    assertThat(kernelState(idle)).isEqualTo(before);
    assertThat(idle.controlSocket()).doesNotExist();
  }

  @Test
  void itClearsWhatAKilledPredecessorWithOtherSettingsLeft(@TempDir Path folder) {
    String key = "--set=security.key_file=" + KeyFiles.write(folder.resolve("key"), KeyFiles.FIRST);
    String tap = "--set=capture=tap";
    idle.namespace().ip("link add br0 up type bridge");
    idle.namespace().check("sysctl", "-qw", "net.ipv6.conf.br0.disable_ipv6=1");
    idle.startDaemon(List.of());
    idle.stopDaemon();
    String before = kernelState(idle);
    for (List<String> killed :
        List.of(
            List.of(key),
            List.of(tap, key),
            List.of(tap, "--set=lan.bridge=br0"),
            List.of(tap, "--set=tap.name=other0"))) {
      for (List<String> next : List.of(List.<String>of(), List.of(tap))) {
        idle.startDaemon(killed);
        idle.killDaemon();
        idle.startDaemon(next);
        mesh.flow(1, 0).awaitRoute().close();
        idle.stopDaemon();
        assertThat(kernelState(idle)).as("%s after %s", next, killed).isEqualTo(before);
      }
    }
  }

  @Test
  void itClearsWhatAKilledDaemonOfTheLastReleaseLeft() {
    String before = kernelState(idle);
    idle.usePrograms(Release.programs());
    try {
      idle.startDaemon(List.of());
      idle.killDaemon();
    } finally {
      idle.usePrograms(DistPrograms.folder());
    }
    assertThat(kernelState(idle)).contains("NFQUEUE");
    idle.startDaemon();
    Wait.untilAsserted(() -> assertThat(kernelState(idle)).doesNotContain("SPBM-"));
    mesh.flow(1, 0).awaitRoute().close();
    idle.stopDaemon();
    assertThat(kernelState(idle)).isEqualTo(before);
  }

  @Test
  void noRouteOfAKilledDaemonIsLeftOnTheUsersTapWhenTheNextOneAnswers() {
    idle.namespace().ip("tuntap add dev spbm0 mode tap");
    try {
      idle.startDaemon(List.of("--set=capture=tap"));
      idle.killDaemon();
      assertThat(ownRoutes(idle)).contains("spbm0");
      idle.startDaemon(List.of());
      assertThat(ownRoutes(idle)).contains("wlan0").doesNotContain("spbm0");
      idle.stopDaemon();
    } finally {
      idle.namespace().ip("link delete spbm0");
    }
  }

  @Test
  void aStartThatFailsLeavesNoTapInterface(@TempDir Path folder) {
    String key = "--set=security.key_file=" + KeyFiles.write(folder.resolve("key"), KeyFiles.FIRST);
    String before = kernelState(idle);
    String elsewhere = "--set=http.listen=" + busy.ipv4() + ":8080";
    assertRefusal(
        idle, spbmd(idle, "-i", "wlan0", "--set=capture=tap", key, elsewhere), 1, "HTTP", "listen");
    assertThat(kernelState(idle)).isEqualTo(before);
  }

  @Test
  void distRunsFromAnotherPlaceWithoutTheCheckoutOrTemporaryFiles() throws IOException {
    Path folder = Files.createTempDirectory("spbm moved ");
    try {
      Path dist = DistPrograms.folder().getParent();
      Commands.check("cp", "-R", dist.toString(), folder + "/dist");
      for (String program : List.of("spbmd", "spbmctl", "spbm-positiond", "spbm-lab")) {
        Files.createSymbolicLink(folder.resolve(program), Path.of("dist/bin", program));
        Commands.Result version =
            Commands.run(idle.command(hidingTheCheckout(folder, program, "--version")), "");
        assertThat(version.out()).as(version.err()).matches(program + " \\d+\\.\\d+\\.\\d+\n");
        assertThat(version.err()).isEmpty();
      }
      List<String> words = hidingTheCheckout(folder, "spbmd", "-i", TestbedNode.RADIO);
      words.addAll(List.of("--control", idle.controlSocket().toString(), "--config", "/dev/null"));
      Process daemon = idle.start(idle.logFile(), words);
      Wait.until("the moved daemon answers", idle::answers);
      idle.request("write pos " + Position.format(mesh.testbed().topology().position(1)));
      try (Flow flow = mesh.flow(0, 1).awaitRoute()) {
        flow.assertDeliveredOnce(flow.send(5));
        assertThat(daemon.info().command().orElseThrow()).endsWith("/java");
      } finally {
        daemon.destroy();
        daemon.onExit().join();
      }
    } finally {
      Commands.check("rm", "-rf", folder.toString());
    }
  }

  /**
   * A node's command has a mount namespace of its own, so nothing else sees these mounts. The
   * folder for temporary files, which is also the current one, becomes read-only and noexec.
   */
  private static List<String> hidingTheCheckout(Path folder, String program, String... arguments) {
    String script =
        """
        mount -t tmpfs hidden "$0"
        copy=${1%/*}
        mount --bind "$copy" "$copy"
        mount --rbind "${copy%/*}" "${copy%/*}"
        mount -o remount,bind,ro,noexec "${copy%/*}"
        cd "${copy%/*}"
        exec "$@"
        """;
    List<String> words = new ArrayList<>(List.of("sh", "-ec", script));
    words.addAll(List.of(System.getProperty("spbm.root"), folder.resolve(program).toString()));
    words.addAll(List.of(arguments));
    return words;
  }

  private static List<String> spbmd(TestbedNode node, String... arguments) {
    return Stream.concat(
            Stream.of(
                "spbmd", "--config", "/dev/null", "--control", node.controlSocket().toString()),
            Stream.of(arguments))
        .toList();
  }

  private static void assertRefusal(
      TestbedNode node, List<String> words, int exitCode, String cause, String remedy) {
    Commands.Result result = Commands.run(node.command(words), "");
    assertThat(result.err()).hasLineCount(1).startsWith("spbmd: ").contains(cause, remedy);
    assertThat(result.out()).isEmpty();
    assertThat(result.exitCode()).isEqualTo(exitCode);
  }

  private static String ownRoutes(TestbedNode node) {
    return node.namespace().check("ip", "route", "show", "table", "all", "proto", "83");
  }

  private static String kernelState(TestbedNode node) {
    return node.namespace()
        .check(
            "sh",
            "-ec",
            "iptables -t mangle -S; ip6tables -t mangle -S; nft --stateless list ruleset netdev;"
                + " nft --stateless list ruleset inet;"
                + " cat /proc/sys/net/ipv4/conf/wlan0/src_valid_mark; ip rule; ip -4 route show table all; ip -6 route show table all; ip -brief link | cut -c-16");
  }
}
