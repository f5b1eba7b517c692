package spbm.system.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.DistPrograms;
import spbm.lab.testbed.TestbedNode;
import spbm.system.harness.Mesh;
import spbm.system.harness.Release;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/**
 * All that a script could read from the released daemon, it can read from this one. Each family of
 * protocols has a pair of neighbours, of which the first is released and the second is new.
 */
@SystemTest
class ReleasedDaemonTest {
  static final List<String> PROTOCOLS =
      List.of("spbm", "spbm-classic", "cbf-basic", "odmrp", "maodv", "amdlm", "flood");

  private static final String GROUP = "239.78.0.1";
  private static final int HTTP_PORT = 8080;

  private static Mesh mesh;

  @BeforeAll
  static void start() {
    Mesh.Builder pairs =
        Mesh.at(
            IntStream.range(0, 2 * PROTOCOLS.size())
                .flatMap(node -> IntStream.of(1100 + 1000 * (node / 2) + 200 * (node % 2), 5000))
                .asDoubleStream()
                .toArray());
    for (int node = 0; node < 2 * PROTOCOLS.size(); node++) {
      String protocol = PROTOCOLS.get(node / 2);
      pairs.set(node, "protocol", protocol);
      // TAP capture has counters of its own.
      pairs.set(node, "capture", protocol.equals("flood") ? "tap" : "netfilter");
    }
    mesh =
        pairs
            .released(IntStream.range(0, PROTOCOLS.size()).map(pair -> 2 * pair).toArray())
            .set("groups.join", GROUP)
            .set("http.listen", HTTP_PORT)
            .start();
  }

  @ParameterizedTest
  @FieldSource("PROTOCOLS")
  void everyCounterAndMetricIsStillThere(String protocol) {
    int pair = PROTOCOLS.indexOf(protocol);
    assertKept(pair, node -> node.counters().keySet());
    assertKept(
        pair, node -> get(node, "/metrics").lines().filter(ReleasedDaemonTest::isType).toList());
  }

  /** Tables need rows to show their fields. A daemon has those once it knows its neighbour. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "list json",
        "read pos json",
        "read join json",
        "read neighbortable json",
        "read membertable json",
        "read status json",
        "read stats json",
        "read config json",
        "trace " + GROUP + " 0.3 json"
      })
  void everyJsonFieldIsStillThere(String request) {
    awaitFullTables();
    Wait.untilAsserted(() -> assertKept(0, node -> JsonShape.of(node.request(request).get(0))));
  }

  @Test
  void everyEntryAndLineOfStatusIsStillThere() {
    assertKept(0, node -> node.request("list").stream().map(ReleasedDaemonTest::words).toList());
    assertKept(
        0,
        node ->
            node.request("read status").stream()
                .map(line -> words(line).get(0))
                .filter(name -> !name.startsWith("warning"))
                .toList());
  }

  @Test
  void everyHttpRouteIsStillThere() {
    for (String path : List.of("/", "/map.js", "/map.css", "/state.json", "/metrics")) {
      assertKept(
          0,
          node ->
              get(node, path).lines().filter(line -> line.matches("(?i)content-type:.*")).toList());
    }
    awaitFullTables();
    Wait.untilAsserted(
        () -> assertKept(0, node -> JsonShape.of(get(node, "/state.json").split("\r\n\r\n")[1])));
  }

  @Test
  void theReleasedSpbmctlDrivesThisDaemon() {
    for (String verb : List.of("status", "neighbortable")) {
      Commands.Result result = mesh.node(1).run(Release.program("spbmctl"), verb);
      assertThat(result.out()).as(result.err()).contains("02:00:00:00:00:0");
    }
  }

  /** {@code read config} names every setting, in the form of a settings file. */
  @Test
  void everySettingIsStillAccepted(@TempDir Path folder) throws IOException {
    List<String> settings = mesh.node(0).request("read config");
    assertThat(settings).hasSizeGreaterThan(40);
    Path file = Files.write(folder.resolve("spbm.toml"), settings);
    Commands.Result check =
        mesh.node(1).run(DistPrograms.path("spbmd"), "--config", file.toString(), "--check");
    assertThat(check.exitCode()).as(check.err()).isZero();
  }

  private static void awaitFullTables() {
    Wait.until(
        "the released node lists its neighbour as a member",
        () -> mesh.node(0).request("read membertable json").get(0).contains(GROUP));
  }

  private static <T> void assertKept(int pair, Function<TestbedNode, Iterable<T>> read) {
    Iterable<T> released = read.apply(mesh.node(2 * pair));
    assertThat(released).isNotEmpty();
    assertThat(read.apply(mesh.node(2 * pair + 1))).containsAll(released);
  }

  private static boolean isType(String line) {
    return line.startsWith("# TYPE ");
  }

  private static List<String> words(String line) {
    return List.of(line.split("\\s+"));
  }

  private static String get(TestbedNode node, String path) {
    String response =
        node.namespace()
            .inside(
                () -> {
                  try (Socket socket = new Socket("127.0.0.1", HTTP_PORT)) {
                    String request =
                        "GET " + path + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n";
                    socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
                    return new String(
                        socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
                  } catch (IOException e) {
                    throw new AssertionError(node + " does not serve " + path, e);
                  }
                });
    assertThat(response).as(path).startsWith("HTTP/1.1 200");
    return response;
  }
}
