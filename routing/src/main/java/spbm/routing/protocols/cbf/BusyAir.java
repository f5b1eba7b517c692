package spbm.routing.protocols.cbf;

import spbm.routing.node.Counter;
import spbm.routing.node.Counters;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;

/**
 * Holds timers back while the air is busy. The answer that a node listens for may then be waiting
 * in a queue, and to take that for silence would add to the load that caused it.
 */
final class BusyAir {
  /** The preamble, MAC header and gap of a frame take as long as this many bytes. */
  private static final int OVERHEAD_BYTES = 100;

  /** Frames from beyond the range hold a radio up too, and are not heard. */
  private static final int STRETCH = 3;

  /** A contender gives up waiting for quiet well before the holder gives up waiting for it. */
  private static final long CONTENDER_PAUSE_NANOS = 200 * Timers.MILLISECOND;

  private static final long HOLDER_PAUSE_NANOS = Timers.SECOND;
  private static final long QUEUE_PAUSE_NANOS = 50 * Timers.MILLISECOND;

  /** A holder waits this many times longer for its own queue than for the air. */
  private static final int QUEUE_PATIENCE = 4;

  private final Node node;
  private final double nanosPerByte;

  BusyAir(Node node) {
    this.node = node;
    nanosPerByte = 8000 / node.settings().get(CbfSettings.BROADCAST_RATE);
  }

  long airtimeNanos(long bytes) {
    return (long) (bytes * nanosPerByte);
  }

  /** Makes a leg due after a wait that the traffic heard meanwhile will stretch. */
  void await(Leg leg, Leg.State state, long waitNanos) {
    leg.enter(state, node.nowNanos() + waitNanos);
    leg.airNanos = airNanos();
    leg.pauseLeftNanos = state == Leg.State.HOLDING ? HOLDER_PAUSE_NANOS : CONTENDER_PAUSE_NANOS;
  }

  /** Puts off a leg that has fallen due, if frames were heard meanwhile or wait to be sent. */
  void stretch(Leg leg) {
    if (leg.dueNanos > node.nowNanos() || leg.pauseLeftNanos == 0) {
      return;
    }
    if (leg.state == Leg.State.HOLDING && node.sendBacklog() > 0) {
      // The question may not have left yet, and asking again would only lengthen the queue.
      leg.dueNanos = node.nowNanos() + QUEUE_PAUSE_NANOS;
      leg.pauseLeftNanos = Math.max(0, leg.pauseLeftNanos - QUEUE_PAUSE_NANOS / QUEUE_PATIENCE);
    } else {
      long airNanos = airNanos();
      long pauseNanos = Math.min(leg.pauseLeftNanos, STRETCH * (airNanos - leg.airNanos));
      leg.airNanos = airNanos;
      leg.pauseLeftNanos -= pauseNanos;
      leg.dueNanos += pauseNanos;
    }
  }

  private long airNanos() {
    Counters counters = node.counters();
    long frames =
        counters.get(Counter.FRAMES_RECEIVED)
            + counters.get(Counter.DATA_FRAMES_SENT)
            + counters.get(Counter.CONTROL_FRAMES_SENT);
    long bytes = counters.get(Counter.BYTES_RECEIVED) + counters.get(Counter.BYTES_SENT);
    return airtimeNanos(frames * OVERHEAD_BYTES + bytes);
  }
}
