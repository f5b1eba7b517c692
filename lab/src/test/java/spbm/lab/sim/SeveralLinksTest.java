package spbm.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.lab.scenario.Checkout;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Result;

/** Nodes with a second radio, a cable or a tunnel. */
class SeveralLinksTest {
  private static final Scenario BOTH = read("two-radios").with("duration=32");

  /** HaLow alone cannot take the video, and Wi-Fi alone does not reach every member. */
  @Test
  void halowAndWiFiDeliverAtLeastAsMuchAsEitherAlone() {
    Scenario halow = BOTH.with("second_radio.profile=none");
    Scenario wifi = halow.with("radio.profile=wifi", "radio.range=250");
    assertThat(delivery(BOTH)).isGreaterThanOrEqualTo(Math.max(delivery(halow), delivery(wifi)));
  }

  /** Wi-Fi's path has several lossy hops, whose relays do not listen, where HaLow's has one. */
  @Test
  void aVideoThatHalowCouldTakeLosesNothingByGoingOverWiFi() {
    assertThat(delivery(BOTH.with("traffic.rate=20"))).isGreaterThan(0.999);
  }

  @Test
  void videoTakesWiFiWhereThatHasAPathThoughHalowNeedsOneHop() {
    Result result =
        Simulation.run(
            BOTH.with("area.size=800", "radio.propagation=two-ray", "nodes.grid_spacing=170"), 1);
    assertThat(result.get(Measure.DELIVERY_RATIO_IN_TIME)).isGreaterThan(0.99);
    assertThat(result.get(Measure.SECOND_RADIO_DATA_FRAMES))
        .isGreaterThan(0.99 * result.get(Measure.DATA_FRAMES));
  }

  @ParameterizedTest
  @ValueSource(strings = {"nodes.cables=[]", "nodes.tunnels=[]", "security.sealed=true"})
  void wiresMakeOneMeshOfTwoIslands(String change) {
    Result result = Simulation.run(read("islands").with(change), 1);
    assertThat(result.get(Measure.PATH_RATIO)).isOne();
    assertThat(result.get(Measure.DELIVERY_RATIO)).isOne();
    assertThat(result.get(Measure.DUPLICATES)).isZero();
    assertThat(result.get(Measure.WIRED_DATA_FRAMES) / result.get(Measure.SENT))
        .isBetween(1.0, 4.0);
  }

  @Test
  void whatCannotWorkIsRefused() {
    Scenario islands = read("islands");
    assertThatThrownBy(islands.with("protocol=odmrp")::check)
        .hasMessageContaining("odmrp runs on one interface");
    assertThatThrownBy(islands.with("nodes.tunnels=[[3, 0]]")::check)
        .hasMessageContaining("joined twice");
    assertThatThrownBy(islands.with("nodes.cables=[[0, 6]]")::check)
        .hasMessageContaining("no node 6");
    assertThatThrownBy(islands.with("second_radio.range=900")::check)
        .hasMessageContaining("set second_radio.profile");
  }

  /** A mean: one field's figure is mostly that of its one weakest member. */
  private static double delivery(Scenario scenario) {
    return LongStream.rangeClosed(1, 8)
        .mapToDouble(seed -> Simulation.run(scenario, seed).get(Measure.DELIVERY_RATIO))
        .average()
        .orElseThrow();
  }

  private static Scenario read(String name) {
    return Scenario.read(Checkout.file("conf/scenarios/" + name + ".toml"));
  }
}
