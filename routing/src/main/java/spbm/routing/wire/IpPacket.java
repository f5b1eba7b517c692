package spbm.routing.wire;

/**
 * A reusable, checked view of one IPv4 or IPv6 packet of a kind that the mesh can carry: whole UDP
 * for a multicast group or for broadcast, or anything for one host. This is all that the air can
 * make a node inject. So it also refuses what would pass for something else or steer the kernel:
 * source routes, source addresses that no other host can have, and, but for unicast, fragments and
 * IPv6 extension headers.
 */
public final class IpPacket {
  public static final int MAX_BYTES = 65_535 + 40;

  /**
   * Nothing in a packet says that its address is a subnet's broadcast address. So in the mesh it
   * bears IPv4's reserved flag, in the byte at this offset, and its checksum stays as without.
   */
  public static final int BROADCAST_FLAG_OFFSET = 6;

  public static final int BROADCAST_FLAG = 0x80;

  private static final int NO_PORTS = -1;
  private static final int NO_PROTOCOL = 255;
  private static final int TCP = 6;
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
  private boolean udp;
  private int portsOffset;
  private boolean broadcast;
  private boolean unicast;

  /** Whether the bytes are exactly one such packet. The other methods hold only after true. */
  public boolean wrap(byte[] bytes, int offset, int length) {
    this.bytes = bytes;
    this.offset = offset;
    this.length = length;
    if (length < IPV4_HEADER_BYTES) {
      return false;
    }
    int version = Bytes.u8(bytes, offset) >> 4;
    if (!(version == 4 ? readIpv4() : version == 6 && readIpv6())
        || !GroupAddress.isHost(sourceHigh(), sourceLow())) {
      return false;
    }
    unicast = !broadcast && GroupAddress.isHost(groupHigh, groupLow);
    return unicast || (udp && (broadcast || GroupAddress.isMulticast(groupHigh, groupLow)));
  }

  private boolean readIpv4() {
    int headerBytes = (bytes[offset] & 0xf) * 4;
    groupHigh = 0;
    groupLow = GroupAddress.IPV4_PREFIX | Bytes.u32(bytes, offset + 16);
    dscp = Bytes.u8(bytes, offset + 1) >> 2;
    broadcast =
        (int) groupLow == -1 || (bytes[offset + BROADCAST_FLAG_OFFSET] & BROADCAST_FLAG) != 0;
    boolean fragment = (Bytes.u16(bytes, offset + 6) & 0x3fff) != 0;
    readTransport(fragment ? NO_PROTOCOL : bytes[offset + 9], headerBytes);
    return headerBytes >= IPV4_HEADER_BYTES
        && headerBytes <= length
        && Bytes.u16(bytes, offset + 2) == length
        && hasHarmlessOptions(offset + headerBytes);
  }

  private boolean hasHarmlessOptions(int end) {
    int at = offset + IPV4_HEADER_BYTES;
    while (at < end && bytes[at] != END_OF_OPTIONS) {
      int type = Bytes.u8(bytes, at);
      int size = type == NO_OPERATION ? 1 : at + 1 < end ? Bytes.u8(bytes, at + 1) : 0;
      if (type == LOOSE_SOURCE_ROUTE || type == STRICT_SOURCE_ROUTE || size == 0) {
        return false;
      }
      at += size;
    }
    return at <= end;
  }

  private void readTransport(int protocol, int headerBytes) {
    int room = length - headerBytes;
    boolean hasPorts = (protocol == UDP || protocol == TCP) && room >= UDP_HEADER_BYTES;
    portsOffset = hasPorts ? offset + headerBytes : NO_PORTS;
    int udpBytes = hasPorts && protocol == UDP ? Bytes.u16(bytes, portsOffset + 4) : 0;
    udp = udpBytes >= UDP_HEADER_BYTES && udpBytes <= room;
  }

  private boolean readIpv6() {
    if (length < IPV6_HEADER_BYTES) {
      return false;
    }
    groupHigh = Bytes.i64(bytes, offset + 24);
    groupLow = Bytes.i64(bytes, offset + 32);
    dscp = Bytes.u16(bytes, offset) >> 6 & 0x3f;
    broadcast = false;
    readTransport(bytes[offset + 6], IPV6_HEADER_BYTES);
    // ::/64 holds the unspecified, the loopback and the IPv4-mapped addresses.
    return groupHigh != 0
        && Bytes.i64(bytes, offset + 8) != 0
        && Bytes.u16(bytes, offset + 4) == length - IPV6_HEADER_BYTES;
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
    return broadcast
        || (groupHigh == GroupAddress.EVERYONE.high() && groupLow == GroupAddress.EVERYONE.low());
  }

  /** Whether it is for 255.255.255.255, or bears the {@link #BROADCAST_FLAG}. */
  public boolean isBroadcast() {
    return broadcast;
  }

  /** Whether it is for one host. That host's address then stands for its group. */
  public boolean isUnicast() {
    return unicast;
  }

  /** Whether this is UDP from and for port 0, which nodes keep for themselves. */
  public boolean isNodeMessage() {
    return udp && Bytes.i32(bytes, portsOffset) == 0;
  }

  /** The index in {@link #array()} of what follows the UDP header. */
  public int udpPayloadOffset() {
    return portsOffset + UDP_HEADER_BYTES;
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

  /** Of UDP or TCP; 0 for other protocols, and for fragments. */
  public int destinationPort() {
    return portsOffset == NO_PORTS ? 0 : Bytes.u16(bytes, portsOffset + 2);
  }

  public int dscp() {
    return dscp;
  }
}
