package spbm.lab.sim.phy;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RadioProfileTest {
  /** Worked out from the standard's TXTIME: the preamble, and then whole symbols. */
  @ParameterizedTest
  @CsvSource({
    // 802.11a: 20 + 4 * ceil((16 + 8 * bytes + 6) / bits a symbol)
    "wifi, 6, 400, 560",
    "wifi, 6, 14, 44",
    "wifi, 24, 14, 28",
    "wifi, 54, 1023, 172",
    "wifi, 54, 1024, 176",
    // 802.11n: the same with a preamble of 36
    "wifi, 6.5, 1500, 1888",
    "wifi, 65, 1500, 224",
    // 802.11b: 192 + 8 * bytes / rate
    "pi, 1, 400, 3392",
    "pi, 2, 400, 1792",
    // 802.11g: as 802.11a, and 6 of signal extension
    "pi, 6, 400, 566",
    "pi, 54, 1500, 250",
    // 802.11ah: 240 + 40 * ceil((8 + 8 * bytes + 6) / bits a symbol)
    "halow, 0.65, 400, 5200",
    "halow, 0.65, 14, 440",
    "halow, 6.5, 1500, 2120"
  })
  void aFrameTakesTheStandardsTime(String profile, double megabits, int bytes, long micros) {
    assertThat(rate(profile, megabits).frameNanos(bytes)).isEqualTo(micros * 1000);
  }

  @ParameterizedTest
  @CsvSource({"wifi,6,-82", "wifi,24,-74", "wifi,54,-65", "wifi,65,-64", "halow,0.65,-92"})
  void aRateNeedsTheStandardsLeastSignal(String profile, double megabits, double dbm) {
    assertThat(RadioProfile.named(profile).noiseDbm + rate(profile, megabits).neededDb())
        .isEqualTo(dbm);
  }

  @ParameterizedTest
  @CsvSource({"wifi,6.5,6", "wifi,19.5,12", "wifi,65,24", "pi,1,1", "pi,9,6", "halow,6.5,1.95"})
  void anAcknowledgementGoesAtAMandatoryRate(String profile, double frame, double reply) {
    assertThat(RadioProfile.named(profile).replyRate(rate(profile, frame)))
        .isEqualTo(rate(profile, reply));
  }

  private static Rate rate(String profile, double megabits) {
    return RadioProfile.named(profile).rate(megabits).orElseThrow();
  }
}
