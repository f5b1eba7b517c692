package spbm.routing.wire;

/**
 * A reusable, checked view of one whole IPv4 or IPv6 packet that holds UDP for a multicast group.
 * This is all that the air can make a node inject. So it also refuses what would pass for something
 * else or steer the kernel: fragments, source routes, IPv6 extension headers, and source addresses
 * that no other host can have.
 */
public final class IpPacket {
  public static final int MAX_BYTES = 65_535 + 40;

  private static final int IPV4_HEADER_BYTES = 20;
  private static final int IPV6_HEADER_BYTES = 40;
  private static final int UDP_HEADER_BYTES = 8;
  private static final int UDP = 17;
  private static final int END_OF_OPTIONS = 0;
  private static final int NO_OPERATION = 1;
  private static final int LOOSE_SOURCE_ROUTE = 131;
  private static final int STRICT_SOURCE_ROUTE = 137;

  private byte[] bytes = new byte[0];
  private int offset;
  private int length;
  private long groupHigh;
  private long groupLow;
  private int dscp;
  private int udpOffset;

  /** Whether the bytes are exactly one such packet. The other methods hold only after true. */
  public boolean wrap(byte[] bytes, int offset, int length) {
    this.bytes = bytes;
    this.offset = offset;
    this.length = length;
    if (length < IPV4_HEADER_BYTES + UDP_HEADER_BYTES) {
      return false;
    }
    int version = Bytes.u8(bytes, offset) >> 4;
    boolean wellFormed = version == 4 ? readIpv4() : version == 6 && readIpv6();
    return wellFormed && GroupAddress.isMulticast(groupHigh, groupLow);
  }

  private boolean readIpv4() {
    int headerBytes = (bytes[offset] & 0xf) * 4;
    groupHigh = 0;
    groupLow = GroupAddress.IPV4_PREFIX | Bytes.u32(bytes, offset + 16);
    dscp = Bytes.u8(bytes, offset + 1) >> 2;
    return headerBytes >= IPV4_HEADER_BYTES
        && headerBytes + UDP_HEADER_BYTES <= length
        && Bytes.u16(bytes, offset + 2) == length
        && (Bytes.u16(bytes, offset + 6) & 0x3fff) == 0
        && bytes[offset + 9] == UDP
        && isIpv4Host(Bytes.i32(bytes, offset + 12))
        && hasHarmlessOptions(offset + headerBytes)
        && holdsUdp(headerBytes);
  }

  /** The kernel would turn 0.0.0.0 into the node's own address, and programs trust 127.0.0.0/8. */
  private static boolean isIpv4Host(int address) {
    return address != 0 && address != -1 && address >>> 24 != 127 && address >>> 28 != 0xe;
  }

  private boolean hasHarmlessOptions(int end) {
    int at = offset + IPV4_HEADER_BYTES;
    while (at < end && bytes[at] != END_OF_OPTIONS) {
      int type = Bytes.u8(bytes, at);
      int size = type == NO_OPERATION ? 1 : Bytes.u8(bytes, at + 1);
      if (type == LOOSE_SOURCE_ROUTE || type == STRICT_SOURCE_ROUTE || size == 0) {
        return false;
      }
      at += size;
    }
    return at <= end;
  }

  private boolean holdsUdp(int headerBytes) {
    udpOffset = offset + headerBytes;
    int udpBytes = Bytes.u16(bytes, udpOffset + 4);
    return udpBytes >= UDP_HEADER_BYTES && udpBytes <= length - headerBytes;
  }

  private boolean readIpv6() {
    if (length < IPV6_HEADER_BYTES + UDP_HEADER_BYTES) {
      return false;
    }
    groupHigh = Bytes.i64(bytes, offset + 24);
    groupLow = Bytes.i64(bytes, offset + 32);
    dscp = Bytes.u16(bytes, offset) >> 6 & 0x3f;
    // ::/64 holds the unspecified, the loopback and the IPv4-mapped addresses.
    long sourceHigh = Bytes.i64(bytes, offset + 8);
    return groupHigh != 0
        && sourceHigh != 0
        && sourceHigh >>> 56 != 0xff
        && Bytes.u16(bytes, offset + 4) == length - IPV6_HEADER_BYTES
        && bytes[offset + 6] == UDP
        && holdsUdp(IPV6_HEADER_BYTES);
  }

  public byte[] array() {
    return bytes;
  }

  public int offset() {
    return offset;
  }

  public int length() {
    return length;
  }

  public long groupHigh() {
    return groupHigh;
  }

  public long groupLow() {
    return groupLow;
  }

  public int groupBit() {
    return GroupAddress.bit(groupHigh, groupLow);
  }

  /** Whether every node is to get this packet, whatever it has joined. */
  public boolean isForEveryone() {
    return groupHigh == GroupAddress.EVERYONE.high() && groupLow == GroupAddress.EVERYONE.low();
  }

  /** Whether this is UDP from and for port 0, which nodes keep for themselves. */
  public boolean isNodeMessage() {
    return Bytes.i32(bytes, udpOffset) == 0;
  }

  /** The index in {@link #array()} of what follows the UDP header. */
  public int udpPayloadOffset() {
    return udpOffset + UDP_HEADER_BYTES;
  }

  /** The sender's address, in the form of a {@link GroupAddress}. */
  public long sourceHigh() {
    return groupHigh == 0 ? 0 : Bytes.i64(bytes, offset + 8);
  }

  public long sourceLow() {
    return groupHigh == 0
        ? GroupAddress.IPV4_PREFIX | Bytes.u32(bytes, offset + 12)
        : Bytes.i64(bytes, offset + 16);
  }

  public int destinationPort() {
    return Bytes.u16(bytes, udpOffset + 2);
  }

  public int dscp() {
    return dscp;
  }
}
