package spbm.daemon.driver;

import spbm.routing.node.LinkType;
import spbm.routing.node.LongMap;

/**
 * What a driver told of one interface at one moment. Nobody changes it, so threads may share it.
 *
 * @param broadcastKbit 0 if not known; on a cable, also the rate of unicasts
 * @param stations by MAC address
 * @param busyShare NaN if not known
 */
public record DriverReport(
    Kind kind, LinkType type, int broadcastKbit, LongMap<Station> stations, double busyShare) {

  public enum Kind {
    WIRED,
    AD_HOC,
    /** A radio in any other mode. */
    RADIO
  }

  /** Either figure is 0 if the driver does not say. */
  public record Station(int kbit, int signalDbm) {}

  public static DriverReport wired(int kbit) {
    return new DriverReport(Kind.WIRED, LinkType.WIRED, kbit, new LongMap<>(), Double.NaN);
  }

  public boolean isRadio() {
    return kind != Kind.WIRED;
  }
}
