package spbm.routing.node;

/** What the link layer counts. */
public enum LinkCounter implements Metric {
  PACKETS_FRAGMENTED("messages that were split over several frames"),
  PACKETS_REASSEMBLED("messages that were put together from several frames"),
  PACKETS_BUNDLED("messages that shared a frame with others"),
  PACKETS_QUEUED("messages that had to wait for the radio"),
  HANDSHAKES_SENT("frames that challenged neighbours or answered their challenges"),
  FRAMES_HELD("sealed frames that waited for their sender to answer a challenge"),
  DROP_QUEUE_FULL("messages of the greediest flow, dropped from a full send queue"),
  DROP_QUEUE_STALE("messages that waited too long for the radio"),
  DROP_TOO_LARGE("messages above the largest size that the link carries"),
  DROP_INCOMPLETE("messages of which a fragment never came"),
  DROP_OWN_ADDRESS("frames from a MAC address that is this node's own"),
  DROP_UNKNOWN_VERSION("frames with an envelope that this release does not know"),
  DROP_UNSEALED("open frames, heard by a node that has a key"),
  DROP_OTHER_KEY("sealed frames for which this node has no key"),
  DROP_FORGED("sealed frames that failed authentication"),
  DROP_REPLAYED("sealed frames that were heard before or are too old"),
  DROP_UNPROVEN("sealed frames whose sender did not answer a challenge in time");

  private final String description;

  LinkCounter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }
}
