package spbm.routing.protocols.cbf;

import spbm.routing.geo.Position;

/** How well placed a node is to carry a packet on. */
public final class Progress {
  private Progress() {}

  /** The paper's P, from 0 to 1: the distance gained, in ranges. */
  public static double of(long holder, long target, long node, double rangeUnits) {
    double gained = distance(holder, target) - distance(node, target);
    return Math.max(0, Math.min(1, gained / rangeUnits));
  }

  private static double distance(long a, long b) {
    return Math.sqrt((double) Position.distanceSquared(a, b));
  }
}
