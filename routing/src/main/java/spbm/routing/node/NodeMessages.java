package spbm.routing.node;

import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.function.Consumer;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.Reader;
import spbm.routing.wire.UdpPackets;
import spbm.routing.wire.Writer;

/**
 * What nodes say to each other beyond their neighbours. To a Router a message is data like any
 * other, so it takes the real path under every protocol. It is UDP from and for port 0, which no
 * program can use, and its payload starts with a tag of four letters. No host ever gets one.
 */
public final class NodeMessages {
  public static final int TAG_BYTES = 4;

  private static final int MAX_WAITING = 64;

  private final LongMap<Handler> handlers = new LongMap<>();
  private final ArrayDeque<byte[]> waiting = new ArrayDeque<>(0);
  private final Reader fields = new Reader();
  private final IpPacket outgoing = new IpPacket();
  private final Counters counters;
  private final Timers.Timer sender;
  private Consumer<IpPacket> router = packet -> {};

  /** Takes the messages of one tag, each once, from other nodes. */
  @FunctionalInterface
  public interface Handler {
    /** The fields follow the tag and are unchecked. Both views are valid only during the call. */
    void onMessage(DataPacket packet, Reader fields);
  }

  public NodeMessages(Timers timers, Counters counters) {
    this.counters = counters;
    sender = timers.create(this::sendWaiting);
  }

  /** Names the way by which packets enter the Router. */
  public void sendThrough(Consumer<IpPacket> router) {
    this.router = router;
  }

  public void register(String tag, Handler handler) {
    handlers.put(number(tag), handler);
  }

  /**
   * Sends to a group's members, or to {@link GroupAddress#EVERYONE}. A handler may call this,
   * though it runs inside the Router: the message leaves when the node's timers next fire.
   */
  public void send(GroupAddress group, String tag, Writer fields) {
    if (waiting.size() == MAX_WAITING) {
      counters.increment(Counter.DROP_TABLE_FULL);
      return;
    }
    waiting.add(packet(group, tag, fields));
    sender.setWithin(0);
  }

  /** Hands a packet to its handler if it is a message, and says whether it was one. */
  public boolean consume(DataPacket packet) {
    IpPacket ip = packet.ip();
    if (!ip.isNodeMessage()) {
      return false;
    }
    int start = ip.udpPayloadOffset();
    fields.wrap(ip.array(), start, ip.offset() + ip.length() - start);
    Handler handler = handlers.get(fields.u32());
    if (handler == null) {
      counters.increment(Counter.DROP_UNKNOWN_TYPE);
    } else {
      handler.onMessage(packet, fields);
    }
    return true;
  }

  /** The IP packet that carries a message. */
  public static byte[] packet(GroupAddress group, String tag, Writer fields) {
    return UdpPackets.betweenNodes(group, new Writer().u32(number(tag)).bytes(fields).toBytes());
  }

  /** A tag as it stands on the air. */
  public static long number(String tag) {
    byte[] letters = tag.getBytes(StandardCharsets.US_ASCII);
    if (letters.length != TAG_BYTES) {
      throw new IllegalArgumentException("a tag has four letters, unlike '" + tag + "'");
    }
    return Bytes.u32(letters, 0);
  }

  private void sendWaiting() {
    for (byte[] packet = waiting.poll(); packet != null; packet = waiting.poll()) {
      if (outgoing.wrap(packet, 0, packet.length)) {
        router.accept(outgoing);
      } else {
        counters.increment(Counter.DROP_NOT_CARRIED);
      }
    }
  }
}
