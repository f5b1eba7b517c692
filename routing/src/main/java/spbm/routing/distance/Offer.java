package spbm.routing.distance;

import spbm.routing.neighbours.Adjacency;
import spbm.routing.parameters.Parameters;

/** One neighbour's route to a member. */
public final class Offer {
  final Adjacency neighbour;
  int distance;
  int sharedTier;
  int detour;
  long heardNanos;

  Offer(Adjacency neighbour) {
    this.neighbour = neighbour;
  }

  public Adjacency neighbour() {
    return neighbour;
  }

  /** From the neighbour on; zero if it is the member. */
  public int distance() {
    return distance;
  }

  /** From this node, through the neighbour. */
  public int total() {
    int total = distance + neighbour.cost();
    int far = Math.max(distance, Parameters.LONG_DISTANCE);
    return total <= far ? total : far + (total - far + 7) / 8;
  }
}
