package spbm.daemon.tap;

import spbm.routing.node.Metric;

/** What happens on the TAP interface and on a LAN behind it. */
public enum TapCounter implements Metric {
  DROP_TAP_FRAGMENTS("datagrams whose IP fragments were wrong, or did not all come in time"),
  DROP_HOST_LOOP("delivered packets that the host sent back to the mesh"),
  DROP_LAN_GROUP_LIMIT("joins from the LAN refused at the limit on groups"),
  SUPPRESSED_LAN_STANDBY("packets left to the gateway that serves the LAN"),
  LAN_QUERIES_SENT("IGMP and MLD queries sent to the LAN"),
  LAN_TAKEOVERS("times that this node began to serve the LAN"),
  PROBES_CAPTURED("test datagrams of spbmctl doctor that were captured, and delivered back"),
  PROBES_RETURNED("those that then came back again, as they do through a bridge under test");

  private final String description;

  TapCounter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }
}
