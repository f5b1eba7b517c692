package spbm.routing.membership;

import spbm.routing.node.Metric;

/** What membership and its floods count. */
public enum MembershipCounter implements Metric {
  UPDATES_PERIODIC("membership updates sent because their time had come"),
  UPDATES_TRIGGERED("membership updates sent early because of a change"),
  CLAIMS_DOUBTED("members asked for a sign of life, or such requests passed on"),
  RESCUE_FLOODS("floods started for destinations that had no next hop"),
  CROWD_FLOODS("floods started within a square that has very many members"),
  DROP_TOO_BUSY("rescues and repeats given up because the air was crowded"),
  SUPPRESSED_FORMER_MEMBER(
      "destinations skipped because they had left or had handed over to a leader");

  private final String description;

  MembershipCounter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }
}
