package spbm.daemon.tap;

import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.Reader;

/**
 * Reads IGMP (RFC 1112, 2236 and 3376) and MLD (RFC 2710 and 3810). The mesh routes by group and
 * hosts filter sources themselves, so a report only says that a group is, or may no longer be,
 * wanted.
 */
final class MembershipMessages {
  static final int IGMP = 2;
  static final int ICMPV6 = 58;
  static final int IGMP_QUERY = 0x11;
  static final int MLD_QUERY = 130;

  private static final int IGMP_V1_REPORT = 0x12;
  private static final int IGMP_V2_REPORT = 0x16;
  private static final int IGMP_LEAVE = 0x17;
  private static final int IGMP_V3_REPORT = 0x22;
  private static final int MLD_V1_REPORT = 131;
  private static final int MLD_DONE = 132;
  private static final int MLD_V2_REPORT = 143;
  private static final int HOP_BY_HOP = 0;

  private static final int MODE_IS_EXCLUDE = 2;
  private static final int CHANGE_TO_INCLUDE = 3;
  private static final int CHANGE_TO_EXCLUDE = 4;
  private static final int BLOCK_OLD_SOURCES = 6;
  private static final int DEFAULT_QUERY_SECONDS = 125;

  /** What a message means. */
  interface Listener {
    /** Any frame at all came from this MAC address. */
    void onHeard(long host);

    /** The IPv4 address is the host's, or 0. */
    void onWanted(GroupAddress group, long host, int ipv4Address);

    void onLeft(GroupAddress group);

    /** Another querier, which is no gateway, asks for all groups at this interval. */
    void onQuerier(boolean ipv4, int intervalSeconds);
  }

  private final Listener listener;
  private final Reader in = new Reader();
  private long host;
  private int hostIpv4Address;

  MembershipMessages(Listener listener) {
    this.listener = listener;
  }

  void read(byte[] frame, int length) {
    int ip = Ethernet.HEADER_BYTES;
    host = Bytes.u48(frame, Ethernet.SOURCE);
    listener.onHeard(host);
    if (length < ip + 28 || Ethernet.isFromGateway(frame)) {
      return;
    }
    if (Ethernet.type(frame) == Ethernet.IPV4 && frame[ip + 9] == IGMP) {
      in.wrap(frame, ip, Math.min(length - ip, Bytes.u16(frame, ip + 2)))
          .skip((frame[ip] & 0xf) * 4);
      hostIpv4Address = Bytes.i32(frame, ip + 12);
      readIgmp();
    } else if (Ethernet.type(frame) == Ethernet.IPV6 && frame[ip + 6] == HOP_BY_HOP) {
      in.wrap(frame, ip, Math.min(length - ip, 40 + Bytes.u16(frame, ip + 4))).skip(40);
      if (in.u8() == ICMPV6 && in.skip(in.u8() * 8 + 6)) {
        hostIpv4Address = 0;
        readMld();
      }
    }
  }

  private void readIgmp() {
    int type = in.u8();
    in.skip(3);
    switch (type) {
      case IGMP_V1_REPORT, IGMP_V2_REPORT -> tell(address(true), true);
      case IGMP_LEAVE -> tell(address(true), false);
      case IGMP_V3_REPORT -> readRecords(true);
      case IGMP_QUERY -> readQuery(true, in.i32() == 0);
      default -> {}
    }
  }

  private void readMld() {
    int type = in.u8();
    in.skip(type == MLD_V2_REPORT ? 3 : 7);
    switch (type) {
      case MLD_V1_REPORT -> tell(address(false), true);
      case MLD_DONE -> tell(address(false), false);
      case MLD_V2_REPORT -> readRecords(false);
      case MLD_QUERY -> readQuery(false, address(false).equals(new GroupAddress(0, 0)));
      default -> {}
    }
  }

  private void readQuery(boolean ipv4, boolean general) {
    if (general && in.ok()) {
      // Only the newest versions give the interval: as it is, or from 128 on in floating point.
      int code = in.u16() & 0xff;
      int seconds = code < 128 ? code : (code & 0xf | 0x10) << (code >> 4 & 7) + 3;
      listener.onQuerier(ipv4, seconds == 0 ? DEFAULT_QUERY_SECONDS : seconds);
    }
  }

  private void readRecords(boolean ipv4) {
    in.skip(2);
    for (int count = in.u16(); count > 0 && in.ok(); count--) {
      int type = in.u8();
      int extraWords = in.u8();
      int sources = in.u16();
      GroupAddress group = address(ipv4);
      in.skip(sources * (ipv4 ? 4 : 16) + extraWords * 4);
      if (type == BLOCK_OLD_SOURCES || (type == CHANGE_TO_INCLUDE && sources == 0)) {
        tell(group, false);
      } else if (type == MODE_IS_EXCLUDE
          || type == CHANGE_TO_EXCLUDE
          || (sources > 0 && type > 0 && type < BLOCK_OLD_SOURCES)) {
        tell(group, true);
      }
    }
  }

  private GroupAddress address(boolean ipv4) {
    return ipv4 ? GroupAddress.ipv4(in.i32()) : new GroupAddress(in.i64(), in.i64());
  }

  private void tell(GroupAddress group, boolean wanted) {
    if (!in.ok() || !GroupAddress.isMulticast(group.high(), group.low())) {
      return;
    } else if (wanted) {
      listener.onWanted(group, host, hostIpv4Address);
    } else {
      listener.onLeft(group);
    }
  }
}
