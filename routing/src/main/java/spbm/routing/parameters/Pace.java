package spbm.routing.parameters;

import spbm.routing.node.Node;

/** Turns the times that {@link Parameters} gives in update intervals into nanoseconds. */
public record Pace(long intervalNanos) {
  public static Pace of(Node node) {
    return new Pace(node.settings().nanos(SpbmSettings.UPDATE_INTERVAL));
  }

  public long nanos(double intervals) {
    return (long) (intervalNanos * intervals);
  }

  /** How many periodic updates a neighbour that has been silent so long has certainly sent. */
  public int updatesIn(long silenceNanos) {
    return (int) (silenceNanos / silenceNanos(1));
  }

  public long silenceNanos(int missedUpdates) {
    return missedUpdates * nanos(1 + 1.5 * Parameters.UPDATE_SPREAD);
  }
}
