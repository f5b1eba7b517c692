package spbm.lab.rivals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.Simulation;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Result;

class SmfRouterTest {
  private static final String CHAIN = "nodes.positions=[[0,0],[200,0],[400,0],[600,0]]";

  @ParameterizedTest
  @ValueSource(strings = {"smpr", "ecds"})
  void theLastNodeOfAChainDoesNotRepeat(String protocol) {
    Result result = run(protocol, CHAIN);
    assertThat(result.get(Measure.DELIVERY_RATIO)).isEqualTo(1);
    assertThat(result.get(Measure.DATA_FRAMES_PER_PACKET)).isEqualTo(3);
  }

  /** E-CDS always has a relay: the node of highest rank. */
  @ParameterizedTest
  @CsvSource({"smpr,1", "ecds,2"})
  void aRoomTakesHardlyAnyRepeat(String protocol, int frames) {
    Result result = run(protocol, "nodes.positions=[[0,0],[10,0],[20,0],[30,0]]");
    assertThat(result.get(Measure.DATA_FRAMES_PER_PACKET)).isEqualTo(frames);
  }

  @ParameterizedTest
  @ValueSource(strings = {"smpr", "ecds"})
  void fewerThanHalfOfTheNodesReachAll(String protocol) {
    Result result =
        run(
            protocol,
            "nodes.count=50",
            "area.size=800",
            "nodes.connected=true",
            "mobility.model=static",
            "traffic.receivers=49");
    assertThat(result.get(Measure.DELIVERY_RATIO)).isEqualTo(1);
    assertThat(result.get(Measure.DATA_FRAMES_PER_PACKET)).isLessThan(25);
  }

  /** 0 reaches 3 through 1 or through 2, and 2 is chosen for its higher address. */
  @ParameterizedTest
  @CsvSource({"smpr,olsr", "smpr,nrlolsr", "ecds,olsr", "ecds,nrlolsr"})
  void anotherRelayTakesOverFromADeadOne(String protocol, String hysteresis) {
    Result result =
        run(
            protocol,
            "smf.hysteresis=" + hysteresis,
            "nodes.positions=[[0,100],[200,0],[200,200],[400,100]]",
            "traffic.receivers=[3]",
            "traffic.rate=4",
            "events=[\"12 fail 2\"]");
    assertThat(result.get(Measure.SENT) - result.get(Measure.DELIVERED)).isBetween(1.0, 20.0);
  }

  @ParameterizedTest
  @CsvSource({"0.5,2", "2,0.5"})
  void hellosKeepTheirInterval(double seconds, double perSecond) {
    Result result = run("smpr", CHAIN, "smf.hello_interval=" + seconds, "duration=60");
    assertThat(result.get(Measure.CONTROL_FRAMES_PER_NODE_S)).isCloseTo(perSecond, within(0.02));
  }

  /** Flooding pays 24 bytes for SPBM's headers, and batman-adv 28 for its own. */
  @Test
  void eachIsBilledForItsRealHeader() {
    double bare = bytesPerDataFrame("smpr");
    assertThat(bytesPerDataFrame("ecds")).isEqualTo(bare);
    assertThat(bytesPerDataFrame("flood")).isEqualTo(bare + 24);
    assertThat(bytesPerDataFrame("batman")).isEqualTo(bare + 28);
  }

  private static double bytesPerDataFrame(String protocol) {
    Result result = run(protocol, CHAIN, "batman.listener_lists=false", "batman.fanout=0");
    return (result.get(Measure.MAC_BYTES) - result.get(Measure.CONTROL_BYTES))
        / result.get(Measure.DATA_FRAMES);
  }

  private static Result run(String protocol, String... assignments) {
    return Simulation.run(
        Scenario.of(
                "protocol=" + protocol,
                "radio.model=ideal",
                "duration=25",
                "traffic.start=10",
                "traffic.senders=[0]",
                "traffic.receivers=[1,2,3]")
            .with(assignments),
        1);
  }
}
