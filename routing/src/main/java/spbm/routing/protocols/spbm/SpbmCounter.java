package spbm.routing.protocols.spbm;

import spbm.routing.node.Metric;

/** What the default protocol's forwarding counts. */
enum SpbmCounter implements Metric {
  ANSWERS_SENT("short frames that told the previous hop that its packet had come"),
  PINGS_SENT("requests for a sign of life, to a next hop whose packets wait in the queue"),
  PACKETS_REPEATED("packets sent again because a next hop did not answer"),
  PACKETS_TO_SILENT_HOP("packets given up, but still offered to a hop that stopped answering"),
  PACKETS_REROUTED("packets sent another way because a next hop was gone");

  private final String description;

  SpbmCounter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }
}
