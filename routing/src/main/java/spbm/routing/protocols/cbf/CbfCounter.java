package spbm.routing.protocols.cbf;

import spbm.routing.node.Metric;

/** What contention-based forwarding counts. */
public enum CbfCounter implements Metric {
  CBF_CONTENTIONS_WON("destinations that this node took on from another"),
  CBF_RETRIES("destinations offered again because no forwarder was heard"),
  CBF_DETOURS("destinations steered by hops after no neighbour gave progress"),
  CBF_DEAD_ENDS("destinations for which no forwarder was heard in any attempt"),
  CBF_NOTICES_SENT("requests, offers and confirmations sent without a packet"),
  SUPPRESSED_CONTENTION("destinations left to a rival that answered first");

  private final String description;

  CbfCounter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }
}
