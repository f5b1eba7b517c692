package spbm.control.radio;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@code radio up} asks a driver to join.
 *
 * @param rate of broadcasts, in Mbit/s
 * @param bssid the ad-hoc cell; null to join whichever has the name, and in 802.11s
 * @param highThroughput whether to ask for 802.11n
 */
record Network(
    String name,
    boolean mesh,
    int channel,
    String rate,
    @Nullable String bssid,
    boolean highThroughput) {
  /** In the order of drivers' tables. The first four exist only at 2.4 GHz. */
  static final List<String> RATES =
      List.of("1", "2", "5.5", "11", "6", "9", "12", "18", "24", "36", "48", "54");

  static final int FIRST_OFDM_RATE = 4;

  /** The most that Linux takes. Its default of 32 shuts further neighbours out. */
  static final int MESH_PEERS = 255;

  /** By default a peer that has left keeps its place for half an hour. */
  static final int MESH_TIMEOUT_SECONDS = 30;

  static boolean isLowBand(int channel) {
    return channel >= 1 && channel <= 14;
  }

  int megahertz() {
    if (isLowBand(channel)) {
      return channel == 14 ? 2484 : 2407 + 5 * channel;
    }
    return 5000 + 5 * channel;
  }

  Network withoutHighThroughput() {
    return new Network(name, mesh, channel, rate, bssid, false);
  }
}
