package spbm.routing.stack;

import java.util.ArrayList;
import java.util.List;
import spbm.routing.node.NodeMessages;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.Writer;

/**
 * The {@link NodeMessages message} that {@code trace} sends:
 *
 * <pre>
 * 0        4        8       9
 * | "TRAC" | number | count | 64 places for a node's ID, of which count are filled
 * </pre>
 *
 * It ends its IP packet and its frame, so the offsets here count back from the end.
 */
final class Probe {
  static final int MAX_HOPS = 64;
  static final String TAG = "TRAC";

  private static final long TAG_NUMBER = NodeMessages.number(TAG);
  private static final int ID_BYTES = 6;
  private static final int PATH = MAX_HOPS * ID_BYTES;
  private static final int COUNT = PATH + 1;
  private static final int NUMBER = COUNT + 4;
  private static final int PAYLOAD = NUMBER + NodeMessages.TAG_BYTES;

  private Probe() {}

  static byte[] create(GroupAddress group, int number) {
    Writer fields = new Writer().u32(number);
    fields.reserve(COUNT);
    return NodeMessages.packet(group, TAG, fields);
  }

  static boolean is(IpPacket ip) {
    return ip.isNodeMessage()
        && ip.offset() + ip.length() - ip.udpPayloadOffset() == PAYLOAD
        && Bytes.u32(ip.array(), ip.udpPayloadOffset()) == TAG_NUMBER;
  }

  /** Adds a node to the path of the probe that ends a message. A retry adds nothing. */
  static void addHop(Writer message, long node) {
    byte[] bytes = message.array();
    int count = Bytes.u8(bytes, message.length() - COUNT);
    int next = message.length() - PATH + count * ID_BYTES;
    if (count > MAX_HOPS || (count > 0 && Bytes.u48(bytes, next - ID_BYTES) == node)) {
      return;
    }
    bytes[message.length() - COUNT]++;
    if (count < MAX_HOPS) {
      Bytes.put(bytes, next, ID_BYTES, node);
    }
  }

  static int number(IpPacket ip) {
    return Bytes.i32(ip.array(), ip.offset() + ip.length() - NUMBER);
  }

  /** The nodes that transmitted it, in order; none if there were too many to note. */
  static List<Long> path(IpPacket ip) {
    int end = ip.offset() + ip.length();
    int count = Bytes.u8(ip.array(), end - COUNT);
    List<Long> path = new ArrayList<>();
    for (int i = 0; count <= MAX_HOPS && i < count; i++) {
      path.add(Bytes.u48(ip.array(), end - PATH + i * ID_BYTES));
    }
    return path;
  }
}
