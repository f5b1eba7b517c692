package spbm.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Result;
import spbm.routing.unicast.UnicastCounter;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.UdpPackets;

class UnicastFlowsTest {
  private static final Scenario PAIRS =
      Scenario.of("unicast.carry=true", "traffic.unicast=true", "security.sealed=true")
          .with("traffic.senders=1", "traffic.receivers=1", "traffic.start=20");
  private static final Scenario CHAIN =
      PAIRS
          .with("nodes.positions=[[0,0],[200,0],[400,0],[600,0],[800,0],[1000,0]]")
          .with("traffic.senders=[0]", "traffic.receivers=[5]");

  @Test
  void tenPairsAmongAHundredMovingNodesGetNinetyNineInAHundred() {
    Result result = Simulation.run(PAIRS.with("traffic.groups=10", "duration=140"), 1);
    assertThat(result.get(Measure.DELIVERY_RATIO_WITH_PATH))
        .as("%s", result)
        .isGreaterThanOrEqualTo(0.99);
    assertThat(result.get(Measure.DUPLICATES)).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"802.11b", "wifi", "pi", "halow"})
  void theFirstPacketCrossesFiveHopsWithinHalfASimulatedSecond(String profile) {
    for (int seed = 1; seed <= 5; seed++) {
      Result result = Simulation.run(CHAIN.set("radio.profile", profile).with("duration=24"), seed);
      assertThat(result.packets().get(0).delaySeconds(5)).as("seed %d", seed).isLessThan(0.5);
    }
  }

  @Test
  void aFlowStaysInOrderOnASteadyPath() {
    Result result =
        Simulation.run(CHAIN.with("radio.profile=wifi", "traffic.rate=200", "duration=30"), 1);
    assertThat(result.get(Measure.DELIVERY_RATIO)).isEqualTo(1);
    assertThat(result.packets().stream().map(each -> each.sentSeconds() + each.delaySeconds(5)))
        .isSortedAccordingTo(
            (one, other) -> Math.abs(one - other) < 2e-6 ? 0 : one.compareTo(other));
  }

  @Test
  void aFlowPausesForLessThanASimulatedSecondWhenItsRelayFails() {
    for (boolean feedback : new boolean[] {true, false}) {
      Scenario diamond =
          PAIRS
              .with("nodes.positions=[[0,100],[200,0],[200,200],[400,100]]", "radio.profile=wifi")
              .with("traffic.senders=[0]", "traffic.receivers=[3]", "traffic.rate=50")
              .with("duration=35", "events=[\"25 fail relay\"]")
              .set("radio.feedback", feedback);
      Result result = Simulation.run(diamond, 1);
      assertThat(result.get(Measure.EVENTS_SKIPPED)).isZero();
      assertThat(result.get(Measure.LONGEST_GAP_S)).as("%s", result).isLessThan(1);
    }
  }

  @Test
  void withNoUnicastTheSettingChangesNotOneFrame() {
    Scenario multicast = Scenario.of("nodes.count=40", "area.size=700", "duration=60");
    Result off = Simulation.run(multicast, 1);
    Result on = Simulation.run(multicast.set("unicast.carry", true), 1);
    for (Measure each : Arrays.asList(Measure.CONTROL_BYTES, Measure.TOTAL_FRAMES)) {
      assertThat(on.get(each)).isPositive().isEqualTo(off.get(each));
    }
  }

  /** The node that scans is itself the sender of a flow, whose address it must ask for again. */
  @Test
  void aNodeThatScansANetworkIsLimitedAndDisturbsNoFlow() {
    Scenario flows =
        PAIRS
            .with("nodes.count=36", "nodes.grid_spacing=160", "mobility.model=static")
            .with("traffic.senders=[0]", "traffic.groups=5", "traffic.rate=2", "duration=85");
    Simulation run = new Simulation(flows, 1);
    int source = (int) Layout.address(0).low();
    byte[] payload = new byte[1000];
    Arrays.fill(payload, (byte) -1);
    int mostEntries = 0;
    for (int i = 0; i < 120_000; i++) {
      run.runUntil(23 + i / 2000.0);
      run.send(0, UdpPackets.ipv4(source, GroupAddress.ipv4(0x0b000000 + i), 0, payload));
      int entries =
          Objects.requireNonNull(Objects.requireNonNull(run.node(0)).unicast()).tableEntries();
      mostEntries = Math.max(mostEntries, entries);
    }
    Result scanned = run.finish();
    Result quiet = Simulation.run(flows, 1);
    assertThat(mostEntries).isBetween(256, 270);
    assertThat(scanned.count(UnicastCounter.ADDRESS_MESSAGES_SENT))
        .isBetween(60L, quiet.count(UnicastCounter.ADDRESS_MESSAGES_SENT) + 75);
    assertThat(scanned.get(Measure.DELIVERY_RATIO)).as("%s", scanned).isGreaterThanOrEqualTo(0.995);
    assertThat(scanned.get(Measure.DELAY_MS_MEDIAN))
        .isLessThan(quiet.get(Measure.DELAY_MS_MEDIAN) + 5);
  }
}
