package spbm.daemon.tap;

import org.jspecify.annotations.Nullable;
import spbm.daemon.port.InternetChecksum;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/**
 * Builds IGMPv3 and MLDv2 queries, which older hosts understand too, and the advertisements of RFC
 * 4286, which make a snooping switch send all multicast and all reports this way.
 *
 * <p>A query must not silence a real querier. Routers yield to a lower source, and a Linux bridge
 * with no address of its own to any, but a bridge does not snoop on Ethernet's broadcast address.
 * Every query goes to the all-hosts group, where older Android takes it from any source.
 */
final class QueryFrames {
  static final int INTERVAL_SECONDS = 30;
  static final int ROBUSTNESS = 3;

  /** The last unicast address, 223.255.255.254, which loses every election. */
  static final int HIGHEST_SOURCE = 0xdfff_fffe;

  /** It wins elections, but passes a host's {@code rp_filter}. */
  static final int NO_SOURCE = 0;

  private static final int ANSWER_MILLIS = 1000;
  private static final GroupAddress ALL_IPV4_HOSTS = GroupAddress.ipv4(0xe000_0001);
  private static final GroupAddress ALL_IPV6_HOSTS = new GroupAddress(0xff02L << 48, 1);
  private static final GroupAddress ALL_IPV4_SNOOPERS = GroupAddress.ipv4(0xe000_006a);
  private static final GroupAddress ALL_IPV6_SNOOPERS = new GroupAddress(0xff02L << 48, 0x6a);
  private static final int IGMP_ADVERTISEMENT = 0x30;
  private static final int ICMPV6_ADVERTISEMENT = 151;

  /** The last link-local address. */
  private static final long SOURCE_HIGH = 0xfe80L << 48;

  private static final long SOURCE_LOW = -2;

  private final Writer frame = new Writer();
  private final Writer message = new Writer();
  private final int ipv4Source;

  QueryFrames(int ipv4Source) {
    this.ipv4Source = ipv4Source;
  }

  /** Asks about one group, or about all if it is null. Each frame is valid until the next call. */
  Writer query(long from, boolean ipv4, @Nullable GroupAddress group, int answerMillis) {
    compose(ipv4, group, answerMillis);
    return enclose(from, NodeId.BROADCAST, ipv4Source, ipv4 ? ALL_IPV4_HOSTS : ALL_IPV6_HOSTS);
  }

  /** Asks one host about all groups. No other sees it. */
  Writer queryHost(long from, long host, boolean ipv4) {
    compose(ipv4, null, ANSWER_MILLIS);
    return enclose(from, host, NO_SOURCE, ipv4 ? ALL_IPV4_HOSTS : ALL_IPV6_HOSTS);
  }

  /** RFC 5227's probe, which a host answers without noting who asked. */
  Writer arpProbe(long from, long host, int ipv4Address) {
    Ethernet.begin(frame, host, from, Ethernet.ARP).u16(1).u16(Ethernet.IPV4).u8(6).u8(4).u16(1);
    return frame.u48(from).u32(0).u48(0).u32(ipv4Address);
  }

  private void compose(boolean ipv4, @Nullable GroupAddress group, int answerMillis) {
    long high = group == null ? 0 : group.high();
    long low = group == null ? 0 : group.low();
    if (ipv4) {
      message.clear().u8(MembershipMessages.IGMP_QUERY).u8(answerMillis / 100).u16(0).u32(low);
    } else {
      message
          .clear()
          .u8(MembershipMessages.MLD_QUERY)
          .u24(0)
          .u16(answerMillis)
          .u16(0)
          .i64(high)
          .i64(low);
    }
    message.u8(ROBUSTNESS).u8(INTERVAL_SECONDS).u16(0);
  }

  Writer advertisement(long from, boolean ipv4) {
    message
        .clear()
        .u8(ipv4 ? IGMP_ADVERTISEMENT : ICMPV6_ADVERTISEMENT)
        .u8(INTERVAL_SECONDS)
        .u16(0);
    message.u16(INTERVAL_SECONDS).u16(ROBUSTNESS);
    GroupAddress to = ipv4 ? ALL_IPV4_SNOOPERS : ALL_IPV6_SNOOPERS;
    return enclose(from, Ethernet.addressOf(to.high(), to.low()), NO_SOURCE, to);
  }

  /** Both versions want one hop and the router alert option. */
  private Writer enclose(long from, long station, int source, GroupAddress to) {
    int ip = Ethernet.HEADER_BYTES;
    int pseudoHeaderSum = 0;
    Ethernet.begin(frame, station, from, to.isIpv4() ? Ethernet.IPV4 : Ethernet.IPV6);
    if (to.isIpv4()) {
      frame.u16(0x46c0).u16(24 + message.length()).u32(0).u8(1).u8(MembershipMessages.IGMP).u16(0);
      frame.u32(source).u32(to.low()).u32(0x9404_0000L);
      InternetChecksum.fill(frame.array(), ip, 24, 10, 0);
    } else {
      frame.u32(6L << 28).u16(8 + message.length()).u8(0).u8(1);
      frame.i64(SOURCE_HIGH).i64(SOURCE_LOW).i64(to.high()).i64(to.low());
      frame.u8(MembershipMessages.ICMPV6).u8(0).u32(0x0502_0000).u16(0x0100);
      pseudoHeaderSum =
          InternetChecksum.sum(frame.array(), ip + 8, 32)
              + message.length()
              + MembershipMessages.ICMPV6;
    }
    InternetChecksum.fill(message.array(), 0, message.length(), 2, pseudoHeaderSum);
    return frame.bytes(message);
  }
}
