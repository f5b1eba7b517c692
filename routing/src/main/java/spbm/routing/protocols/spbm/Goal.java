package spbm.routing.protocols.spbm;

import spbm.routing.parameters.Parameters;

/** Something that a packet must reach, and what it costs from each neighbour that could take it. */
final class Goal {
  final int[] neighbours = new int[Parameters.MAX_CANDIDATES];

  /** Microseconds from that neighbour on, if it sends a unicast. */
  final float[] alone = new float[Parameters.MAX_CANDIDATES];

  /** The same if it broadcasts anyway. */
  final float[] shared = new float[Parameters.MAX_CANDIDATES];

  /** The budget that the goal would have left there. */
  final int[] budgets = new int[Parameters.MAX_CANDIDATES];

  private final float[] ranks = new float[Parameters.MAX_CANDIDATES];
  int member;
  int tier;
  int count;

  /** Adds a candidate. When there are too many, the one that ranks highest goes. */
  void offer(int neighbour, float aloneMicros, float sharedMicros, int budget, float rank) {
    int at = count;
    if (count == neighbours.length) {
      at = 0;
      for (int i = 1; i < count; i++) {
        at = ranks[i] > ranks[at] ? i : at;
      }
      if (ranks[at] <= rank) {
        return;
      }
    } else {
      count++;
    }
    neighbours[at] = neighbour;
    alone[at] = aloneMicros;
    shared[at] = Math.min(aloneMicros, sharedMicros);
    budgets[at] = budget;
    ranks[at] = rank;
  }
}
