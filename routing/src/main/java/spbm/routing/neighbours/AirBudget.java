package spbm.routing.neighbours;

import java.util.Arrays;
import spbm.routing.node.Node;
import spbm.routing.parameters.Parameters;

/**
 * A token bucket of airtime for each interface, which fills with a share of the air that is free.
 */
public final class AirBudget {
  private final Node node;
  private final double share;
  private final long burstNanos;
  private final double[] tokenNanos;
  private final long[] filledNanos;

  public AirBudget(Node node, double share, long burstNanos) {
    this.node = node;
    this.share = share;
    this.burstNanos = burstNanos;
    tokenNanos = new double[node.linkCount()];
    filledNanos = new long[node.linkCount()];
    Arrays.fill(tokenNanos, burstNanos);
  }

  /** Spends that much airtime, unless the bucket is empty. It may then be in debt. */
  public boolean take(int link, float micros) {
    boolean granted = hasTokens(link);
    tokenNanos[link] -= granted ? 1000.0 * micros : 0;
    return granted;
  }

  public boolean hasTokens(int link) {
    if (tokenNanos[link] < burstNanos) {
      double earned = (node.nowNanos() - filledNanos[link]) * share * free(link);
      tokenNanos[link] = Math.min(burstNanos, tokenNanos[link] + earned);
    }
    filledNanos[link] = node.nowNanos();
    return tokenNanos[link] > 0;
  }

  public boolean isFull(int link) {
    return hasTokens(link) && tokenNanos[link] >= burstNanos;
  }

  private double free(int link) {
    double busy = node.linkStatus(link).busyShare();
    if (node.queueDelayNanos(link) > Parameters.FULL_QUEUE_NANOS) {
      return 0;
    }
    return Math.max(0, 1 - busy / Parameters.FULL_CHANNEL);
  }
}
