package spbm.daemon.tap;

import spbm.routing.wire.Bytes;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.Writer;

/** The Ethernet header, and the addresses that gateways write into it. */
final class Ethernet {
  static final int HEADER_BYTES = 14;
  static final int SOURCE = 6;
  static final int IPV4 = 0x0800;
  static final int ARP = 0x0806;
  static final int IPV6 = 0x86dd;

  /** A TAP interface's own. It is high because a bridge takes its ports' lowest address. */
  static final long TAP_ADDRESS = 0xfeff_ffff_5350L;

  /** IEEE's second local experimental EtherType, for gateways' hellos. */
  static final int HELLO = 0x88b6;

  /**
   * The first three bytes of the source of every frame that a daemon writes. No daemon takes such a
   * frame into the mesh, so even two that both serve a LAN for a moment make no loop.
   */
  private static final long GATEWAY_PREFIX = 0xee_5350L;

  private Ethernet() {}

  static long gatewayAddress(long node) {
    return GATEWAY_PREFIX << 24 | (node ^ node >>> 24) & 0xff_ffff;
  }

  static boolean isFromGateway(byte[] frame) {
    return Bytes.u48(frame, SOURCE) >>> 24 == GATEWAY_PREFIX;
  }

  static int type(byte[] frame) {
    return Bytes.u16(frame, 12);
  }

  static int typeOf(IpPacket packet) {
    return packet.groupHigh() == 0 ? IPV4 : IPV6;
  }

  /** RFC 1112's mapping for IPv4, and RFC 2464's for IPv6. */
  static long addressOf(long groupHigh, long groupLow) {
    return groupHigh == 0
        ? 0x0100_5e00_0000L | groupLow & 0x7f_ffff
        : 0x3333_0000_0000L | groupLow & 0xffff_ffffL;
  }

  static Writer begin(Writer out, long to, long from, int type) {
    return out.clear().u48(to).u48(from).u16(type);
  }
}
