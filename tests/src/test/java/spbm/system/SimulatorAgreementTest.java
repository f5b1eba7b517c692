package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.Simulation;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Result;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.ScenarioTestbed;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.Settling;
import spbm.system.harness.SystemTest;

/**
 * One static scenario, run by real daemons and on the simulator's ideal radio.
 *
 * <pre>
 *         2 - 4
 *       / x
 * 0 - 1 - 3 - 5      x is a cut link; 0 sends to 4 and 5
 * </pre>
 */
@SystemTest
class SimulatorAgreementTest {
  private static final int PACKETS = 20;

  /** Tables fill quickly, and last long enough for a busy machine. */
  private static final Scenario SCENARIO =
      Scenario.of("radio.model=ideal", "duration=35", "traffic.start=10", "traffic.stop=30")
          .with("nodes.positions=[[40,300],[230,310],[390,470],[440,270],[590,560],[660,230]]")
          .with("nodes.cut=[[2,3]]", "traffic.senders=[0]", "traffic.receivers=[4,5]")
          .with("classic.beacon_interval=0.5", "classic.neighbor_lifetime=100")
          .with("classic.update_interval=0.3", "classic.entry_lifetime=100");

  static Stream<String> protocols() {
    return Stream.of(System.getProperty("spbm.protocols", "flood,spbm-classic,spbm").split(","));
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void agreeOnDeliveryAndDataFrames(String protocol) {
    Scenario scenario = SCENARIO.set("protocol", protocol);
    Result simulated = Simulation.run(scenario, 1);
    assertThat(simulated.get(Measure.SENT)).isEqualTo(PACKETS);
    assertThat(simulated.get(Measure.DELIVERY_RATIO)).isEqualTo(1);

    Layout layout = scenario.layout(1);
    try (Mesh mesh =
            Mesh.of(ScenarioTestbed.topology(layout))
                .arguments(ScenarioTestbed.daemonArguments(layout))
                .start();
        Flow flow = mesh.flow(0, 4, 5).awaitRoute();
        FrameSocket air = mesh.capture()) {
      if (scenario.protocol().usesPositions()) {
        mesh.awaitNeighbours();
      }
      if (protocol.equals("spbm")) {
        Settling.await(mesh, 1);
      }
      List<String> texts = flow.send(PACKETS);
      flow.assertDeliveredOnce(texts);
      double frames = texts.stream().mapToInt(text -> air.containing(text).size()).sum();
      System.out.printf(
          "%s: %.0f data frames, and %.0f simulated%n",
          protocol, frames, simulated.get(Measure.DATA_FRAMES));

      assertThat(frames).isCloseTo(simulated.get(Measure.DATA_FRAMES), withinPercentage(10));
    }
  }
}
