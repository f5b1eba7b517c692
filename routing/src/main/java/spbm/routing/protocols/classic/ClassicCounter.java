package spbm.routing.protocols.classic;

import spbm.routing.node.Metric;

/** What SPBM as published counts. */
public enum ClassicCounter implements Metric {
  CLASSIC_ANNOUNCES_SENT("announcements of this node's groups"),
  CLASSIC_UPDATES_SENT("updates that this node sent for its squares"),
  CLASSIC_UPDATES_REPEATED("other nodes' updates that this node repeated"),
  DROP_EMPTY_SQUARE("packets that reached a square in which no member was known");

  private final String description;

  ClassicCounter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }
}
