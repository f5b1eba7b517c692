package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import spbm.control.client.Fields;
import spbm.control.client.Json;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.TestbedNode;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** Each verb of the built {@code spbmctl}, on a chain of three and a fourth node far from it. */
@SystemTest
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SpbmctlTest {
  private static final int LONE = 3;

  private Mesh mesh;

  @BeforeAll
  void start() {
    mesh = Mesh.at(100, 100, 300, 100, 500, 100, 5000, 5000).withoutDaemon(LONE).start();
    Wait.until("node 0 hears node 1", () -> !mesh.node(0).request("read neighbortable").isEmpty());
  }

  @Test
  void eachEntryHasItsVerb() {
    assertThat(output("status")).containsPattern("security +open");
    assertThat(output("neighbortable")).contains(mesh.node(1).mac());
    assertThat(Json.parse(output("--json", "membertable")).has("global")).isTrue();
    assertThat(Json.parse(output("stats", "--json")).number("frames_received")).isPositive();
    assertThat(output("config")).contains("interface = \"wlan0\"");
    assertThat(output("list")).contains("pos read write");
    assertThat(output("join", "239.2.3.1", "ff15::1") + output("leave", "ff15::1") + output("join"))
        .isEqualTo("239.2.3.1 control\n");
    String[] position = output("pos").strip().split(" ");
    assertThat(output("pos", position[0], position[1], "3600")).isEmpty();
  }

  @Test
  void watchPrintsEachChangeAsItHappens() throws IOException {
    Path file = mesh.testbed().folder().resolve("watch");
    Process watch = mesh.node(1).start(file, List.of("spbmctl", "watch", "--json"));
    mesh.node(1).request("write join 239.8.8.8");
    Wait.untilAsserted(
        () ->
            assertThat(file)
                .content()
                .contains("{\"event\":\"join\",\"address\":\"239.8.8.8\"}\n"));
    watch.destroy();
  }

  @Test
  void traceShowsEachMemberAndItsPath() {
    String group = Mesh.freshGroup();
    assertFails(1, "no other member", "trace", group, "--wait", "0.1");
    mesh.flow(group, 0, 1, 2).awaitRoute();
    Wait.untilAsserted(
        () ->
            assertThat(mesh.node(0).run("spbmctl", "trace", group, "--wait", "1").out().lines())
                .satisfiesExactly(
                    near ->
                        assertThat(near)
                            .startsWith(mesh.node(1).mac())
                            .contains(" 1 hop ", " ms ")
                            .endsWith("direct"),
                    far ->
                        assertThat(far)
                            .startsWith(mesh.node(2).mac())
                            .contains(" 2 hops ")
                            .endsWith("via " + mesh.node(1).mac())));
  }

  @Test
  void anErrorIsOneLineWithItsExitCode() {
    assertFails(2, "not a multicast address", "join", "10.0.0.1");
    assertFails(2, "did you mean", "statsu");
    assertFails(
        1, "start spbmd", "--control", mesh.node(LONE).controlSocket().toString(), "status");
    assertFails(1, "not a Wi-Fi interface", "radio", "up", "wlan0");
  }

  @Test
  void doctorFindsNothingOnASoundNodeAndEachFaultOnItsOwn() {
    TestbedNode node = mesh.node(0);
    assertThat(problems(node)).isEmpty();

    // Both are in the way at once, and each is named.
    node.namespace()
        .nft("table inet wall { chain in { type filter hook input priority 0; policy drop; }; }");
    node.namespace()
        .ip("link add other up type veth peer name peer", "route add 239.2.3.1/32 dev other");
    Map<String, String> found = problems(node);
    assertThat(found).containsOnlyKeys("firewall", "route");

    String remedy = found.get("firewall");
    node.namespace().nft(remedy.substring(remedy.indexOf("insert rule")));
    node.namespace().ip("link delete other");
    assertThat(problems(node)).isEmpty();
    node.namespace().nft("delete table inet wall");
  }

  @Test
  void doctorExplainsANodeThatIsLeftOut() throws IOException {
    TestbedNode lone = mesh.node(LONE);
    lone.startDaemon(List.of());
    lone.request("write pos none");
    lone.namespace().ip("link set wlan0 down");
    assertThat(problems(lone)).containsKeys("interface", "position", "neighbors");
    lone.namespace().ip("link set wlan0 up");

    Path key = mesh.testbed().folder().resolve("mesh.key");
    output("keygen", key.toString());
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(key)))
        .isEqualTo("rw-------");
    assertFails(1, "exists already", "keygen", key.toString());
    Map<String, String> checkBySetting =
        Map.of("radio.range=300", "settings", "security.key_file=" + key, "key");
    for (Map.Entry<String, String> each : checkBySetting.entrySet()) {
      lone.stopDaemon();
      lone.startDaemon(List.of("--set", each.getKey()));
      mesh.move(LONE, 700, 100);
      Wait.untilAsserted(() -> assertThat(problems(lone)).containsKey(each.getValue()));
    }
    lone.stopDaemon();
    assertThat(problems(lone)).containsOnlyKeys("daemon");
  }

  /** The remedy of each check that found a problem. */
  private static Map<String, String> problems(TestbedNode node) {
    Commands.Result result = node.run("spbmctl", "doctor", "--json");
    Map<String, String> problems = new HashMap<>();
    for (Fields check : Json.parse(result.out()).objects("checks")) {
      if (check.text("result").equals("problem")) {
        problems.put(check.text("check"), check.text("remedy"));
      }
    }
    assertThat(result.exitCode()).isEqualTo(problems.isEmpty() ? 0 : 1);
    // These look at the whole machine, which is not the test's to set up.
    problems.keySet().removeAll(List.of("kernel", "network-manager"));
    return problems;
  }

  private String output(String... arguments) {
    Commands.Result result = run(arguments);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result.out();
  }

  private void assertFails(int exitCode, String message, String... arguments) {
    Commands.Result result = run(arguments);
    assertThat(result.err()).startsWith("spbmctl: ").contains(message).hasLineCount(1);
    assertThat(result.out()).isEmpty();
    assertThat(result.exitCode()).isEqualTo(exitCode);
  }

  private Commands.Result run(String... arguments) {
    return mesh.node(0)
        .run(Stream.concat(Stream.of("spbmctl"), Stream.of(arguments)).toArray(String[]::new));
  }
}
