package spbm.lab.rivals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.Simulation;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Result;

class BatmanRouterTest {
  /** 0 - 1 - 2 - 3, and 0 sends. */
  private static final Scenario CHAIN =
      Scenario.of(
          "protocol=batman",
          "radio.model=ideal",
          "duration=30",
          "nodes.positions=[[0,0],[200,0],[400,0],[600,0]]",
          "traffic.start=10",
          "traffic.senders=[0]",
          "traffic.receivers=[1,2,3]");

  /** The first three rows were counted on Debian 12's batman-adv, which has no lists. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [3]     | false | 16 | 64   | 3
          [1,2,3] | false | 16 | 64   | 6
          [1,2,3] | false | 2  | 64   | 9
          [1,2,3] | true  | 2  | 64   | 3
          [1,2,3] | true  | 16 | 1208 | 3
          [1,2,3] | true  | 16 | 1209 | 6
          """)
  void aChainOfFourTakesTheRealOnesFrames(
      String receivers, boolean lists, int fanout, int payload, int frames) {
    Result result =
        run(
            "traffic.receivers=" + receivers,
            "batman.listener_lists=" + lists,
            "batman.fanout=" + fanout,
            "traffic.payload=" + payload);
    assertThat(result.get(Measure.DELIVERY_RATIO)).isEqualTo(1);
    assertThat(result.get(Measure.DATA_FRAMES_PER_PACKET)).isEqualTo(frames);
  }

  @Test
  void nothingIsSentOnceTheListenersHaveLeft() {
    Result result = run("traffic.leave=5");
    assertThat(result.get(Measure.SENT)).isPositive();
    assertThat(result.get(Measure.DATA_FRAMES)).isZero();
  }

  @Test
  void inOneRoomEachNodeRepeatsEachOthersMessageInAFrameOfItsOwn() {
    Result result = run("nodes.positions=[[0,0],[10,0],[20,0],[30,0]]");
    assertThat(result.get(Measure.CONTROL_FRAMES_PER_NODE_S)).isCloseTo(4, within(0.2));
  }

  /** 0 reaches 3 through 1 or through 2. */
  @ParameterizedTest
  @CsvSource({"1", "2"})
  void aRouteMovesOffADeadRelayWithinItsFiveSamples(int relay) {
    Result result =
        run(
            "nodes.positions=[[0,100],[200,0],[200,200],[400,100]]",
            "traffic.receivers=[3]",
            "events=[\"15 fail " + relay + "\"]");
    assertThat(result.get(Measure.SENT) - result.get(Measure.DELIVERED)).isLessThanOrEqualTo(7);
  }

  /** 2 hears 0 directly, but 0 does not hear 2, and so not its acknowledgements. */
  @Test
  void aOneWayLinkCarriesNoRoute() {
    Result result =
        run(
            "nodes.positions=[[0,0],[100,0],[200,0]]",
            "nodes.deaf=[[0,2]]",
            "traffic.senders=[2]",
            "traffic.receivers=[0]");
    assertThat(result.get(Measure.DELIVERY_RATIO)).isEqualTo(1);
    assertThat(result.get(Measure.HOPS_MEAN)).isEqualTo(2);
  }

  @Test
  void underOverloadWhatArrivesIsStillInTime() {
    Result result =
        run(
            "radio.model=\"802.11\"",
            "duration=16",
            "traffic.receivers=[1]",
            "traffic.payload=1316",
            "traffic.rate=300",
            "traffic.deadline=0.5");
    assertThat(result.get(Measure.DELIVERY_RATIO)).isBetween(0.2, 0.8);
    assertThat(result.get(Measure.DELIVERY_RATIO_IN_TIME))
        .isEqualTo(result.get(Measure.DELIVERY_RATIO));
  }

  private static Result run(String... assignments) {
    return Simulation.run(CHAIN.with(assignments), 1);
  }
}
