package spbm.lab.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import spbm.common.Assignment;
import spbm.common.UsageException;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;

class ScenarioTestbedTest {
  @Test
  void nodesAreToldWhatTheSimulatorTellsThemAlsoAfterBeingSaved() {
    Layout layout =
        Scenario.of(
                "nodes.count=30",
                "area.placement=boundary",
                "nodes.unplaced=3",
                "nodes.misplaced=5",
                "nodes.other_area=4",
                "nodes.blocked=0.3")
            .layout(7);
    Topology topology = Topology.fromProperties(ScenarioTestbed.topology(layout).toProperties());
    for (int node = 0; node < layout.nodeCount(); node++) {
      var place = layout.places().get(node);
      assertThat(topology.position(node)).isEqualTo(layout.position(node, place.x(), place.y()));
      for (int other = 0; other < node; other++) {
        boolean inRange = place.distance(layout.places().get(other)) <= 250;
        assertThat(topology.reaches(other, node))
            .isEqualTo(inRange && !layout.obstacles().blocks(node, other));
      }
    }
  }

  @Test
  void listedLinksAndTheirLossesOutlastSaving() {
    Topology.Loss loss = new Topology.Loss(0.25, 1e-9);
    Topology saved =
        Topology.fromProperties(Topology.chain(3).list(0, 2).lose(0, 2, loss).toProperties());
    assertThat(saved.describeHeard(1)).isEqualTo("nobody");
    assertThat(saved.describeHeard(2)).isEqualTo("0");
    assertThat(saved.loss(0, 2)).isEqualTo(loss);
  }

  @Test
  void aDeafNodeIsStillHeard() {
    Topology topology = topology("nodes.positions=[[0,0],[100,0]]", "nodes.deaf=[[0,1]]");
    assertThat(topology.describeHeard(0)).isEqualTo("nobody");
    assertThat(topology.describeHeard(1)).isEqualTo("0");
  }

  @Test
  void underTheFilterEveryRadioHearsEveryOther() {
    String places = "nodes.positions=[[0,0],[250,0],[501,0]]";
    assertThat(topology(places).describeHeard(1)).isEqualTo("0");
    assertThat(topology(places, "testbed.filter=true").describeHeard(1)).isEqualTo("0 2");
  }

  @Test
  void daemonsGetTheRouterSettingsAndNoOthers() {
    Layout layout =
        Scenario.of("nodes.count=20", "protocol=odmrp", "groups.carry=[ff02::fb,224.0.0.251]")
            .layout(1);
    assertThat(ScenarioTestbed.daemonArguments(layout))
        .filteredOn(word -> !word.equals("--set"))
        .map(Assignment::parse)
        .containsExactly(
            new Assignment("protocol", "odmrp", "--set"),
            new Assignment("groups.carry", List.of("ff02::fb", "224.0.0.251"), "--set"));
  }

  @Test
  void tooManyNodesAreRefused() {
    assertThatThrownBy(() -> topology("nodes.count=251"))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("at most 250");
  }

  @Test
  void everyShippedScenarioIsValid() throws IOException {
    try (Stream<Path> files =
        Files.list(Path.of(System.getProperty("spbm.root"), "conf/scenarios"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".toml")))
          .isNotEmpty()
          .allSatisfy(file -> assertThat(Scenario.read(file).layout(1).nodeCount()).isPositive());
    }
  }

  private static Topology topology(String... assignments) {
    return ScenarioTestbed.topology(Scenario.of(assignments).layout(1));
  }
}
