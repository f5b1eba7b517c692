package spbm.routing.neighbours;

import spbm.routing.parameters.Parameters;

/** The share of a neighbour's broadcasts that arrive, from gaps in the counters that they carry. */
final class LossEstimate {
  private final long memoryNanos;
  private float sent;
  private float received;
  private long agedNanos;

  LossEstimate(long memoryNanos) {
    this.memoryNanos = memoryNanos;
  }

  /**
   * Notes a frame whose counter is that many steps on. One that was overtaken has none, and makes
   * good the gap that it left.
   */
  void count(int steps, long nowNanos) {
    float kept = memoryNanos / (float) (memoryNanos + nowNanos - agedNanos);
    kept = Math.min(kept, Parameters.LOSS_MEMORY_FRAMES / Math.max(1, sent));
    agedNanos = nowNanos;
    sent = sent * kept + steps;
    received = Math.min(sent, received * kept + 1);
  }

  float delivery(float prior) {
    return (received + prior * Parameters.PRIOR_FRAMES) / (sent + Parameters.PRIOR_FRAMES);
  }

  /**
   * The delivery nearest to an expected one that the count allows, if some frames only collided.
   */
  float nearest(float expected, float collided) {
    return Math.max(delivery(0), Math.min(expected, delivery(1) + collided));
  }
}
