package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.DistPrograms;
import spbm.lab.testbed.Testbed;
import spbm.system.harness.Flow;
import spbm.system.harness.InternalErrors;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** {@code spbm-lab}'s testbed commands, as users type them. */
@SystemTest
class LabTest {
  private final String name = Testbed.freshName();
  private Path scenario;

  @BeforeEach
  void writeScenario(@TempDir Path folder) throws IOException {
    scenario =
        Files.writeString(
            folder.resolve("three.toml"),
            """
            groups.ignore = ["239.7.7.7", "ff15::7"]
            security.sealed = true
            [area]
            size = 1024
            [nodes]
            positions = [[0, 0], [200, 0], [100, 100]]
            cut = [[0, 2]]
            unplaced = [2]
            """);
  }

  @AfterEach
  void removeWhatAFailureLeft() {
    Testbed.remove(name);
  }

  @Test
  void upExecMoveAndDown() {
    Commands.Result up = lab("up", scenario.toString(), "--", "--set", "groups.join=239.8.8.8");
    assertThat(up.out().lines().skip(1))
        .as(up.err())
        .extracting(line -> line.replaceAll(".*10\\.77\\.0\\.\\d +", ""))
        .containsExactly("1", "0 2", "1");
    assertThat(lab("exec", "1", "--", "spbmctl", "pos").out()).isEqualTo("3200 0000\n");
    assertThat(lab("exec", "0", "--", "sh", "-c", "exit 7").exitCode()).isEqualTo(7);
    assertRefusal(lab("up", scenario.toString()), 1, "up already");
    assertRefusal(lab("move", "3", "0", "0"), 2, "0 to 2");

    Testbed testbed = Testbed.open(name);
    assertThat(testbed.node(2).request("read pos")).containsExactly("none");
    assertThat(testbed.node(2).request("read join")).anyMatch(line -> line.startsWith("239.8.8.8"));
    assertThat(testbed.node(2).request("read config").toString()).contains("239.7.7.7", "ff15::7");
    assertThat(testbed.node(2).request("read status json").get(0)).contains("\"sealed\"");
    String group = Mesh.freshGroup();
    try (Flow flow =
        new Flow(testbed.node(0).socket(group, 9), List.of(testbed.node(2).listen(group, 9)))) {
      flow.awaitRoute().assertDeliveredOnce(flow.send(5));
    }

    assertThat(lab("move", "1", "512", "256").out()).isEqualTo("node 1 hears nobody\n");
    assertThat(testbed.node(1).request("read pos")).containsExactly("8000 4000");
    assertThat(lab("mend", "0", "2").out()).isEqualTo("node 0 hears 2\nnode 2 hears 0\n");

    assertThat(InternalErrors.of(testbed.nodes())).isEmpty();
    assertThat(lab("down").exitCode()).isZero();
    assertThat(leftovers()).isEmpty();
    assertRefusal(lab("exec", "0", "--", "true"), 1, "spbm-lab up");
  }

  /** The lab runs in a namespace that stands in for the machine's, where nothing else happens. */
  @ParameterizedTest
  @CsvSource({"INT, 0.log", "INT, ''", "KILL, 2.log"})
  void anInterruptedUpLeavesNothingAndNeverTouchesItsOwnNamespace(String signal, String stage) {
    try (Mesh outer = Mesh.chain(1).withoutDaemon(0).start()) {
      String netns = "--net=/run/netns/" + outer.node(0).namespace().name();
      String show = "ip -brief address; ip route show table all; nft list ruleset";
      String before = outer.node(0).namespace().check("sh", "-ec", show);
      // A shell that ran the tests in the background has them ignore Ctrl-C.
      List<String> words = new ArrayList<>(List.of("env", "--default-signal=INT"));
      words.addAll(List.of("setsid", "nsenter", netns));
      words.addAll(words("up", "--follow", scenario.toString()));
      Process up = Commands.start(new ProcessBuilder(words));
      Wait.briskly()
          .failFast(() -> !up.isAlive())
          .until(() -> Files.exists(Path.of("/run/spbm-lab." + name, stage)));
      assertThat(outer.node(0).namespace().check("sh", "-ec", show)).isEqualTo(before);

      Commands.check("bash", "-c", "kill -" + signal + " -- -" + up.pid());
      up.onExit().join();
      if (signal.equals("KILL")) {
        Wait.until("the watcher has removed it", () -> leftovers().isEmpty());
      }
      assertThat(leftovers()).isEmpty();
    }
  }

  @Test
  void followMovesTheNodesAndEndsWithTheScenario() throws IOException {
    Files.writeString(
        scenario.resolveSibling("walk.ns"),
        """
        $node_(0) set X_ 0.0
        $node_(0) set Y_ 0.0
        $ns_ at 0.1 "$node_(0) setdest 512.0 256.0 1000.0"
        """);
    Files.writeString(scenario, "duration = 600\narea.size = 1024\nnodes.trace = \"walk.ns\"\n");
    Process up = Commands.start(new ProcessBuilder(words("up", "--follow", scenario.toString())));
    Wait.patiently()
        .ignoreExceptions()
        .until(
            () ->
                Testbed.open(name)
                    .node(0)
                    .request("read pos")
                    .get(0)
                    .matches("(7fff|8000) (3fff|4000)"));
    up.destroy();
    up.onExit().join();

    assertThat(lab("up", "--follow", "--set", "duration=0.5", scenario.toString()).exitCode())
        .isZero();
    assertThat(leftovers()).isEmpty();
  }

  @Test
  void theDemoShowsTwoPathsAndLosesNothing() {
    Commands.Result demo =
        Commands.run(new ProcessBuilder(DistPrograms.path("spbm-lab"), "demo"), "");
    assertThat(demo.exitCode()).as(demo.err()).isZero();
    List<String> lines = demo.out().lines().map(String::strip).toList();
    assertThat(lines)
        .filteredOn(line -> line.startsWith("path "))
        .hasSize(2)
        .doesNotHaveDuplicates();
    assertThat(lines)
        .filteredOn(line -> line.startsWith("arrived "))
        .hasSize(2)
        .containsOnly("arrived  20 of 20, with 0 duplicates, from 10.77.0.1");
  }

  /** Namespaces, the folder, and processes that name the folder. */
  private List<String> leftovers() {
    return Stream.of(
            Commands.check("ip", "netns", "list").lines(),
            Testbed.names().stream(),
            ProcessHandle.allProcesses()
                .flatMap(process -> process.info().commandLine().stream())
                .filter(line -> line.contains("/run/spbm-lab.")))
        .flatMap(Function.identity())
        .filter(each -> each.contains(name))
        .toList();
  }

  private List<String> words(String verb, String... arguments) {
    return Stream.concat(
            Stream.of(DistPrograms.path("spbm-lab"), verb, "--name", name), Stream.of(arguments))
        .toList();
  }

  private Commands.Result lab(String verb, String... arguments) {
    return Commands.run(new ProcessBuilder(words(verb, arguments)), "");
  }

  private static void assertRefusal(Commands.Result result, int exitCode, String words) {
    assertThat(result.err()).hasLineCount(1).contains(words);
    assertThat(result.exitCode()).isEqualTo(exitCode);
  }
}
