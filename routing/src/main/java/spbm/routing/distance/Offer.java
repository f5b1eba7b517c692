package spbm.routing.distance;

import spbm.routing.neighbours.Adjacency;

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
    return distance + neighbour.cost();
  }
}
