package spbm.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.lab.scenario.Checkout;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.results.Measure;

/** A stream to which every node listens. */
class CoverTest {
  private static final Scenario VOICE =
      Scenario.read(Checkout.file("conf/scenarios/today/voice.toml")).with("duration=37");

  @ParameterizedTest
  @ValueSource(ints = {5, 6})
  void listenersNoticeThatTheirRelayHasDied(int relay) {
    Scenario grid =
        VOICE
            .with("nodes.count=16", "nodes.grid_spacing=170", "mobility.speed=[0, 0]")
            .with("radio.propagation=two-ray", "events=[\"30 fail " + relay + "\"]");
    assertThat(mean(grid, Measure.LONGEST_GAP_S)).isLessThan(1.5);
  }

  @Test
  void aChangeOfTheTreeCutsNoListenerOffForLong() {
    assertThat(Simulation.run(VOICE, 46).get(Measure.LONGEST_GAP_S)).isLessThan(1);
  }

  @Test
  void repairDoesNotFloodHalowWhoseDriverHasNoSurvey() {
    Scenario surveyed = VOICE.with("radio.profile=halow");
    Scenario silent = surveyed.with("radio.tells=[\"rates\"]");
    assertThat(mean(silent, Measure.DELIVERY_RATIO_IN_TIME))
        .isGreaterThan(0.9 * mean(surveyed, Measure.DELIVERY_RATIO_IN_TIME));
  }

  @Test
  void repairDoesNotFloodAPiWhoseDriverTellsNothing() {
    Scenario silent = VOICE.with("duration=52", "radio.profile=pi", "radio.tells=[]");
    assertThat(Simulation.run(silent, 8).get(Measure.DELIVERY_RATIO_IN_TIME)).isGreaterThan(0.85);
  }

  private static double mean(Scenario scenario, Measure measure) {
    return LongStream.rangeClosed(1, 4)
        .mapToDouble(seed -> Simulation.run(scenario, seed).get(measure))
        .average()
        .orElseThrow();
  }
}
