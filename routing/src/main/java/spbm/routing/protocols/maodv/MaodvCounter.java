package spbm.routing.protocols.maodv;

import spbm.routing.node.Metric;

/** What MAODV counts. */
public enum MaodvCounter implements Metric {
  MAODV_REQUESTS("route requests started"),
  MAODV_REPLIES("route replies started"),
  MAODV_ACTIVATIONS("activation messages sent, prunes included"),
  MAODV_GROUP_HELLOS("group hellos started"),
  MAODV_PROBES("questions to an upstream neighbour that had fallen silent"),
  MAODV_REPAIRS("repairs begun after the upstream link broke"),
  MAODV_LEADERSHIPS("times that this node became a group's leader"),
  MAODV_MERGES("times that this node, as a leader, joined another leader's tree"),
  MAODV_DEPTH_SAMPLES("group hellos that this node, as a member, had from its leader"),
  MAODV_DEPTH_HOPS("hops along the tree to the leader, summed over maodv_depth_samples");

  private final String description;

  MaodvCounter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }
}
