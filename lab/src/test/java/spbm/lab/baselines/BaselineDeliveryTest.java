package spbm.lab.baselines;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.Simulation;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Result;

/** The baselines over the 802.11 radio, with their default settings. */
class BaselineDeliveryTest {
  @ParameterizedTest
  @ValueSource(strings = {"odmrp", "maodv", "amdlm", "mdlm"})
  void aHundredStaticNodesGetNineInTen(String protocol) {
    Result result = run(protocol, "duration=60");
    assertThat(result.get(Measure.DELIVERY_RATIO)).as("%s", result).isGreaterThanOrEqualTo(0.9);
    assertThat(result.get(Measure.DUPLICATES)).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"odmrp", "maodv", "amdlm", "mdlm"})
  void movingNodesCopeWithoutLinkFeedback(String protocol) {
    Result result = run(protocol, "duration=60", "mobility.speed=[1,10]", "radio.feedback=false");
    assertThat(result.get(Measure.DELIVERY_RATIO)).as("%s", result).isGreaterThanOrEqualTo(0.85);
  }

  @ParameterizedTest
  @ValueSource(strings = {"maodv", "amdlm", "mdlm"})
  void aChainInTheDefaultAreaDeliversAllFromItsTwentiethSecond(String protocol) {
    Result result =
        run(
            protocol,
            "duration=40",
            "area.placement=origin",
            "nodes.positions=[[0,0],[200,0],[400,0],[600,0],[800,0],[1000,0]]",
            "traffic.senders=[0]",
            "traffic.receivers=[3,5]");
    assertThat(result.get(Measure.DELIVERY_RATIO)).as("%s", result).isEqualTo(1);
  }

  /** Two nodes pass each other on the rim, and trap the walks round an empty corner. */
  @Test
  void aServerInAnEmptyCornerOutlastsTrappedWalks() {
    Result result = run("amdlm", "duration=65", "nodes.connected=true", "mobility.speed=[1,5]");
    assertThat(result.get(Measure.DELIVERY_RATIO)).as("%s", result).isGreaterThanOrEqualTo(0.95);
  }

  private static Result run(String protocol, String... assignments) {
    return Simulation.run(
        Scenario.of("protocol=" + protocol, "traffic.start=20").with(assignments), 1);
  }
}
