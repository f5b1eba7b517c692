package spbm.routing.wire;

/**
 * A reusable, checked view of one whole IPv4 or IPv6 packet that holds UDP for a multicast group.
 */
public final class IpPacket {
  public static final int MAX_BYTES = 65_535 + 40;

  private static final int IPV4_HEADER_BYTES = 20;
  private static final int IPV6_HEADER_BYTES = 40;
  private static final int UDP_HEADER_BYTES = 8;
  private static final int UDP = 17;

  private byte[] bytes = new byte[0];
  private int offset;
  private int length;
  private long groupHigh;
  private long groupLow;
  private int dscp;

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
        && bytes[offset + 9] == UDP;
  }

  private boolean readIpv6() {
    if (length < IPV6_HEADER_BYTES + UDP_HEADER_BYTES) {
      return false;
    }
    groupHigh = Bytes.i64(bytes, offset + 24);
    groupLow = Bytes.i64(bytes, offset + 32);
    dscp = Bytes.u16(bytes, offset) >> 6 & 0x3f;
    return groupHigh != 0
        && Bytes.u16(bytes, offset + 4) == length - IPV6_HEADER_BYTES
        && bytes[offset + 6] == UDP;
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

  public int dscp() {
    return dscp;
  }
}
