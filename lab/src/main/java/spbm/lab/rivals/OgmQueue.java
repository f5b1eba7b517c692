package spbm.lab.rivals;

import org.jspecify.annotations.Nullable;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/**
 * Holds originator messages back so that several share a frame. As in batman-adv, one that was
 * heard from its originator gets a frame of its own.
 */
final class OgmQueue {
  static final int TYPE = 1;

  /** How long a frame waits for company. */
  static final long GATHER_NANOS = 100 * Timers.MILLISECOND;

  private static final long JITTER_NANOS = 10 * Timers.MILLISECOND;
  private static final int MAX_FRAME_BYTES = 512;

  private final Node node;
  private @Nullable Writer gathering;

  OgmQueue(Node node) {
    this.node = node;
  }

  /** Sends the node's own message after {@link #GATHER_NANOS}, with any that join it. */
  void addOwn(Ogm ogm) {
    gathering = newFrame(GATHER_NANOS);
    ogm.write(gathering);
  }

  void addRepeat(Ogm ogm) {
    if ((ogm.flags & Ogm.DIRECT) != 0) {
      ogm.write(newFrame(GATHER_NANOS + node.jitter(JITTER_NANOS)));
      return;
    }
    if (gathering == null || gathering.length() + ogm.bytes() > MAX_FRAME_BYTES) {
      gathering = newFrame(GATHER_NANOS + node.jitter(JITTER_NANOS));
    }
    ogm.write(gathering);
  }

  private Writer newFrame(long delayNanos) {
    Writer frame = new Writer();
    node.timers().create(() -> send(frame)).setIn(delayNanos);
    return frame;
  }

  private void send(Writer frame) {
    if (frame.equals(gathering)) {
      gathering = null;
    }
    node.beginControl(TYPE).bytes(frame);
    node.sendControl(NodeId.BROADCAST);
  }
}
