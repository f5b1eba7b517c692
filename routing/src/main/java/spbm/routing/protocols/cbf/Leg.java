package spbm.routing.protocols.cbf;

import spbm.routing.node.Timers;
import spbm.routing.wire.NodeId;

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

  final Aim aim = new Aim();
  State state = State.IDLE;
  long dueNanos;

  /** While contending, the holder's gap; while holding, the gap that this node last told. */
  long gap;

  /** How much air had been heard when the wait last began, and how far it may yet stretch. */
  long airNanos;

  long pauseLeftNanos;

  int attempts;
  boolean leftFirst;

  /** Whether an offer would be taken up now. */
  boolean requested;

  /** Whom the packet is about to be handed to. */
  long chosen;

  /** Starts afresh under an aim. */
  void adopt(Aim other) {
    aim.copyFrom(other);
    enter(State.IDLE, Timers.NEVER);
  }

  long handsTo() {
    return state == State.HOLDING ? chosen : NodeId.NONE;
  }

  void enter(State next, long nextDueNanos) {
    state = next;
    dueNanos = nextDueNanos;
    pauseLeftNanos = 0;
  }

  void pass() {
    enter(State.PASSED, Timers.NEVER);
  }

  boolean isOpen() {
    return state == State.IDLE || state == State.CONTENDING;
  }
}
