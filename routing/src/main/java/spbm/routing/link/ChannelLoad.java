package spbm.routing.link;

import spbm.routing.node.Timers;
import spbm.routing.parameters.Parameters;

/** Guesses how busy a channel is from the frames that this node sends and receives. */
final class ChannelLoad {
  private static final long WINDOW_NANOS = 500 * Timers.MILLISECOND;

  private final Timers timers;
  private long sinceNanos;
  private long airNanos;
  private long contendedUntilNanos;
  private double share;

  ChannelLoad(Timers timers) {
    this.timers = timers;
  }

  void add(long frameNanos) {
    closeWindow();
    airNanos += frameNanos;
  }

  /** Whether further frames can add nothing to this window. */
  boolean isFull() {
    return airNanos >= 2 * WINDOW_NANOS && timers.nowNanos() - sinceNanos < WINDOW_NANOS;
  }

  /** A frame had to wait for the radio. */
  void onQueued() {
    contendedUntilNanos = timers.nowNanos() + Parameters.CONTENTION_MEMORY_NANOS;
  }

  double busyShare() {
    closeWindow();
    return share;
  }

  private void closeWindow() {
    long elapsed = timers.nowNanos() - sinceNanos;
    if (elapsed >= WINDOW_NANOS) {
      boolean contended = timers.nowNanos() < contendedUntilNanos;
      double unseen = contended ? Parameters.UNSEEN_AIR_CONTENDED : Parameters.UNSEEN_AIR;
      share = Math.min(1, unseen * airNanos / elapsed);
      sinceNanos += elapsed;
      airNanos = 0;
    }
  }
}
