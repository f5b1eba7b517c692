package spbm.lab.sim.results;

import java.util.Locale;

/** What every run reports. Names are public and stay. All count from {@code traffic.start}. */
public enum Measure {
  SENT("packets that programs sent"),
  EXPECTED("packets times their receivers"),
  DELIVERED("first copies that reached those receivers"),
  DELIVERY_RATIO("delivered over expected"),
  PATH_RATIO("the share of expected whose receiver had a path when the packet was sent"),
  DELIVERY_RATIO_WITH_PATH("the delivery ratio among those"),
  DELIVERY_RATIO_IN_TIME("the same by the deadline, in the flows that have one"),
  DUPLICATES("surplus copies handed to programs"),
  GOODPUT_KBIT("kbit/s of payload for each receiver, while senders send"),
  DELAY_MS_MEDIAN("milliseconds from sending to delivery, median"),
  DELAY_MS_MEAN("the same, mean"),
  DELAY_MS_P99("the same, 99th percentile"),
  HOPS_MEAN("hops of a delivered packet"),
  LONGEST_GAP_S("the longest that a receiver with a path went without a sender's packets"),
  JOIN_LATENCY_S_MEAN("seconds from joining a running group to its first packet, mean"),
  JOIN_LATENCY_S_MAX("the same, longest"),
  JOINS_UNSERVED("such joins that got no packet; their wait counts until sending stops"),
  DATA_FRAMES("transmissions with payload, retries included"),
  CONTROL_FRAMES("all other transmissions of routers, retries included"),
  TOTAL_FRAMES("both together"),
  MAC_BYTES("bytes on the air with preambles, headers, retries, acknowledgements and RTS/CTS"),
  CONTROL_BYTES("the part of those that control frames caused"),
  AIRTIME_S("seconds of transmission, summed over all radios"),
  DATA_FRAMES_PER_PACKET("data frames over sent"),
  GOOD_TREE_FRAMES("broadcasts a packet in a greedy tree on the true graph"),
  CONTROL_FRAMES_PER_NODE_S("control frames for each node and second"),
  CONTROL_BYTES_PER_NODE_S("control bytes for each node and second"),
  NON_MEMBER_FRAMES("data messages handed to routers that are neither sender nor member"),
  NON_MEMBER_FRAMES_PER_PACKET("the same, for each packet and each such node"),
  COLLISIONS("frames that a node in range, and meant to get them, lost to an overlap"),
  RETRIES("repeats of unicast frames"),
  RETRY_DROPS("unicast frames that a radio gave up on"),
  QUEUE_DROPS("frames handed to a radio whose queue was full"),
  NEIGHBOURS_MEAN("two-way links of a node"),
  TABLE_ENTRIES_MAX("entries in all tables of the fullest node at the end"),
  EVENTS_SKIPPED("events for which no node fitted"),
  SECOND_RADIO_DATA_FRAMES("the part of the data frames that second radios sent"),
  WIRED_DATA_FRAMES(
      "frames with payload on cables and tunnels, which the other measures leave out");

  private final String description;

  Measure(String description) {
    this.description = description;
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Its name as a measure of one flow. */
  public String keyIn(String flow) {
    return "flows." + flow.toLowerCase(Locale.ROOT) + "." + key();
  }

  public String description() {
    return description;
  }
}
