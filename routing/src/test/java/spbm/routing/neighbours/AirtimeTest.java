package spbm.routing.neighbours;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.routing.node.LinkType;

/** The expected times are built from IEEE 802.11's figures, in microseconds, without backoff. */
class AirtimeTest {
  private static final int HEADER_BYTES = 56;
  private static final int ACK_BYTES = 14;

  private final Airtime dsss = Airtime.of(LinkType.DSSS);
  private final Airtime ofdm = Airtime.of(LinkType.OFDM);

  /** DIFS is 50, SIFS 10, and the long preamble 192. Acknowledgements go at 1 Mbit/s. */
  @Test
  void dsssIsExact() {
    int bits = 8 * (500 + HEADER_BYTES);
    assertThat(dsss.broadcastMicros(1000, 500)).isEqualTo(50f + 192 + bits);
    assertThat(dsss.unicastMicros(2000, 500))
        .isEqualTo(50 + 192 + bits / 2f + 10 + 192 + 8 * ACK_BYTES);
  }

  /**
   * DIFS is 34 and SIFS 16. The model has no whole symbols, and one time for every acknowledgement.
   */
  @ParameterizedTest
  @CsvSource({"6, 60", "6, 1400", "24, 60", "24, 1400", "54, 500"})
  void ofdmIsWithinAFewSymbols(int mbit, int bytes) {
    float frame = 34 + ofdmMicros(mbit, bytes + HEADER_BYTES);
    float ack = 16 + ofdmMicros(Math.min(24, mbit), ACK_BYTES);
    assertThat(ofdm.broadcastMicros(1000 * mbit, bytes)).isCloseTo(frame, within(8f));
    assertThat(ofdm.unicastMicros(1000 * mbit, bytes)).isCloseTo(frame + ack, within(16f));
  }

  /** At 2 MHz, DIFS is 264, the short preamble 240, and a symbol of 40 holds 26 bits at MCS 0. */
  @Test
  void halowIsWithinTwoSymbols() {
    float symbols = (float) Math.ceil((8 * (500 + HEADER_BYTES) + 14) / 26.0);
    assertThat(Airtime.of(LinkType.HALOW).broadcastMicros(650, 500))
        .isCloseTo(264 + 240 + 40 * symbols, within(80f));
  }

  @Test
  void aRadioThatBroadcastsAtOneMegabitPaysTheLongPreamble() {
    assertThat(ofdm.broadcastMicros(1000, 100)).isEqualTo(dsss.broadcastMicros(1000, 100));
  }

  @Test
  void eachFragmentIsPaidForAndMayBeLost() {
    assertThat(dsss.unicastMicros(2000, 3000)).isEqualTo(3 * dsss.unicastMicros(2000, 1000));
    assertThat(Airtime.survival(0.5f, 1000)).isEqualTo(0.5f);
    assertThat(Airtime.survival(0.5f, 3000)).isEqualTo(0.125f);
  }

  /** A preamble of 20, and symbols of 4 that also hold 22 service and tail bits. */
  private static float ofdmMicros(int mbit, int bytes) {
    return 20 + 4 * (float) Math.ceil((22 + 8 * bytes) / (4.0 * mbit));
  }
}
