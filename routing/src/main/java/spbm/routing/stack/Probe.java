package spbm.routing.stack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.UdpPackets;
import spbm.routing.wire.Writer;

/**
 * The packet that {@code trace} sends. To a Router it is data like any other, so it takes the real
 * path under every protocol. It is UDP for port 0, to which no program can send, with this payload:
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

  private static final int MAGIC = 0x5452_4143;
  private static final int ID_BYTES = 6;
  private static final int PATH = MAX_HOPS * ID_BYTES;
  private static final int COUNT = PATH + 1;
  private static final int NUMBER = COUNT + 4;
  private static final int PAYLOAD = NUMBER + 4;
  private static final int UDP = PAYLOAD + 8;
  private static final int IPV4_PACKET_BYTES = UDP + 20;
  private static final int IPV6_PACKET_BYTES = UDP + 40;

  /** No program sees a probe, so its source is a dummy: 192.0.0.8, or one in 100::/64. */
  private static final int IPV4_SOURCE = 0xc000_0008;

  private static final long IPV6_SOURCE_HIGH = 0x100L << 48;

  private Probe() {}

  static byte[] create(GroupAddress group, int number) {
    byte[] payload = Arrays.copyOf(new Writer().u32(MAGIC).u32(number).toBytes(), PAYLOAD);
    byte[] packet;
    if (group.isIpv4()) {
      packet = UdpPackets.ipv4(IPV4_SOURCE, group, 0, payload);
    } else {
      Writer out = new Writer().u32(6L << 28).u16(UDP).u8(17).u8(1).i64(IPV6_SOURCE_HIGH).i64(1);
      out.i64(group.high()).i64(group.low()).u32(0).u16(UDP).u16(0);
      packet = out.bytes(payload, 0, PAYLOAD).toBytes();
    }
    Bytes.put(packet, packet.length - UDP, 4, 0);
    return packet;
  }

  /** For nearly all data, the length alone says no. */
  static boolean is(IpPacket ip) {
    int end = ip.offset() + ip.length();
    return ip.length() == (ip.groupHigh() == 0 ? IPV4_PACKET_BYTES : IPV6_PACKET_BYTES)
        && Bytes.i32(ip.array(), end - UDP) == 0
        && Bytes.i32(ip.array(), end - PAYLOAD) == MAGIC;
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
