package spbm.daemon.driver;

import java.nio.ByteBuffer;
import java.util.List;
import spbm.routing.node.LinkType;
import spbm.routing.node.LongMap;
import spbm.routing.wire.Bytes;

/** Makes reports of nl80211's answers about one radio, allowing for what its driver gets wrong. */
final class RadioReader {
  private static final int INTERFACE_TYPE = 5;
  private static final int AD_HOC = 1;
  private static final int FREQUENCY = 38;

  private static final int MAC = 6;
  private static final int STATION_INFO = 21;
  private static final int SIGNAL = 7;
  private static final int TX_BITRATE = 8;
  private static final int TX_PACKETS = 10;
  private static final int SIGNAL_AVERAGE = 13;
  private static final int BITRATE_16 = 1;
  private static final int BITRATE_32 = 5;
  private static final int KBIT_PER_UNIT = 100;

  private static final int SURVEY_INFO = 84;
  private static final int SURVEY_FREQUENCY = 1;
  private static final int TIME = 4;
  private static final int TIME_BUSY = 5;

  /** Rate control starts low, and would stay there if that kept unicasts away. */
  private static final int FRAMES_TO_FIND_A_RATE = 20;

  /** Morse Micro shows 1 to 8 MHz as 20 to 160 MHz of 802.11ac, whose rates are 20 to 22 times. */
  private static final int MORSE_RATE_FACTOR = 21;

  private final String driver;
  private long lastMillis;
  private long lastBusyMillis;

  RadioReader(String driver) {
    this.driver = driver;
  }

  DriverReport read(Attributes radio, List<Attributes> stations, List<Attributes> survey) {
    long megahertz = radio.number(FREQUENCY);
    boolean morse = driver.startsWith("morse");
    LongMap<DriverReport.Station> known = new LongMap<>();
    for (Attributes station : stations) {
      ByteBuffer mac = station.value(MAC);
      if (mac.limit() == 6) {
        byte[] address = new byte[6];
        mac.get(address);
        known.put(Bytes.u48(address, 0), station(station.nested(STATION_INFO), morse));
      }
    }
    boolean halow = morse || (megahertz > 0 && megahertz < 1000);
    // The kernel never tells the broadcast rate, but this driver is known to keep to the lowest.
    int broadcastKbit = driver.equals("brcmfmac") && megahertz / 100 == 24 ? 1000 : 0;
    return new DriverReport(
        radio.number(INTERFACE_TYPE) == AD_HOC ? DriverReport.Kind.AD_HOC : DriverReport.Kind.RADIO,
        halow ? LinkType.HALOW : LinkType.OFDM,
        broadcastKbit,
        known,
        busyShare(survey, megahertz));
  }

  private static DriverReport.Station station(Attributes info, boolean morse) {
    Attributes rate = info.nested(TX_BITRATE);
    long kbit = KBIT_PER_UNIT * rate.number(rate.has(BITRATE_32) ? BITRATE_32 : BITRATE_16);
    boolean settled = !info.has(TX_PACKETS) || info.number(TX_PACKETS) >= FRAMES_TO_FIND_A_RATE;
    return new DriverReport.Station(
        settled ? (int) (morse ? kbit / MORSE_RATE_FACTOR : kbit) : 0,
        (byte) info.number(info.has(SIGNAL_AVERAGE) ? SIGNAL_AVERAGE : SIGNAL));
  }

  /** The driver's times run on, so the share is that of their growth since the last reading. */
  private double busyShare(List<Attributes> survey, long megahertz) {
    for (Attributes channel : survey) {
      Attributes info = channel.nested(SURVEY_INFO);
      if (info.number(SURVEY_FREQUENCY) == megahertz && info.has(TIME) && info.has(TIME_BUSY)) {
        long millis = info.number(TIME) - lastMillis;
        long busyMillis = info.number(TIME_BUSY) - lastBusyMillis;
        boolean first = lastMillis == 0;
        lastMillis += millis;
        lastBusyMillis += busyMillis;
        return first || millis <= 0 || busyMillis < 0
            ? Double.NaN
            : Math.min(1, (double) busyMillis / millis);
      }
    }
    return Double.NaN;
  }
}
