package spbm.lab.measured;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.lab.scenario.Checkout;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.Simulation;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Result;
import spbm.lab.testbed.ScenarioTestbed;
import spbm.lab.testbed.Topology;

/** {@code nodes.links} in the simulator and the testbed. */
class MeasuredScenarioTest {
  /** 1 and 2 are side by side on the field, but have no link. */
  private static final String FORK = "from,to,delivery\n0,1,0.9\n1,0,0.3\n0,2,1\n2,0,1\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"802.11b", "wifi", "pi", "halow"})
  void eachDirectionDeliversItsShareOfBroadcasts(String profile) throws IOException {
    Scenario oneHop =
        with(FORK)
            .set("radio.profile", profile)
            .with("protocol=flood", "mesh.hop_limit=1", "duration=130")
            .with("traffic.rate=20", "traffic.payload=900");
    assertThat(delivery(oneHop, 0, 1)).isCloseTo(0.9, within(0.03));
    assertThat(delivery(oneHop, 1, 0)).isCloseTo(0.3, within(0.03));
    assertThat(delivery(oneHop, 0, 2)).isEqualTo(1);
    assertThat(delivery(oneHop, 1, 2)).isZero();
    assertThat(delivery(oneHop.with("nodes.cut=[[0,2]]"), 0, 2)).isZero();
  }

  @Test
  void theTestbedGetsTheSameLinksAndLosses() throws IOException {
    Topology topology = ScenarioTestbed.topology(with(FORK).layout(1));
    assertThat(topology.reaches(1, 0)).isTrue();
    assertThat(topology.reaches(1, 2)).isFalse();
    assertThat(topology.loss(0, 2)).isEqualTo(Topology.Loss.NONE);
    assertThat(topology.loss(1, 0).ofBroadcasts()).isCloseTo(0.7, within(1e-9));
    assertThat(topology.loss(1, 0).ofUnicasts()).isCloseTo(0.082, within(0.001));
  }

  /** A thousandth of a degree of latitude is 111 m. */
  @Test
  void onlyNodesWithAPlaceKnowTheirPosition() throws IOException {
    Scenario scenario =
        with(
            """
            {"type": "NetworkGraph", "nodes": [
               {"id": "a", "properties": {"lat": 51.301, "lon": 12.4}},
               {"id": "b", "properties": {"location": {"lat": 51.3, "lng": 12.4}}},
               {"id": "c"}],
             "links": [{"source": "a", "target": "b", "cost": 1}]}
            """);
    Layout layout = scenario.layout(1);
    assertThat(layout.places().get(0).y() - layout.places().get(1).y()).isCloseTo(111, within(1.0));
    assertThat(layout.isUnplaced(1)).isFalse();
    assertThat(layout.isUnplaced(2)).isTrue();
    assertThat(scenario.with("nodes.grid_spacing=50").layout(1).isUnplaced(2)).isFalse();
  }

  @Test
  void keysThatContradictTheFileAreRefused() throws IOException {
    Scenario fork = with(FORK);
    assertThatThrownBy(fork.with("mobility.speed=1")::check).hasMessageContaining("movement");
    assertThatThrownBy(fork.with("nodes.positions=[[0,0]]")::check).hasMessageContaining("3 nodes");
    assertThatThrownBy(fork.with("nodes.count=4")::check).hasMessageContaining("3 nodes");
  }

  @Test
  void aChangedFileIsAnotherRun() throws IOException {
    int first = with(FORK).filesHash();
    assertThat(with(FORK).filesHash()).isEqualTo(first);
    assertThat(with(FORK.replace("0.9", "0.8")).filesHash()).isNotEqualTo(first);
  }

  @Test
  void aCommunitysMeshLoadsAndCarriesAFlood() {
    Path file = Checkout.file("../shared/meshes/leipzig.csv");
    assumeTrue(Files.exists(file));
    Scenario scenario =
        Scenario.of("protocol=flood", "duration=20").set("nodes.links", file.toString());
    assertThat(scenario.nodeCount()).isEqualTo(87);
    assertThat(scenario.measuredMesh().links()).hasSize(2 * 198);
    assertThat(Simulation.run(scenario, 1).get(Measure.HOPS_MEAN)).isGreaterThan(3);
  }

  private Scenario with(String links) throws IOException {
    Path file = Files.writeString(folder.resolve("links"), links);
    return Scenario.defaults().set("nodes.links", file.toString());
  }

  private static double delivery(Scenario scenario, int from, int to) {
    Result result =
        Simulation.run(
            scenario.with("traffic.senders=[" + from + "]", "traffic.receivers=[" + to + "]"), 1);
    return result.get(Measure.DELIVERY_RATIO);
  }
}
