package spbm.routing.repair;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.parameters.Parameters;

/**
 * Pings the neighbour that fed this node a stream, when that stops. The neighbour may be gone, or
 * the talker may have finished: silence alone cannot tell.
 */
public final class StreamWatch {
  /** The frame type of a ping. It has no fields, and gets an answer with {@link #RECEIPT}. */
  public static final int PING = 4;

  public static final int RECEIPT = 0;

  private final Node node;
  private final Consumer<Adjacency> onSilence;
  private final Timers.Timer watch;
  private @Nullable Adjacency feeder;
  private boolean asked;

  public StreamWatch(Node node, Consumer<Adjacency> onSilence) {
    this.node = node;
    this.onSilence = onSilence;
    watch = node.timers().create(this::checkFeeder);
  }

  /** Notes who brought a stream's latest packet. The sender does not check on all who listen. */
  public void onFed(Adjacency from) {
    feeder = from;
    asked = false;
    watch.setWithin(Parameters.STALL_NANOS);
  }

  private void checkFeeder() {
    Adjacency from = feeder;
    if (from == null || !from.isUp()) {
      return;
    }
    long silentNanos = node.nowNanos() - from.heardNanos();
    if (silentNanos >= Parameters.STALL_NANOS) {
      if (asked) {
        onSilence.accept(from);
      }
      asked = true;
      node.beginControl(PING);
      node.sendControl(from.address());
      node.count(RepairCounter.PINGS_SENT);
      watch.setIn(Parameters.ACK_WAIT_NANOS);
    } else if (!asked) {
      watch.setIn(Parameters.STALL_NANOS - silentNanos);
    }
  }
}
