package spbm.daemon.tap;

import spbm.daemon.port.InternetChecksum;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.IpPacket;

/**
 * Keeps TCP's segments small enough for one frame. The mesh carries a packet of any size, but one
 * that fills the MTU by itself takes two frames at every hop.
 */
final class TcpSegments {
  /** For the mesh's headers, a route, the seal, and the wrapping of a packet for a router. */
  static final int HEADROOM_BYTES = 128;

  private static final int TCP = 6;
  private static final int TCP_HEADER_BYTES = 20;
  private static final int FLAGS = 13;
  private static final int CHECKSUM = 16;
  private static final int SYN = 0x02;
  private static final int NO_OPERATION = 1;
  private static final int MSS = 2;

  /** What every IPv4 host must take. */
  private static final int LEAST_MSS = 536;

  private TcpSegments() {}

  /** Lowers, in place, the maximum segment size that a SYN offers. */
  static void clamp(IpPacket packet, int mtu) {
    byte[] bytes = packet.array();
    int ip = packet.offset();
    int end = ip + packet.length();
    boolean ipv4 = packet.groupHigh() == 0;
    int tcp = ip + (ipv4 ? (bytes[ip] & 0xf) * 4 : 40);
    if (bytes[ip + (ipv4 ? 9 : 6)] != TCP
        || packet.destinationPort() == 0
        || tcp + TCP_HEADER_BYTES > end
        || (bytes[tcp + FLAGS] & SYN) == 0) {
      return;
    }
    int most = Math.max(LEAST_MSS, mtu - HEADROOM_BYTES - (tcp - ip) - TCP_HEADER_BYTES);
    int optionsEnd = Math.min(end, tcp + (Bytes.u8(bytes, tcp + 12) >> 4) * 4);
    for (int at = tcp + TCP_HEADER_BYTES; at + 4 <= optionsEnd && bytes[at] != 0; ) {
      if (bytes[at] == MSS && Bytes.u16(bytes, at + 2) > most) {
        int before = Bytes.u16(bytes, at + 2);
        Bytes.put(bytes, at + 2, 2, most);
        // A field at an odd place counts with its bytes swapped.
        int weight = (at - tcp) % 2 == 0 ? 1 : 256;
        InternetChecksum.adjust(bytes, tcp + CHECKSUM, weight * (most - before));
      }
      at += bytes[at] == NO_OPERATION ? 1 : Math.max(2, Bytes.u8(bytes, at + 1));
    }
  }
}
