package spbm.lab.sim.phy;

/**
 * One modulation and coding.
 *
 * @param neededDb the signal over noise and interference at which half of all frames of {@link
 *     #REFERENCE_BYTES} arrive
 */
public record Rate(Framing framing, double megabits, double neededDb) {
  /** The length for which the standard states a receiver's sensitivity. */
  public static final int REFERENCE_BYTES = 1000;

  /** How bits become time on the air. */
  public enum Framing {
    /** 802.11b with the long preamble. */
    DSSS(192, 0, 0),
    /** 802.11a. */
    OFDM(20, 4, 22),
    /** 802.11g: as 802.11a, and 6 microseconds of signal extension. */
    ERP(26, 4, 22),
    /** 802.11n in mixed format, with one stream and the long guard interval. */
    HT(36, 4, 22),
    /** 802.11ah at 2 MHz, with the short preamble. */
    S1G(240, 40, 14);

    private final long fixedNanos;
    private final long symbolNanos;

    /** The service field and the tail. */
    private final int extraBits;

    Framing(int fixedMicros, int symbolMicros, int extraBits) {
      fixedNanos = fixedMicros * 1000L;
      symbolNanos = symbolMicros * 1000L;
      this.extraBits = extraBits;
    }

    Rate at(double megabits, double neededDb) {
      return new Rate(this, megabits, neededDb);
    }
  }

  public int kbit() {
    return (int) Math.round(megabits * 1000);
  }

  /** How long a frame is on the air. The bytes include the MAC header and the checksum. */
  public long frameNanos(int bytes) {
    if (framing.symbolNanos == 0) {
      return framing.fixedNanos + Math.round(bytes * 8_000.0 / megabits);
    }
    long symbolBits = Math.round(megabits * framing.symbolNanos / 1000);
    long symbols = (8L * bytes + framing.extraBits + symbolBits - 1) / symbolBits;
    return framing.fixedNanos + symbols * framing.symbolNanos;
  }
}
