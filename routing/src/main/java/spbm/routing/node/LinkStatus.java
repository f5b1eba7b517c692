package spbm.routing.node;

/**
 * What a driver tells of one interface. Many tell less, and all of it may change. No call does I/O
 * or allocates. A station is a neighbour's MAC address on this interface.
 */
public interface LinkStatus {
  /** The most bytes that one frame may hold after the Ethernet header. */
  int mtu();

  /** Whether the interface is there and has a carrier. */
  default boolean hasCarrier() {
    return true;
  }

  default LinkType type() {
    return LinkType.DSSS;
  }

  /** Whether the radio is known to report unicasts that went unacknowledged. */
  default boolean reportsFailures() {
    return false;
  }

  /** The rate of broadcasts; 0 if the driver does not say. */
  default int broadcastKbit() {
    return 0;
  }

  /** The rate that the driver has chosen for a station; 0 if it does not say. */
  default int unicastKbit(long station) {
    return 0;
  }

  /** How strongly a station is heard; 0 if the driver does not say. */
  default int signalDbm(long station) {
    return 0;
  }

  /** The share of the last second or so in which the channel was busy; NaN if not known. */
  default double busyShare() {
    return Double.NaN;
  }

  /** Whether that share is only reckoned from the frames that this node sees. */
  default boolean isBusyShareEstimated() {
    return false;
  }
}
