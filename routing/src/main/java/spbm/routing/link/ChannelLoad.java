package spbm.routing.link;

import spbm.routing.node.Timers;
import spbm.routing.parameters.Parameters;

/** Guesses how busy a channel is from the frames that this node sends and receives. */
final class ChannelLoad {
  private static final long WINDOW_NANOS = 500 * Timers.MILLISECOND;

  private final Timers timers;
  private long sinceNanos;
  private long airNanos;
  private double share;

  ChannelLoad(Timers timers) {
    this.timers = timers;
  }

  void add(long frameNanos) {
    closeWindow();
    airNanos += frameNanos;
  }

  double busyShare() {
    closeWindow();
    return share;
  }

  private void closeWindow() {
    long elapsed = timers.nowNanos() - sinceNanos;
    if (elapsed >= WINDOW_NANOS) {
      share = Math.min(1, Parameters.UNSEEN_AIR * airNanos / elapsed);
      sinceNanos += elapsed;
      airNanos = 0;
    }
  }
}
