package spbm.lab.sim.radio;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.lab.sim.phy.RadioProfile;

class ReceiverTest {
  /** At 100 and 200 m two frames differ by 12 dB over ground, and by 6 dB in free space. */
  @ParameterizedTest
  @CsvSource({
    "two-ray,100,true",
    "two-ray,120,false",
    "free-space,100,false",
    "free-space,60,true"
  })
  void aFrameSurvivesOneThatIsTenDecibelsWeaker(String propagation, double metres, boolean read) {
    CarrierSense carrier =
        new RadioBench("802.11b", metres, "radio.propagation=" + propagation)
            .spectrum.newReceiver(0);

    carrier.notice(1, metres * metres, 0, 0, 1_000_000);
    carrier.notice(2, 200 * 200, 0, 500_000, 1_500_000);

    assertThat(carrier.finish(1)).isEqualTo(read);
    assertThat(carrier.finish(2)).isFalse();
  }

  /**
   * 50 m is 25 dB over the noise. Each interferer at 100 m is 9 dB weaker, and 6 Mbit/s needs 4.
   */
  @ParameterizedTest
  @CsvSource({"6,1,true", "6,6,false", "24,1,false", "24,0,true"})
  void interferenceAddsUpAndFastRatesBearLess(int megabits, int interferers, boolean read) {
    CarrierSense carrier = new RadioBench("wifi", 50).spectrum.newReceiver(0);
    double needed = SinrReceiver.neededPower(RadioProfile.WIFI.rate(megabits).orElseThrow(), 1000);

    carrier.notice(1, 50 * 50, needed, 0, 1_000_000);
    for (int i = 0; i < interferers; i++) {
      carrier.notice(2 + i, 100 * 100, needed, 500_000, 1_500_000);
    }

    assertThat(carrier.finish(1)).isEqualTo(read);
  }

  @ParameterizedTest
  @CsvSource({"802.11b,false", "wifi,true"})
  void onlyTheOldReceiverIsTakenUpByAFrameTooWeakToRead(String profile, boolean read) {
    CarrierSense carrier = new RadioBench(profile, 50).spectrum.newReceiver(0);

    carrier.notice(2, 500 * 500, 2.5, 0, 1_000_000);
    carrier.notice(1, 50 * 50, 2.5, 500_000, 1_500_000);

    assertThat(carrier.finish(1)).isEqualTo(read);
  }
}
