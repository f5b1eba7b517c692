package spbm.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Result;

/** A protocol must not take a hop that its own queue keeps waiting for a dead one. */
class SlowRadioTest {
  @ParameterizedTest(name = "{0} a second of {1} bytes for {2} s, {3} frames in the driver")
  @CsvSource({
    "400, 1400, 0.3, 1",
    "400, 1400, 0.3, 10",
    "0.5, 60000, 8, 1",
    "0.5, 60000, 8, 10",
    "2, 14000, 8, 10"
  })
  void aBurstCrossesAChainWholeWithoutLinkFeedback(
      double rate, int payloadBytes, double seconds, int driverFrames) {
    Scenario scenario =
        Scenario.of("nodes.positions=[[0,0],[200,0],[400,0]]", "radio.feedback=false")
            .with("traffic.senders=[0]", "traffic.receivers=[2]", "traffic.start=20", "duration=31")
            .set("traffic.stop", 20 + seconds)
            .set("traffic.rate", rate)
            .set("traffic.payload", payloadBytes)
            .set("radio.queue", driverFrames);
    for (String protocol : List.of("spbm", "cbf-basic", "cbf-area", "cbf-select")) {
      Result result = Simulation.run(scenario.set("protocol", protocol), 1);
      assertThat(result.get(Measure.DELIVERY_RATIO)).as("%s", result).isEqualTo(1);
    }
  }
}
