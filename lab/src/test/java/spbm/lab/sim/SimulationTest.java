package spbm.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import spbm.lab.scenario.Checkout;
import spbm.lab.scenario.Point;
import spbm.lab.scenario.RandomStreams;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Result;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Protocol;
import spbm.routing.stack.Protocols;

class SimulationTest {
  /** Node 0 sends to node 4 at 10.0, 10.1 ... 19.9 s. */
  private static final Scenario CHAIN =
      Scenario.of("protocol=flood", "flood.jitter=0", "radio.model=ideal", "duration=21")
          .with("nodes.positions=[[0,0],[200,0],[400,0],[600,0],[800,0]]")
          .with("traffic.senders=[0]", "traffic.receivers=[4]", "traffic.offsets=even")
          .with("traffic.start=10", "traffic.stop=20", "traffic.rate=10");

  private static final Scenario BUSY =
      Scenario.of("nodes.count=25", "area.size=600", "duration=20", "mobility.speed=[1,20]")
          .with("nodes.gps_error=5", "nodes.failing=3", "nodes.uptime=5", "nodes.downtime=2")
          .with("radio.propagation=shadowing", "radio.rts=true", "traffic.groups=2");

  @Test
  void measuresAChain() {
    Map<Measure, Double> measures = Simulation.run(CHAIN, 1).measures();

    assertThat(measures)
        .containsEntry(Measure.SENT, 100.0)
        .containsEntry(Measure.DELIVERY_RATIO, 1.0)
        .containsEntry(Measure.DUPLICATES, 0.0)
        .containsEntry(Measure.GOODPUT_KBIT, 5.12)
        .containsEntry(Measure.DELAY_MS_MEDIAN, 0.8)
        .containsEntry(Measure.HOPS_MEAN, 4.0)
        .containsEntry(Measure.DATA_FRAMES, 500.0)
        .containsEntry(Measure.CONTROL_FRAMES, 0.0)
        .containsEntry(Measure.GOOD_TREE_FRAMES, 4.0)
        .containsEntry(Measure.NON_MEMBER_FRAMES_PER_PACKET, 2.0)
        .containsEntry(Measure.NEIGHBOURS_MEAN, 1.6)
        .containsEntry(Measure.JOIN_LATENCY_S_MAX, Double.NaN);
  }

