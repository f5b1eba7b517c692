package spbm.routing.geographic;

import spbm.routing.node.Metric;

/** What geographic forwarding counts. */
public enum ForwardingCounter implements Metric {
  PERIMETER_WALKS("destinations for which no neighbour gave progress, so that a walk began"),
  PERIMETER_HOPS("steps that destinations took round a void"),
  REROUTED("messages sent another way after a next hop did not answer"),
  DROP_UNREACHABLE("destinations whose walk went all the way round a void");

  private final String description;

  ForwardingCounter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }
}
