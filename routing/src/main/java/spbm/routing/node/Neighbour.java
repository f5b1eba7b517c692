package spbm.routing.node;

import spbm.routing.geo.Position;

/** A node whose frames this one hears. */
public final class Neighbour extends SoftTable.Entry {
  private final long id;
  long position = Position.NONE;
  boolean foreignArea;

  Neighbour(long id) {
    this.id = id;
  }

  public long id() {
    return id;
  }

  /** As of its last frame; none if it has none or its area is foreign. */
  public long position() {
    return position;
  }

  public boolean foreignArea() {
    return foreignArea;
  }
}
