package spbm.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Result;
import spbm.routing.settings.SettingsException;

class TrafficTest {
  /** A chain of three, and a node out of reach. On the ideal radio a hop takes 0.2 ms. */
  private static final Scenario CHAIN =
      Scenario.of("protocol=flood", "flood.jitter=0", "radio.model=ideal", "duration=12")
          .with("nodes.positions=[[0,0],[200,0],[400,0],[900,0]]")
          .with("traffic.start=0", "traffic.senders=[0]", "traffic.receivers=all");

  @ParameterizedTest
  @CsvSource({"0.0001,0", "0.0003,0.5", "0.0005,1"})
  void aDeadlineCountsAmongReceiversWithAPath(double deadline, double inTime) {
    Result result = Simulation.run(CHAIN.set("traffic.deadline", deadline), 1);

    assertThat(result.get(Measure.DELIVERY_RATIO_IN_TIME)).isEqualTo(inTime);
    assertThat(result.get(Measure.DELIVERY_RATIO_WITH_PATH)).isEqualTo(1);
  }

  @Test
  void eachFlowHasItsOwnKeysAndResults() {
    Result result =
        Simulation.run(
            CHAIN
                .with("flow.Voice.senders=[2]", "flow.voice.receivers=[0,1]", "flow.voice.rate=50")
                .with("flow.voice.deadline=0.0003", "flow.voice.payload=100")
                .with("flow.late.senders=[1]", "flow.late.receivers=[0]", "flow.late.start=6"),
            1);

    assertThat(result.flows()).containsOnlyKeys("Voice", "late");
    assertThat(result.values())
        .containsEntry("sent", 10.0 + 500 + result.values().getOrDefault("flows.late.sent", 0.0))
        .containsEntry("flows.voice.sent", 500.0)
        .containsEntry("flows.voice.delivery_ratio_in_time", 0.5)
        .containsEntry("flows.late.delivery_ratio", 1.0)
        .containsEntry("flows.late.delivery_ratio_in_time", Double.NaN)
        .containsEntry("delivery_ratio_in_time", 0.5);
    assertThat(result.values().get("flows.late.sent")).isBetween(4.0, 5.0);
    assertThat(result.values().get("flows.voice.goodput_kbit")).isCloseTo(40, withinPercentage(1));
  }

  @Test
  void aFlowKeepsItsNodesWithoutTheOthersAndIsNoSettingOfARouter() {
    Scenario alone = Scenario.of("flow.voice.senders=1");
    List<Layout.Group> groups =
        Scenario.of("flow.video.groups=2", "flow.voice.senders=1").layout(1).groups();

    assertThat(groups.get(3).receivers()).isEqualTo(alone.layout(1).groups().get(1).receivers());
    assertThat(groups).extracting(Layout.Group::address).doesNotHaveDuplicates();
    assertThat(alone.routerValues()).containsOnlyKeys("area.size");
  }

  @Test
  void aTalkerIsSilentBetweenSpurtsWhichIsNoGap() {
    Result result =
        Simulation.run(
            CHAIN.with("duration=1002", "traffic.rate=20", "traffic.spurt=1", "traffic.silence=3"),
            1);

    assertThat(result.get(Measure.SENT)).isCloseTo(20 * 1000 / 4.0, withinPercentage(20));
    assertThat(result.get(Measure.LONGEST_GAP_S)).isLessThan(0.06);
  }

  /**
   * Frames of 1,000 bytes after a mean wait of 101.5 microseconds. Two far members are cheapest
   * with one broadcast of 1,360; two near ones, with unicasts of 160 with 44 for the
   * acknowledgement.
   */
  @ParameterizedTest
  @CsvSource({"240,1461.5", "10,611"})
  void aLoadIsAMultipleOfWhatTheCheapestTreeCarries(int spacing, double microsEach) {
    Result result =
        Simulation.run(
            CHAIN
                .set(
                    "nodes.positions",
                    List.of(List.of(0, 0), List.of(spacing, 0), List.of(2 * spacing, 0)))
                .with("radio.profile=wifi", "traffic.payload=936", "traffic.load=0.5")
                .with("traffic.stop=2", "traffic.senders=[1]"),
            1);

    assertThat(result.get(Measure.SENT)).isCloseTo(1e6 / microsEach, withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          flow.rate=5             | a flow needs a name
          flow.a b.rate=5         | a flow needs a name
          flow.voice.rat=5        | did you mean 'flow.voice.rate'
          flow.voice.senders=[9]  | flow.voice.senders: there is no node 9
          flow.voice.start=20     | flow.voice.start: that is after the run has ended
          flow.voice.groups=1000;flow.voice.rate=1000 | flow.voice.rate: 20,000,010 packets
          traffic.deadline=0      | traffic.deadline: expected a number from 0.000001
          radio.unicast_rate=24   | 802.11b takes radio.basic_rate and radio.data_rate
          radio.profile=pi;radio.unicast_rate=11 | the rates of pi are 1, 2, 6, 9, 12, 18, 24, 36, 48, 54
          """)
  void namesTheCauseOfASlip(String assignments, String message) {
    assertThatThrownBy(() -> CHAIN.with(assignments.split(";")).check())
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(message);
  }
}
