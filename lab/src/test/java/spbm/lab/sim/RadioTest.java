package spbm.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.field.Field;
import spbm.lab.sim.field.Shadowing;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Result;
import spbm.lab.sim.time.EventQueue;
import spbm.routing.node.Counter;

class RadioTest {
  private static final Scenario BASE =
      Scenario.of("protocol=flood", "duration=12", "traffic.start=0", "traffic.stop=10")
          .with("traffic.senders=[1]", "traffic.receivers=[0]");

  /** Nodes 1 and 2 cannot sense each other, and both send to node 0 as fast as they can. */
  private static final Scenario HIDDEN =
      BASE.withProtocol(Downhill.CELL)
          .with("nodes.positions=[[200,0],[0,0],[400,0]]", "radio.sense_factor=1")
          .with("traffic.senders=[1,2]", "traffic.rate=250", "traffic.payload=1000");

  @Test
  void theGridFindsExactlyTheNodesInRange() {
    Layout layout = Scenario.of("nodes.count=300", "area.size=3000", "mobility.speed=50").layout(1);
    EventQueue agenda = new EventQueue();
    Field field = new Field(layout, agenda);
    for (int step = 0; step < 900; step++) {
      agenda.runUntil(EventQueue.nanos(0.07 * step));
      int node = step % 300;
      int[] truth =
          IntStream.range(0, 300)
              .filter(
                  other -> other != node && field.place(node).distance(field.place(other)) <= 550)
              .toArray();

      int count = field.near(node, 550);

      assertThat(Arrays.copyOf(field.found, count)).containsExactlyInAnyOrder(truth);
    }
  }

  @ParameterizedTest
  @CsvSource({"ideal,250,1", "ideal,250.1,0", "802.11,250,1", "802.11,250.1,0"})
  void rangeIsADisc(String model, double metres, double delivered) {
    Result result = run(pair(metres).set("radio.model", model));

    assertThat(result.get(Measure.DELIVERY_RATIO)).isEqualTo(delivered);
    assertThat(result.get(Measure.PATH_RATIO)).isEqualTo(delivered);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ideal", "802.11"})
  void countsHeadersPreamblesAndAcknowledgements(String model) {
    Result result = run(pair(100).withProtocol(Downhill.CELL).set("radio.model", model));
    long frameBytes = result.count(Counter.BYTES_SENT) / 10;

    assertThat(result.get(Measure.DATA_FRAMES)).isEqualTo(10);
    assertThat(result.get(Measure.MAC_BYTES)).isEqualTo(10 * (frameBytes + 34 + 24 + 38));
    assertThat(Math.round(result.get(Measure.AIRTIME_S) * 1e6))
        .isEqualTo(10 * (192 + 4 * (frameBytes + 34) + 304));
  }

  @ParameterizedTest
  @CsvSource({"true,10", "false,0"})
  void triesSevenTimesAndDeliversOnceWhenAcknowledgementsAreLost(boolean feedback, int reports) {
    Result result =
        run(
            pair(100)
                .withProtocol(Downhill.CELL)
                .with("nodes.deaf=[[1,0]]", "radio.feedback=" + feedback));

    assertThat(result.get(Measure.DATA_FRAMES)).isEqualTo(70);
    assertThat(result.get(Measure.RETRY_DROPS)).isEqualTo(10);
    assertThat(result.count(Counter.FRAMES_RECEIVED)).isEqualTo(10);
    assertThat(result.count(Counter.UNICASTS_FAILED)).isEqualTo(reports);
    assertThat(result.get(Measure.PATH_RATIO)).isZero();
  }

  @Test
  void hiddenTerminalsCollideUnlessSensedOrReservedAgainst() {
    double hidden = run(HIDDEN).get(Measure.GOODPUT_KBIT);
    Result reserved = run(HIDDEN.with("radio.rts=true"));

    assertThat(run(HIDDEN.with("radio.sense_factor=2.2")).get(Measure.GOODPUT_KBIT))
        .isGreaterThan(1400);
    assertThat(hidden).isLessThan(900);
    assertThat(reserved.get(Measure.GOODPUT_KBIT)).isBetween(1200.0, 1400.0);
  }

  /** With exponent 3, 184 m and 340 m lie 4 dB, or one standard deviation, either side of 250 m. */
  @ParameterizedTest
  @CsvSource({"184,0.84", "250,0.5", "340,0.16"})
  void shadowingFollowsTheLogNormalModel(double metres, double share) {
    Shadowing shadowing = new Shadowing(3, 4, new SplittableRandom(1));
    long heard =
        IntStream.range(1, 10_001)
            .filter(
                node ->
                    metres * metres * shadowing.steady(node, 0) * shadowing.fading() <= 250 * 250)
            .count();

    assertThat(heard / 1e4).isBetween(share - 0.02, share + 0.02);
  }

  @Test
  void shadowingMakesLinksLossyAndOneWay() {
    Scenario scenario = pair(250).with("radio.propagation=shadowing", "traffic.rate=10");
    List<Result> results =
        IntStream.range(0, 30).mapToObj(seed -> Simulation.run(scenario, seed)).toList();

    assertThat(results)
        .anyMatch(each -> each.get(Measure.PATH_RATIO) == 0 && each.get(Measure.DELIVERED) > 60)
        .anyMatch(each -> each.get(Measure.DELIVERY_RATIO_WITH_PATH) < 0.9);
  }

  private static Scenario pair(double metres) {
    return BASE.with("nodes.positions=[[0,0],[" + metres + ",0]]");
  }

  private static Result run(Scenario scenario) {
    return Simulation.run(scenario, 1);
  }
}
