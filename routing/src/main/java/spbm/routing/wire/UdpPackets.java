package spbm.routing.wire;

/** Builds the packets that nodes, simulated programs and tests send. */
public final class UdpPackets {
  /** Where the payload starts in a packet from {@link #ipv4}. */
  public static final int IPV4_PAYLOAD_OFFSET = 28;

  private static final int PORT = 5000;

  /** No program sees a node's message, so its source is a dummy: 192.0.0.8, or one in 100::/64. */
  private static final int IPV4_DUMMY = 0xc000_0008;

  private static final long IPV6_DUMMY_HIGH = 0x100L << 48;

  private UdpPackets() {}

  /** A packet from and for port 0, in the group's family. */
  public static byte[] betweenNodes(GroupAddress group, byte[] payload) {
    Writer out = beginBetweenNodes(new Writer(), group, 0, payload.length);
    return out.bytes(payload, 0, payload.length).toBytes();
  }

  /** Starts the writer afresh with the headers of such a packet. */
  public static Writer beginBetweenNodes(
      Writer out, GroupAddress group, int dscp, int payloadBytes) {
    int udpBytes = 8 + payloadBytes;
    if (group.isIpv4()) {
      beginIpv4(out, IPV4_DUMMY, group, dscp, payloadBytes);
    } else {
      out.clear().u32(6L << 28 | (long) dscp << 22).u16(udpBytes).u8(17).u8(1);
      out.i64(IPV6_DUMMY_HIGH).i64(1).i64(group.high()).i64(group.low());
    }
    return out.u32(0).u16(udpBytes).u16(0);
  }

  /** An IPv4 packet with a TTL of 1 and no UDP checksum. */
  public static byte[] ipv4(int source, GroupAddress group, int dscp, byte[] payload) {
    Writer out = new Writer();
    beginIpv4(out, source, group, dscp, payload.length);
    out.u16(PORT).u16(PORT).u16(8 + payload.length).u16(0);
    return out.bytes(payload, 0, payload.length).toBytes();
  }

  private static void beginIpv4(
      Writer out, int source, GroupAddress group, int dscp, int payloadBytes) {
    out.clear().u8(0x45).u8(dscp << 2).u16(IPV4_PAYLOAD_OFFSET + payloadBytes).u32(0);
    out.u8(1).u8(17).u16(0).u32(source).u32(group.low());
    int sum = 0;
    for (int at = 0; at < out.length(); at += 2) {
      sum += Bytes.u16(out.array(), at);
    }
    sum = (sum & 0xffff) + (sum >>> 16);
    Bytes.put(out.array(), 10, 2, ~(sum + (sum >>> 16)));
  }
}
