package spbm.routing.node;

/**
 * What every node counts. A packet that a node gives up on has exactly one {@code DROP_} reason.
 */
public enum Counter implements Metric {
  PACKETS_SENT("packets taken from local programs"),
  PACKETS_DELIVERED("packets handed to local programs"),
  PACKETS_RELAYED("data messages sent for other origins"),
  DATA_FRAMES_SENT("frames with payload handed to the radio"),
  CONTROL_FRAMES_SENT("frames without payload handed to the radio"),
  BYTES_SENT("bytes handed to the radio"),
  FRAMES_RECEIVED("frames taken from the radio"),
  BYTES_RECEIVED("bytes taken from the radio"),
  UNICASTS_FAILED("unicast frames that the radio reported as unacknowledged"),
  FRAMES_OTHER_AREA("frames from nodes with other area settings"),
  SUPPRESSED_DUPLICATE("copies of a packet that had been handled already"),
  SUPPRESSED_NO_MEMBERS("local packets for a group with no known member"),
  SUPPRESSED_TESTBED("frames that testbed.filter or testbed.deny hid"),
  DROP_MALFORMED("frames that could not be read"),
  DROP_UNKNOWN_TYPE("frames of a type that this release does not know"),
  DROP_OTHER_PROTOCOL("frames of another routing protocol"),
  DROP_NOT_CARRIED("packets of a kind, or for a group or port, that the mesh does not carry"),
  DROP_RATE_LIMIT("local packets above their group's rate in groups.limit"),
  DROP_HOP_LIMIT("packets that used up their hops"),
  DROP_NO_ROUTE("packets or destinations with no next hop"),
  DROP_NO_POSITION("packets that needed this node's position"),
  DROP_LINK_FAILURE("packets given up after a next hop did not answer"),
  DROP_TABLE_FULL("entries or packets refused because a table was at its limit");

  private final String description;

  Counter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }
}
