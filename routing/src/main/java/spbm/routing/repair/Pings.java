package spbm.routing.repair;

import spbm.routing.neighbours.Adjacency;
import spbm.routing.node.Node;
import spbm.routing.parameters.Parameters;

/** Asks a neighbour whose link has failed for a sign of life, since it may only have been busy. */
public final class Pings {
  /** The frame type of a ping. It has no fields, and gets an answer with {@link #RECEIPT}. */
  public static final int PING = 4;

  public static final int RECEIPT = 0;

  private final Node node;

  public Pings(Node node) {
    this.node = node;
  }

  public void start(Adjacency neighbour) {
    schedule(neighbour, 0);
  }

  private void schedule(Adjacency neighbour, int sent) {
    if (sent < Parameters.PINGS) {
      node.timers().create(() -> ping(neighbour, sent)).setIn(Parameters.PING_NANOS << sent);
    }
  }

  private void ping(Adjacency neighbour, int sent) {
    if (neighbour.state() == Adjacency.State.FAILED) {
      node.beginControl(PING);
      node.sendControl(neighbour.address());
      node.count(RepairCounter.PINGS_SENT);
      schedule(neighbour, sent + 1);
    }
  }
}
