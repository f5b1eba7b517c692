package spbm.lab.sim.phy;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spbm.lab.sim.phy.Rate.Framing;
import spbm.routing.node.LinkType;

/** A kind of radio. Its slowest rate is the one for broadcasts. */
public enum RadioProfile {
  /** Its two rates are the scenario's, and both reach equally far. */
  DOT11B("802.11b", LinkType.DSSS, 20, 10, 31, -86, List.of(), List.of()),

  WIFI("wifi", LinkType.OFDM, 9, 16, 15, -86, legacy(Framing.OFDM), mcs(Framing.HT, 1)),

  /** An ad-hoc cell on 2.4 GHz never uses the short slot. */
  PI("pi", LinkType.OFDM, 20, 10, 15, -86, dsssAndErp(), dsssAndErp()),

  /** A tenth of the bandwidth holds a tenth of the noise. */
  HALOW("halow", LinkType.HALOW, 52, 160, 15, -96, mcs(Framing.S1G, 10), mcs(Framing.S1G, 10));

  /** The standard's least signal for the slowest OFDM rate, -82 dBm, over its receiver's noise. */
  private static final int SLOWEST_OFDM_DB = 4;

  public final String key;
  public final LinkType type;
  public final long slotNanos;
  public final long sifsNanos;
  public final int minWindow;

  /** Thermal noise, and the 15 dB that the standard allows a receiver to add. */
  public final int noiseDbm;

  @SuppressWarnings("ImmutableEnumChecker") // Both lists are unmodifiable.
  private final List<Rate> basic;

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<Rate> unicast;

  RadioProfile(
      String key,
      LinkType type,
      int slotMicros,
      int sifsMicros,
      int minWindow,
      int noiseDbm,
      List<Rate> basic,
      List<Rate> unicast) {
    this.key = key;
    this.type = type;
    slotNanos = slotMicros * 1000L;
    sifsNanos = sifsMicros * 1000L;
    this.minWindow = minWindow;
    this.noiseDbm = noiseDbm;
    this.basic = basic;
    this.unicast = unicast;
  }

  public static RadioProfile named(String key) {
    return Arrays.stream(values()).filter(each -> each.key.equals(key)).findFirst().orElseThrow();
  }

  public Rate slowest() {
    return basic.get(0);
  }

  /** What rate control chooses from, slowest first. */
  public List<Rate> unicastRates() {
    return unicast;
  }

  /** Every rate at which it can be told to send. */
  public List<Rate> rates() {
    return Stream.concat(basic.stream(), unicast.stream()).distinct().toList();
  }

  public Optional<Rate> rate(double megabits) {
    return rates().stream().filter(each -> each.kbit() == Math.round(megabits * 1000)).findFirst();
  }

  /** An acknowledgement goes at the fastest mandatory rate that is no faster than its frame. */
  public Rate replyRate(Rate frame) {
    Rate reply = slowest();
    for (Rate each : basic) {
      reply = isMandatory(each) && each.megabits() <= frame.megabits() ? each : reply;
    }
    return reply;
  }

  private static boolean isMandatory(Rate rate) {
    return rate.megabits() <= 2 || List.of(6_000, 12_000, 24_000).contains(rate.kbit());
  }

  /** The steps between the rates are those of the standard's table of sensitivity. */
  private static List<Rate> legacy(Framing framing) {
    int[] megabits = {6, 9, 12, 18, 24, 36, 48, 54};
    int[] moreDb = {0, 1, 3, 5, 8, 12, 16, 17};
    return IntStream.range(0, megabits.length)
        .mapToObj(i -> framing.at(megabits[i], SLOWEST_OFDM_DB + moreDb[i]))
        .toList();
  }

  /** MCS 0 to 7. HaLow is 802.11n on a slower clock. */
  private static List<Rate> mcs(Framing framing, int slowdown) {
    double[] megabits = {6.5, 13, 19.5, 26, 39, 52, 58.5, 65};
    int[] moreDb = {0, 3, 5, 8, 12, 16, 17, 18};
    return IntStream.range(0, megabits.length)
        .mapToObj(i -> framing.at(megabits[i] / slowdown, SLOWEST_OFDM_DB + moreDb[i]))
        .toList();
  }

  /** 5.5 and 11 Mbit/s are left out: an OFDM rate is faster at the signal that they need. */
  private static List<Rate> dsssAndErp() {
    return Stream.concat(
            Stream.of(Framing.DSSS.at(1, 0), Framing.DSSS.at(2, 3)), legacy(Framing.ERP).stream())
        .toList();
  }
}
