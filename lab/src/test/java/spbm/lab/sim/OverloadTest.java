package spbm.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import spbm.lab.scenario.Checkout;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.results.Measure;

/** More traffic than the air can take at once. */
class OverloadTest {
  private static final Scenario VIDEO =
      Scenario.read(Checkout.file("conf/scenarios/today/video.toml")).with("radio.profile=halow");

  @Test
  void aSteadyStreamIsThinnedSoThatMostOfWhatArrivesIsInTime() {
    double arrived = 0;
    double inTime = 0;
    for (long seed = 1; seed <= 4; seed++) {
      var result = Simulation.run(VIDEO.with("traffic.rate=20"), seed);
      arrived += result.get(Measure.DELIVERY_RATIO_WITH_PATH);
      inTime += result.get(Measure.DELIVERY_RATIO_IN_TIME);
    }
    assertThat(inTime).isGreaterThan(0.75 * arrived);
  }
}