  static Stream<String> protocols() {
    return Protocols.ALL.stream().map(Protocol::name);
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void aSeedGivesTheSameFrames(String protocol) {
    Scenario scenario = BUSY.set("protocol", protocol);

    assertThat(digest(scenario, 1))
        .isEqualTo(digest(scenario, 1))
        .isNotEqualTo(digest(scenario, 2));
  }

  @Test
  void aKeyCostsBytesAndKeepsRunsRepeatable() {
    Scenario sealed = CHAIN.with("security.sealed=true");
    Result result = Simulation.run(sealed, 1);

    assertThat(result.get(Measure.DELIVERY_RATIO)).isEqualTo(1);
    assertThat(result.get(Measure.MAC_BYTES))
        .isGreaterThan(Simulation.run(CHAIN, 1).get(Measure.MAC_BYTES) + 500 * 16);
    assertThat(digest(sealed, 1)).isEqualTo(digest(sealed, 1));
  }

  @ParameterizedTest
  @CsvSource({
    "fail 2, return 2",
    "cut 1 2, mend 2 1",
    "partition 500, heal",
    "move 2 400 900, move 2 400 0",
  })
  void aTimeWithoutAPathIsALossButNoGap(String breaks, String heals) {
    Result result = run(CHAIN, "11.95 " + breaks, "14.95 " + heals);

    assertThat(result.get(Measure.DELIVERY_RATIO)).isEqualTo(0.7);
    assertThat(result.get(Measure.DELIVERY_RATIO_WITH_PATH)).isEqualTo(1);
    assertThat(result.get(Measure.LONGEST_GAP_S)).isBetween(0.09, 0.11);
  }

  @Test
  void lossDespiteAPathIsAGap() {
    Result result = Simulation.run(CHAIN.with("mesh.hop_limit=3"), 1);

    assertThat(result.get(Measure.LONGEST_GAP_S)).isBetween(9.89, 9.91);
    assertThat(result.drops()).containsExactly(Map.entry("drop_hop_limit", 100L));
    assertThat(result.packets()).allSatisfy(each -> assertThat(each.missed()).containsExactly(4));
  }

  @Test
  void onlyThoseWhoAreMembersAtTheTimeAreExpected() {
    Result result =
        run(CHAIN, "11.95 join hops 2", "12.95 leave 2", "13 join hops 9", "18.95 fail 4");

    assertThat(result.get(Measure.EXPECTED)).isEqualTo(100);
    assertThat(result.get(Measure.DELIVERED)).isEqualTo(100);
    assertThat(result.get(Measure.JOIN_LATENCY_S_MAX)).isBetween(0.0503, 0.0505);
    assertThat(result.get(Measure.EVENTS_SKIPPED)).isEqualTo(1);
    assertThat(result.count(Counter.PACKETS_DELIVERED))
        .as("those of a dead node too")
        .isEqualTo(100);
  }

  @Test
  void aJoinThatGetsNothingCountsToTheEnd() {
    Result result = Simulation.run(CHAIN.with("traffic.join=15", "mesh.hop_limit=3"), 1);

    assertThat(result.get(Measure.JOINS_UNSERVED)).isEqualTo(1);
    assertThat(result.get(Measure.JOIN_LATENCY_S_MEAN)).isEqualTo(5);
  }

  @Test
  void stopsOnlyARelayThatCanBeDoneWithout() {
    Scenario spare = CHAIN.with("nodes.positions=[[0,0],[200,0],[400,0],[600,0],[800,0],[400,50]]");
    Simulation simulation = new Simulation(spare.with("events=15.05 fail relay"), 1);

    assertThat(simulation.finish().get(Measure.DELIVERY_RATIO)).isEqualTo(1);
    assertThat(simulation.node(2)).isNull();
    assertThat(run(CHAIN, "15.05 fail relay").get(Measure.EVENTS_SKIPPED)).isEqualTo(1);
  }

  /** Its links last for 150 m. */
  @Test
  void aNodeThatWalksAwayKnowsWhereItIs() {
    Simulation simulation = new Simulation(CHAIN.with("events=10.05 walk 2 400 300 50"), 1);

    assertThat(simulation.finish().get(Measure.DELIVERED)).isEqualTo(31);
    assertThat(Objects.requireNonNull(simulation.node(2)).node().position())
        .isEqualTo(simulation.layout().position(2, 400, 300));
  }

  @Test
  void gpsErrorHasTheSpreadAskedFor() {
    Scenario scenario =
        Scenario.of("protocol=flood", "nodes.count=400", "area.placement=origin", "duration=30")
            .with("nodes.gps_error=10", "traffic.senders=0");
    Simulation simulation = new Simulation(scenario, 1);
    simulation.finish();
    double squares = 0;
    for (int index = 0; index < 400; index++) {
      Node node = Objects.requireNonNull(simulation.node(index)).node();
      Point place = simulation.place(index);
      long truth = simulation.layout().position(index, place.x(), place.y());
      squares += Math.pow(node.area().distanceMetres(truth, node.position()), 2);
    }

    assertThat(Math.sqrt(squares / 800)).isBetween(9.0, 11.0);
  }

  @Test
  void drawsConnectedNetworksWhenAsked() {
    Scenario sparse =
        Scenario.of("protocol=flood", "radio.model=ideal", "duration=3", "nodes.count=20")
            .with("nodes.blocked=0.1", "traffic.receivers=all");

    assertThat(deliveries(sparse.with("nodes.connected=true"))).containsOnly(1.0);
    assertThat(deliveries(sparse)).anyMatch(ratio -> ratio < 1);
  }

  @Test
  void theManualListsEveryMeasure() throws IOException {
    String page = Files.readString(Checkout.file("docs/simulator.md"));

    assertThat(Measure.values())
        .allSatisfy(each -> assertThat(page).contains("`" + each.key() + "`"));
  }

  private static List<Double> deliveries(Scenario scenario) {
    return IntStream.range(0, 5)
        .mapToObj(seed -> Simulation.run(scenario, seed).get(Measure.DELIVERY_RATIO))
        .toList();
  }

  private static Result run(Scenario scenario, String... events) {
    return Simulation.run(scenario.set("events", List.of(events)), 1);
  }

  private static List<Object> digest(Scenario scenario, long seed) {
    long[] hash = new long[1];
    Observer hasher =
        new Observer() {
          @Override
          public void onFrame(long nanos, int node, long to, byte[] bytes, boolean data) {
            hash[0] = RandomStreams.mix(hash[0] + nanos + node + to + Arrays.hashCode(bytes));
          }
        };
    Result result = new Simulation(scenario, seed).observe(hasher).finish();
    return List.of(hash[0], result.values());
  }
}
