package spbm.routing.repair;

import java.util.function.Consumer;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.parameters.Parameters;

/**
 * Pings the neighbour that fed this node a stream, when that stops. The talker may have finished,
 * the last packets may be lost, or the neighbour may be gone: silence alone cannot tell.
 *
 * <pre>
 * ping  | flow:32 | highest:16 |    The first release sends neither field.
 * </pre>
 */
public final class StreamWatch {
  /** The frame type of a ping. It gets an answer with {@link #RECEIPT}, and any later packets. */
  public static final int PING = 4;

  public static final int RECEIPT = 0;

  private final Node node;
  private final FlowState flow;
  private final Consumer<Adjacency> onSilence;
  private final Timers.Timer timer;
  private Adjacency feeder;
  private State state = State.FED;

  private enum State {
    /** The timer looks whether packets still come. */
    FED,
    /** They have stopped, and the timer waits for any sign of the feeder. */
    PINGED
  }

  StreamWatch(Node node, FlowState flow, Adjacency feeder, Consumer<Adjacency> onSilence) {
    this.node = node;
    this.flow = flow;
    this.feeder = feeder;
    this.onSilence = onSilence;
    timer = node.timers().create(this::check);
  }

  /** Notes who brought the stream's latest packet. */
  void onFed(Adjacency from) {
    feeder = from;
    state = State.FED;
    timer.setWithin(Parameters.STALL_NANOS);
  }

  private void check() {
    if (!feeder.isUp()) {
      return;
    }
    switch (state) {
      case FED -> {
        long leftNanos = flow.heardNanos() + Parameters.STALL_NANOS - node.nowNanos();
        if (leftNanos > 0) {
          timer.setIn(leftNanos);
        } else {
          ping();
        }
      }
      case PINGED -> {
        if (node.nowNanos() - feeder.heardNanos() >= Parameters.STALL_NANOS) {
          onSilence.accept(feeder);
          ping();
        }
      }
    }
  }

  private void ping() {
    state = State.PINGED;
    node.beginControl(PING).u32(flow.id).u16(flow.highest);
    node.sendControl(feeder.address());
    node.count(RepairCounter.PINGS_SENT);
    timer.setIn(Parameters.ACK_WAIT_NANOS);
  }
}
