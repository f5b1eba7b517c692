package spbm.routing.protocols.odmrp;

import spbm.routing.node.Metric;

/** What ODMRP counts. */
public enum OdmrpCounter implements Metric {
  ODMRP_QUERIES("join queries started"),
  ODMRP_REPLIES("join replies sent, repeats included"),
  ODMRP_REPLIES_UNANSWERED("next hops that never acknowledged a join reply");

  private final String description;

  OdmrpCounter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }
}
