package spbm.daemon.port;

import spbm.routing.node.Metric;

/** What happens to packets between the node and the kernel. */
public enum PortCounter implements Metric {
  UNICASTS_ACKNOWLEDGED("unicast frames that the radio reported as acknowledged"),
  RADIO_STALLS("times that the radio took no more frames, so that they waited by priority"),
  SUPPRESSED_TTL_ZERO("local packets whose TTL of 0 keeps them on this host"),
  DROP_RADIO_OVERRUN("frames that the kernel dropped because the daemon did not read them in time"),
  DROP_RADIO_SEND("frames that the radio refused, as it does when it is down or unplugged"),
  DROP_CAPTURE_OVERRUN("local packets dropped because the daemon did not read them in time"),
  DROP_CAPTURE_CUT_SHORT("local packets too large for the kernel to hand over whole"),
  DROP_DELIVERY("packets or IP fragments that the kernel refused to hand to local programs");

  private final String description;

  PortCounter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }
}
