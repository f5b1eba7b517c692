package spbm.routing.protocols.amdlm;

import spbm.routing.node.Metric;

/** What AMDLM and MDLM count. */
public enum LocationCounter implements Metric {
  LOCATION_JOINS("groups that this node joined"),
  LOCATION_JOIN_UPDATES("updates of a server here that a join caused"),
  LOCATION_JOIN_FRAMES("frames sent for joins"),
  LOCATION_LEAVES("groups that this node left"),
  LOCATION_LEAVE_UPDATES("updates of a server here that a leave caused"),
  LOCATION_LEAVE_FRAMES("frames sent for leaves"),
  LOCATION_MOVES("changes of this node's smallest square, once for each of its groups"),
  LOCATION_MOVE_UPDATES("updates of a server here that a move caused"),
  LOCATION_MOVE_FRAMES("frames sent for moves"),
  LOCATION_REFRESH_UPDATES("updates of a server here that only kept a link alive"),
  LOCATION_REFRESH_FRAMES("frames sent to keep links alive"),
  LOCATION_HANDOVERS("servers that this node passed to a better placed one"),
  LOCATION_HANDOVER_FRAMES("frames sent for handovers"),
  LOCATION_STAND_INS("walks which showed that this node is the nearest to an empty square");

  private final String description;

  LocationCounter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }
}
