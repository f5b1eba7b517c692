package spbm.lab.sim.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spbm.routing.wire.NodeId.BROADCAST;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.lab.scenario.Point;
import spbm.lab.sim.radio.RadioBench.Host;
import spbm.routing.node.LinkType;

class SimulatedRadioTest {
  /** 364 bytes make a frame of 400. The unicast's acknowledgement is counted with it. */
  @ParameterizedTest
  @CsvSource({"wifi,560,116", "pi,3392,120", "halow,5200,1080"})
  void chargesAFrameItsAirtime(String profile, long broadcastMicros, long unicastMicros) {
    RadioBench bench = new RadioBench(profile, 10);
    Host first = bench.host(0);
    Host second = bench.host(1);

    first.send(BROADCAST, 364, 1);
    assertThat(bench.tally.airtimeNanos).isEqualTo(broadcastMicros * 1000);

    bench.tally.restart();
    second.send(first.address, 364, 1);
    assertThat(bench.tally.airtimeNanos).isEqualTo(unicastMicros * 1000);
  }

  /** Each frame costs DIFS, half the least window and its own time. */
  @ParameterizedTest
  @CsvSource({"wifi,34,9,560", "pi,50,20,3392", "halow,264,52,5200"})
  void waitsAsLongAsItsStandardSays(String profile, int difs, int slot, int frameMicros) {
    RadioBench bench = new RadioBench(profile, 10, "radio.queue=10000");
    Host sender = bench.host(0);
    Host listener = bench.host(1);
    for (int i = 0; i < 10_000; i++) {
      sender.radio.transmit(BROADCAST, new byte[364], 0, 364, true);
    }
    double cycleMicros = difs + 7.5 * slot + frameMicros;

    bench.pass(5000 * cycleMicros / 1e6);

    assertThat(listener.received).isCloseTo(5000, within(15));
    assertThat(listener.radio.busyShare()).isCloseTo(frameMicros / cycleMicros, within(0.01));
    bench.pass(100);
    listener.radio.busyShare();
    bench.pass(1);
    assertThat(listener.radio.busyShare()).isZero();
  }

  /** At the range half of 1,000-byte frames arrive; 231.5 m is one dB stronger. */
  @ParameterizedTest
  @CsvSource({"250,964,0.5", "250,64,0.933", "250,1464,0.354", "231.5,964,0.933", "100,1464,1"})
  void lossDependsOnSignalAndLength(double metres, int bytes, double share) {
    for (String profile : List.of("wifi", "pi", "halow")) {
      RadioBench bench = new RadioBench(profile, metres);
      Host listener = bench.host(1);

      bench.host(0).send(BROADCAST, bytes, 4000);

      assertThat(listener.received / 4000.0).isCloseTo(share, within(0.03));
    }
  }

  /** 150 m gives 6.7 dB more than 6 Mbit/s needs: enough for 12, and too little for 36. */
  @ParameterizedTest
  @CsvSource({"12,20", "36,0"})
  void lossDependsOnTheRate(double megabits, int received) {
    RadioBench bench = new RadioBench("wifi", 150, "radio.unicast_rate=" + megabits);
    Host listener = bench.host(1);

    bench.host(0).send(listener.address, 964, 20);

    assertThat(listener.received).isEqualTo(received);
  }

  @ParameterizedTest
  @CsvSource({
    "wifi, 25, OFDM, 6000, 65000, -52",
    "wifi, 100, OFDM, 6000, 26000, -70",
    "wifi, 220, OFDM, 6000, 6500, -80",
    "pi, 25, OFDM, 1000, 54000, -56",
    "pi, 220, OFDM, 1000, 1000, -84",
    "halow, 25, HALOW, 650, 6500, -62",
    "802.11b, 25, DSSS, 1000, 2000, -56"
  })
  void tellsOfAStationOnlyWhileItHasBeenHeard(
      String profile, double metres, LinkType type, int broadcast, int unicast, int signal) {
    RadioBench bench = new RadioBench(profile, metres);
    SimulatedRadio radio = bench.host(0).radio;
    Host other = bench.host(1);
    assertThat(radio.type()).isEqualTo(type);
    assertThat(radio.broadcastKbit()).isEqualTo(broadcast);
    // The papers' radio has a fixed rate, which says nothing of a station.
    int unheard = type == LinkType.DSSS ? unicast : 0;
    assertThat(radio.unicastKbit(other.address)).isEqualTo(unheard);
    assertThat(radio.signalDbm(other.address)).isZero();

    other.send(BROADCAST, 20, 1);
    assertThat(radio.unicastKbit(other.address)).isEqualTo(unicast);
    assertThat(radio.signalDbm(other.address)).isEqualTo(signal);

    bench.pass(60);
    assertThat(radio.unicastKbit(other.address)).isEqualTo(unheard);
    assertThat(radio.signalDbm(other.address)).isZero();
  }

  @Test
  void aScenarioCanTakeAwayWhatTheDriverTells() {
    RadioBench bench = new RadioBench("wifi", 25, "radio.tells=[]");
    SimulatedRadio radio = bench.host(0).radio;
    Host other = bench.host(1);
    other.send(BROADCAST, 20, 4);

    assertThat(radio.broadcastKbit()).isZero();
    assertThat(radio.unicastKbit(other.address)).isZero();
    assertThat(radio.signalDbm(other.address)).isZero();
    assertThat(radio.busyShare()).isNaN();
  }

  @ParameterizedTest
  @CsvSource({"true,false,true,1", "false,false,false,0", "true,true,true,0"})
  void reportsAFailureUnlessItIsMuteOrLies(
      boolean feedback, boolean lies, boolean claims, int reports) {
    RadioBench bench =
        new RadioBench("wifi", 900, "radio.feedback=" + feedback, "radio.false_acks=" + lies);
    Host sender = bench.host(0);

    sender.send(bench.host(1).address, 100, 1);

    assertThat(sender.radio.reportsFailures()).isEqualTo(claims);
    assertThat(sender.failures).isEqualTo(reports);
    assertThat(sender.airtimeAtTries).hasSize(7);
  }

  @Test
  void eachRetryIsSlowerAndTheRateFollowsANeighbourThatLeaves() {
    RadioBench bench = new RadioBench("wifi", 25);
    Host sender = bench.host(0);
    Host other = bench.host(1);
    other.send(BROADCAST, 20, 1);
    bench.field.move(1, new Point(200, 0));

    sender.send(other.address, 964, 1);

    List<Long> marks = sender.airtimeAtTries;
    assertThat(IntStream.range(1, marks.size()).mapToObj(i -> marks.get(i) - marks.get(i - 1)))
        .containsExactly(160_000L, 176_000L, 192_000L, 244_000L, 348_000L);
    assertThat(other.received).isEqualTo(1);

    sender.send(other.address, 964, 30);
    assertThat(sender.radio.unicastKbit(other.address)).isEqualTo(6500);
  }

  @Test
  void radiosOnSeparateFrequenciesNeitherHearNorHoldEachOther() {
    RadioBench bench = new RadioBench("wifi", 25);
    Host listener = bench.host(1);
    Host elsewhere = bench.new Host(bench.newSpectrum(), 1);

    bench.host(0).send(BROADCAST, 1400, 4);

    assertThat(listener.received).isEqualTo(4);
    assertThat(listener.radio.busyShare()).isPositive();
    assertThat(elsewhere.received).isZero();
    assertThat(elsewhere.radio.busyShare()).isZero();
  }
}
