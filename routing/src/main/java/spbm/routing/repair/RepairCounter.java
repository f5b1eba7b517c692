package spbm.routing.repair;

import spbm.routing.node.Metric;

/** What repair counts. */
public enum RepairCounter implements Metric {
  ANSWERS_SENT("short frames that told the previous hop that its packet had come"),
  PINGS_SENT(
      "requests for a sign of life and the last packets, to a neighbour whose stream has stopped"),
  REQUESTS_SENT("requests for packets that a gap in the numbers or a summary showed to be missing"),
  PACKETS_RESENT("packets sent to a neighbour that asked for them"),
  PACKETS_REPEATED("packets sent again because a next hop did not answer"),
  PACKETS_REROUTED("packets sent another way because a next hop was gone");

  private final String description;

  RepairCounter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }
}
