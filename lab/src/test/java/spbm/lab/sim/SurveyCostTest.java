package spbm.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Result;
import spbm.routing.survey.NodeProfile;
import spbm.routing.survey.Sighting;
import spbm.routing.survey.Surveyor;
import spbm.routing.wire.GroupAddress;

/** Surveys on simulated radios. The property {@code survey.seeds} asks for more runs than one. */
class SurveyCostTest {
  private static final int START_SECONDS = 15;

  /** Everyone listens. Traffic is rare, so that its chance does not drown the survey's cost. */
  private static final Scenario FIELD =
      Scenario.of("radio.propagation=shadowing", "nodes.connected=true", "mobility.speed=[1,2]")
          .with("traffic.senders=1", "traffic.payload=340", "traffic.rate=0.01")
          .set("traffic.start", START_SECONDS);

  static LongStream seeds() {
    return LongStream.rangeClosed(1, Integer.getInteger("survey.seeds", 1));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void twoHundredNodesAnswerWithinThreeSeconds(long seed) {
    Simulation run = start(field("wifi", 200, 1800, 4).set("traffic.rate", 3), seed);
    List<Sighting> listed = new ArrayList<>();
    ask(run, Surveyor.ADVANCE_NANOS, listed);
    int tenths = 0;
    while (listed.isEmpty() && tenths < 30) {
      run.runUntil(START_SECONDS + ++tenths / 10.0);
    }
    System.out.printf("seed %d: %d nodes answered in %.1f s%n", seed, up(listed), tenths / 10.0);
    assertThat(up(listed)).isEqualTo(200);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anOpenMapTakesUnderTwoPercentOfHalow(long seed) {
    int seconds = 180;
    Scenario company = field("halow", 30, 800, seconds);
    Simulation watched = start(company, seed);
    List<Sighting> listed = new ArrayList<>();
    for (int second = 0; second < seconds - 4; second += 2) {
      watched.runUntil(START_SECONDS + second);
      ask(watched, 0, listed);
    }
    Result result = watched.finish();
    double moreSeconds =
        result.get(Measure.AIRTIME_S) - start(company, seed).finish().get(Measure.AIRTIME_S);
    long surveys = result.counters().get("surveys_started");
    System.out.printf(
        "seed %d: %d surveys took %.2f%% of the air%n", seed, surveys, 100 * moreSeconds / seconds);
    assertThat(up(listed)).isEqualTo(30);
    assertThat(surveys).isGreaterThan(2);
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

  private static void ask(Simulation run, long advanceNanos, List<Sighting> into) {
    run.call(
        0,
        node -> {
          Surveyor surveyor = node.surveys().surveyor();
          surveyor.ask(
              advanceNanos,
              () -> {
                into.clear();
                into.addAll(surveyor.sightings());
              });
        });
  }

  private static long up(List<Sighting> listed) {
    return listed.stream().filter(each -> each.state() == Sighting.State.UP).count();
  }
}
