package spbm.routing.protocols.spbm;

import spbm.routing.node.Metric;

/** What the default protocol's forwarding counts. */
enum SpbmCounter implements Metric {
  PACKETS_COVERING("packets that this node sent to every node, because most listen"),
  DROP_OVERLOAD("packets of a stream left out because the air cannot take it, or voice needs it"),
  PACKETS_TO_SILENT_HOP("always 0: kept for programs that read it");

  private final String description;

  SpbmCounter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }
}
