package spbm.routing.node;

import java.util.ArrayDeque;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/** Broadcasts that wait a moment, so that nodes which heard the same frame do not collide. */
public final class DelayedBroadcasts {
  /** Past either limit a broadcast leaves at once: under such load, queues spread frames anyway. */
  private static final int MAX_WAITING = 256;

  private static final int MAX_HELD_BYTES = 4096;

  private final Node node;
  private final ArrayDeque<Slot> free = new ArrayDeque<>();
  private int waiting;

  public DelayedBroadcasts(Node node) {
    this.node = node;
  }

  public void data(long delayNanos, DataPacket packet, Writer route) {
    data(delayNanos, 0, packet, route);
  }

  public void data(long delayNanos, int link, DataPacket packet, Writer route) {
    if (waiting == MAX_WAITING || packet.ip().length() > MAX_HELD_BYTES) {
      node.sendData(LinkAddress.broadcast(link), packet, route);
    } else {
      Slot slot = take(delayNanos, Frame.DATA, route);
      slot.link = link;
      slot.packet.copyFrom(packet);
    }
  }

  public void control(long delayNanos, int type, Writer message) {
    if (waiting == MAX_WAITING || message.length() > MAX_HELD_BYTES) {
      sendControl(type, message);
    } else {
      take(delayNanos, type, message);
    }
  }

  private void sendControl(int type, Writer message) {
    node.beginControl(type).bytes(message);
    node.sendControl(NodeId.BROADCAST);
  }

  private Slot take(long delayNanos, int type, Writer bytes) {
    Slot slot = free.isEmpty() ? new Slot() : free.pop();
    waiting++;
    slot.type = type;
    slot.bytes.clear().bytes(bytes);
    slot.timer.setIn(delayNanos);
    return slot;
  }

  private final class Slot {
    final DataPacket packet = new DataPacket();
    final Writer bytes = new Writer();
    final Timers.Timer timer = node.timers().create(this::send);
    int type;
    int link;

    private void send() {
      if (type == Frame.DATA) {
        node.sendData(LinkAddress.broadcast(link), packet, bytes);
      } else {
        sendControl(type, bytes);
      }
      waiting--;
      free.push(this);
    }
  }
}
