package spbm.lab.rivals;

import java.util.List;
import spbm.routing.node.Counter;
import spbm.routing.node.DelayedBroadcasts;
import spbm.routing.node.Duplicates;
import spbm.routing.node.Node;
import spbm.routing.node.Protocol;
import spbm.routing.node.Router;
import spbm.routing.node.Timers;
import spbm.routing.settings.Setting;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * batman-adv's multicast on Wi-Fi. A packet lists its listeners if they fit, and each hop splits
 * the list. Otherwise each listener gets a unicast, or, if there are too many, all get a flood.
 *
 * <pre>
 * route  | kind | TTL | count | listeners ... | padding to the real headers' size |
 *          1      1     2       6 each
 * </pre>
 */
final class BatmanRouter implements Router {
  private static final Setting<Double> ORIGINATOR_INTERVAL =
      Setting.number(
          "batman.originator_interval", 1, 0.1, 60, "time between originator messages, seconds");
  private static final Setting<Boolean> LISTENER_LISTS =
      Setting.flag("batman.listener_lists", true, "list listeners in a packet, as since 2024");
  private static final Setting<Integer> FANOUT =
      Setting.integer("batman.fanout", 16, 0, 10_000, "the most listeners that get a unicast each");

  static final Protocol PROTOCOL =
      new Protocol(
          "batman",
          122,
          false,
          List.of(ORIGINATOR_INTERVAL, LISTENER_LISTS, FANOUT),
          BatmanRouter::new);

  private static final int FLOOD = 1;
  private static final int UNICAST = 2;
  private static final int LIST = 3;

  /** batman-adv carries whole Ethernet frames, so each kind pays for a second such header. */
  private static final int ETHERNET_BYTES = 14;

  private static final int FLOOD_BYTES = 14 + ETHERNET_BYTES;
  private static final int UNICAST_BYTES = 10 + ETHERNET_BYTES;
  private static final int MAX_LISTED_PACKET_BYTES = 1280;
  private static final int FLOOD_COPIES = 3;
  private static final long COPY_GAP_NANOS = 5 * Timers.MILLISECOND;

  /** The real one adds none, but no two kernels take the same time or tick together. */
  private static final long KERNEL_JITTER_NANOS = Timers.MILLISECOND;

  private final Node node;
  private final Originators originators;
  private final Duplicates flooded;
  private final DelayedBroadcasts broadcasts;
  private final Writer route = new Writer();
  private final Writer listed = new Writer();
  private final boolean listsListeners;
  private final int fanout;

  private BatmanRouter(Node node) {
    this.node = node;
    originators = new Originators(node, node.settings().nanos(ORIGINATOR_INTERVAL));
    flooded = new Duplicates(node.timers(), node.counters(), Duplicates.WINDOW);
    broadcasts = new DelayedBroadcasts(node);
    listsListeners = node.settings().get(LISTENER_LISTS);
    fanout = node.settings().get(FANOUT);
  }

  @Override
  public void start() {
    originators.start();
  }

  @Override
  public void onLocalPacket(DataPacket packet) {
    long[] listeners = originators.listeners((int) packet.ip().groupLow());
    if (packet.ip().isForEveryone()) {
      flood(packet, Originators.TTL, node.id());
    } else if (listeners.length == 0) {
      node.count(Counter.SUPPRESSED_NO_MEMBERS);
    } else if (listsListeners
        && listBytes(listeners.length) + packet.ip().length() <= MAX_LISTED_PACKET_BYTES) {
      split(packet, LIST, Originators.TTL, listeners);
    } else if (listeners.length <= fanout) {
      for (long listener : listeners) {
        split(packet, UNICAST, Originators.TTL, listener);
      }
    } else {
      flood(packet, Originators.TTL, node.id());
    }
  }

  @Override
  public void onData(Frame frame, DataPacket packet) {
    Reader in = packet.route();
    int kind = in.u8();
    int ttl = in.u8() - 1;
    long[] listeners = new long[in.u16()];
    for (int i = 0; i < listeners.length; i++) {
      listeners[i] = in.u48();
    }
    if (!in.ok()) {
      node.count(Counter.DROP_MALFORMED);
    } else if (kind != FLOOD) {
      split(packet, kind, ttl, listeners);
    } else if (packet.origin() == node.id() || !flooded.firstTime(packet)) {
      node.count(Counter.SUPPRESSED_DUPLICATE);
    } else {
      node.deliver(packet);
      flood(packet, ttl, frame.sender());
    }
  }

  @Override
  public void onControl(Frame frame) {
    if (frame.type() == OgmQueue.TYPE) {
      originators.onMessages(frame);
    } else {
      node.count(Counter.DROP_UNKNOWN_TYPE);
    }
  }

  @Override
  public int tableEntries() {
    return originators.size() + flooded.size();
  }

  private void flood(DataPacket packet, int ttl, long sender) {
    if (ttl <= 0) {
      node.count(Counter.DROP_HOP_LIMIT);
    } else if (originators.hasNeighbourToTell(packet.origin(), sender)) {
      Rivals.padTo(route.clear().u8(FLOOD).u8(ttl), FLOOD_BYTES);
      for (int copy = 0; copy < FLOOD_COPIES; copy++) {
        broadcasts.data(copy * COPY_GAP_NANOS + node.jitter(KERNEL_JITTER_NANOS), packet, route);
      }
    }
  }

  /** Sends one unicast to each next hop, with the listeners behind it. Uses up the array. */
  private void split(DataPacket packet, int kind, int ttl, long... listeners) {
    for (int first = 0; first < listeners.length; first++) {
      long hop = originators.nextHop(listeners[first]);
      if (listeners[first] == node.id()) {
        node.deliver(packet);
      } else if (hop != NodeId.NONE && ttl > 0) {
        int count = takeBehind(hop, listeners, first);
        route.clear().u8(kind).u8(ttl).u16(count).bytes(listed);
        Rivals.padTo(route, kind == LIST ? listBytes(count) : UNICAST_BYTES);
        node.sendData(hop, packet, route);
      } else if (listeners[first] != NodeId.NONE) {
        node.count(ttl > 0 ? Counter.DROP_NO_ROUTE : Counter.DROP_HOP_LIMIT);
      }
    }
  }

  private int takeBehind(long hop, long[] listeners, int first) {
    listed.clear();
    int count = 0;
    for (int i = first; i < listeners.length; i++) {
      if (originators.nextHop(listeners[i]) == hop) {
        listed.u48(listeners[i]);
        listeners[i] = NodeId.NONE;
        count++;
      }
    }
    return count;
  }

  /** The header (6), an option's header (4), the count (2), and the list, padded to four bytes. */
  private static int listBytes(int count) {
    return 12 + 6 * count + (count % 2 == 0 ? 2 : 0) + ETHERNET_BYTES;
  }
}
