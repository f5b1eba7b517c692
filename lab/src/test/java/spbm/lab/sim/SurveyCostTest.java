package spbm.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Result;
import spbm.routing.survey.NodeProfile;
import spbm.routing.survey.Sighting;
import spbm.routing.survey.SurveyCounter;
import spbm.routing.survey.Surveyor;
import spbm.routing.wire.GroupAddress;

/**
 * Surveys on simulated radios. Each must list every node to which the simulator knows a path. The
 * properties {@code survey.firstSeed} and {@code survey.seeds} ask for other runs.
 */
class SurveyCostTest {
  private static final int START_SECONDS = 15;

  /** Everyone listens. Traffic is rare, so that its chance does not drown the survey's cost. */
  private static final Scenario FIELD =
      Scenario.of("radio.propagation=shadowing", "nodes.connected=true", "mobility.speed=[1,2]")
          .with("traffic.senders=1", "traffic.payload=340", "traffic.rate=0.01")
          .set("traffic.start", START_SECONDS);

  /** The nodes that answered one survey, by their indexes. */
  private record Listing(long startNanos, long endNanos, Set<Integer> up) {
    @Override
    public String toString() {
      return "%d nodes in %.1f s".formatted(up.size(), (endNanos - startNanos) / 1e9);
    }
  }

  static LongStream seeds() {
    long first = Long.getLong("survey.firstSeed", 1);
    return LongStream.range(first, first + Long.getLong("survey.seeds", 5));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void twoHundredNodesAnswerWithinThreeSeconds(long seed) {
    assertLargeMeshAnswers("spbm", seed);
  }

  /** Under shadowing a near neighbour may be a poor one, which only the driver's rate shows. */
  @Test
  void theyDoSoUnderAProtocolThatMeasuresNoLinks() {
    assertLargeMeshAnswers("flood", 3);
  }

  private static void assertLargeMeshAnswers(String protocol, long seed) {
    Scenario large = field("wifi", 200, 1800, 4).set("traffic.rate", 3).set("protocol", protocol);
    Simulation run = start(large, seed);
    List<Listing> listings = new ArrayList<>();
    ask(run, Surveyor.ADVANCE_NANOS, listings);
    run.runUntil(START_SECONDS + 3);
    System.out.printf("seed %d, %s: %s%n", seed, protocol, listings);
    assertThat(listings).hasSize(1);
    assertComplete(run, listings);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anOpenMapTakesUnderTwoPercentOfHalow(long seed) {
    int seconds = 180;
    Scenario company = field("halow", 30, 800, seconds);
    Simulation watched = start(company, seed);
    List<Listing> listings = new ArrayList<>();
    for (int second = 0; second < seconds - 4; second += 2) {
      watched.runUntil(START_SECONDS + second);
      ask(watched, 0, listings);
    }
    Result result = watched.finish();
    double moreSeconds =
        result.get(Measure.AIRTIME_S) - start(company, seed).finish().get(Measure.AIRTIME_S);
    System.out.printf(
        "seed %d: %.2f%% of the air for %s%n", seed, 100 * moreSeconds / seconds, listings);
    assertComplete(watched, listings);
    assertThat(listings).hasSizeGreaterThan(2);
    assertThat(moreSeconds / seconds).isBetween(0.0, 0.02);
  }

  private static Scenario field(String profile, int nodes, int sideMetres, int seconds) {
    return FIELD
        .set("radio.profile", profile)
        .set("nodes.count", nodes)
        .set("traffic.receivers", nodes - 1)
        .set("area.size", sideMetres)
        .set("duration", START_SECONDS + seconds);
  }

  /** Each node gets a name and addresses of the usual length. */
  private static Simulation start(Scenario scenario, long seed) {
    Simulation run = new Simulation(scenario, seed);
    run.runUntil(START_SECONDS);
    for (int i = 0; i < run.layout().nodeCount(); i++) {
      List<GroupAddress> addresses =
          List.of(GroupAddress.ipv4(0x0a4d0001 + i), new GroupAddress(0xfd77L << 48, i + 1));
      NodeProfile profile = new NodeProfile("rescue-unit-" + i, "1.1.0", addresses);
      run.call(i, node -> node.surveys().describeBy(() -> profile));
    }
    return run;
  }

  /** Adds a listing if the request starts a survey. */
  private static void ask(Simulation run, long advanceNanos, List<Listing> into) {
    run.call(
        0,
        mesh -> {
          long startNanos = mesh.node().nowNanos();
          Surveyor surveyor = mesh.surveys().surveyor();
          surveyor.ask(
              advanceNanos,
              () -> {
                if (mesh.node().counters().get(SurveyCounter.SURVEYS_STARTED) > into.size()) {
                  into.add(new Listing(startNanos, mesh.node().nowNanos(), up(surveyor)));
                }
              });
        });
  }

  private static Set<Integer> up(Surveyor surveyor) {
    return surveyor.sightings().stream()
        .filter(each -> each.state() == Sighting.State.UP)
        .map(each -> (int) (each.report().id() & 0xffff) - 1)
        .collect(Collectors.toSet());
  }

  /** Nodes are placed in range of each other, but shadowing and walking may cut some off. */
  private static void assertComplete(Simulation run, List<Listing> listings) {
    World judge = new World(run.layout());
    for (Listing each : listings) {
      judge.agenda.runUntil(each.startNanos);
      assertThat(IntStream.range(0, run.layout().nodeCount()))
          .filteredOn(node -> judge.topology.hasPath(0, node))
          .as("nodes with a path at %d s", each.startNanos / 1_000_000_000)
          .isSubsetOf(each.up);
    }
  }
}
