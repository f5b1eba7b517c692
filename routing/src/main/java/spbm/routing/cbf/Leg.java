package spbm.routing.cbf;

import spbm.routing.forwarding.Destination;
import spbm.routing.node.Timers;

/** One node's part in carrying one packet to one destination. */
final class Leg {
  enum State {
    /** No part yet. */
    IDLE,
    /** Will forward, or offer to, unless a rival does first. */
    CONTENDING,
    /** Has the packet, and will ask for a forwarder until one is heard. */
    HOLDING,
    /** Knows that the packet is here or nearer, and so never forwards it (again). */
    PASSED,
    /** Has passed, and will say so to a sender that lags behind. */
    CONFIRMING
  }

  final Destination destination = new Destination();
  long key;
  State state = State.IDLE;
  long dueNanos;

  /** While contending, the holder's gap; while holding, the gap that this node last told. */
  long gap;

  int attempts;
  boolean leftFirst;

  /** Whether an offer would be taken up now. */
  boolean requested;

  /** Whom the packet is about to be handed to. */
  long chosen;

  static long keyOf(Destination destination) {
    return switch (destination.kind()) {
      case SQUARE -> destination.square();
      case POINT -> 1L << 62 | destination.point();
      case NEIGHBOUR -> 2L << 62 | destination.node();
      case NODE -> 3L << 62 | destination.node();
    };
  }

  void enter(State next, long nextDueNanos) {
    state = next;
    dueNanos = nextDueNanos;
  }

  void pass() {
    enter(State.PASSED, Timers.NEVER);
  }

  boolean isOpen() {
    return state == State.IDLE || state == State.CONTENDING;
  }
}
