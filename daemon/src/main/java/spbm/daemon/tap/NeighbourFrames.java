package spbm.daemon.tap;

import org.jspecify.annotations.Nullable;
import spbm.daemon.port.InternetChecksum;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/** Reads and writes ARP (RFC 826) and IPv6's neighbour discovery (RFC 4861) as one language. */
final class NeighbourFrames {
  /** The source of IPv6 probes. One from {@code ::} would make the host give up a new address. */
  static final GroupAddress PROBER = new GroupAddress(0xfe80L << 48, 0x5350_424dL);

  /** Ethernet, IPv4, and the lengths of their addresses. */
  private static final long ARP_KINDS = 0x0001_0800_0604L;

  private static final int ARP_REQUEST = 1;
  private static final int ARP_REPLY = 2;
  private static final int ICMPV6 = 58;
  private static final int SOLICITATION = 135;
  private static final int ADVERTISEMENT = 136;
  private static final int SOURCE_LINK_ADDRESS = 1;
  private static final int TARGET_LINK_ADDRESS = 2;
  private static final int IPV6_SOURCE = Ethernet.HEADER_BYTES + 8;
  private static final int ICMP = Ethernet.HEADER_BYTES + 40;
  private static final int ICMP_BYTES = 32;
  private static final long LINK_SCOPE = 0xff02L << 48;

  /** Any node may be a router, and an answer without that flag would end a route through it. */
  private static final int ROUTER_AND_OVERRIDE = 0xa0;

  private static final int SOLICITED = 0x40;

  private final Reader in = new Reader();
  private final Writer out = new Writer();

  /**
   * A host's question, or its answer.
   *
   * @param mac the host's own
   * @param own an address that the host has; none of any host's if it only means to take one
   * @param wanted none in an answer
   */
  record Said(long mac, GroupAddress own, @Nullable GroupAddress wanted) {}

  /** None if the frame holds neither. */
  @Nullable Said read(byte[] frame, int length) {
    long mac = Bytes.u48(frame, Ethernet.SOURCE);
    if (Ethernet.type(frame) == Ethernet.ARP) {
      in.wrap(frame, Ethernet.HEADER_BYTES, length - Ethernet.HEADER_BYTES);
      boolean known = in.u48() == ARP_KINDS;
      boolean asks = in.u16() == ARP_REQUEST;
      in.skip(6);
      GroupAddress own = GroupAddress.ipv4(in.i32());
      in.skip(6);
      GroupAddress wanted = GroupAddress.ipv4(in.i32());
      return known && in.ok()
          ? new Said(mac, own, asks && !wanted.equals(own) ? wanted : null)
          : null;
    } else if (Ethernet.type(frame) != Ethernet.IPV6
        || length < ICMP + 24
        || frame[Ethernet.HEADER_BYTES + 6] != ICMPV6) {
      return null;
    }
    return switch (Bytes.u8(frame, ICMP)) {
      case SOLICITATION -> new Said(mac, ipv6(frame, IPV6_SOURCE), ipv6(frame, ICMP + 8));
      case ADVERTISEMENT -> new Said(mac, ipv6(frame, ICMP + 8), null);
      default -> null;
    };
  }

  /** Asks all on the link for an address. For IPv4 it is RFC 5227's probe, which no host caches. */
  Writer probe(long from, GroupAddress address) {
    if (address.isIpv4()) {
      Ethernet.begin(out, NodeId.BROADCAST, from, Ethernet.ARP).u48(ARP_KINDS).u16(ARP_REQUEST);
      return out.u48(from).u32(0).u48(0).u32(address.low());
    }
    GroupAddress group = new GroupAddress(LINK_SCOPE, 0x1_ff00_0000L | address.low() & 0xff_ffff);
    beginIcmp(Ethernet.addressOf(group.high(), group.low()), from, PROBER, group);
    return endIcmp(SOLICITATION, 0, address, SOURCE_LINK_ADDRESS, from);
  }

  /** Tells the host that asked that an address is at the MAC address {@code owner}. */
  Writer answer(long to, long from, GroupAddress asker, GroupAddress address, long owner) {
    if (address.isIpv4()) {
      Ethernet.begin(out, to, from, Ethernet.ARP).u48(ARP_KINDS).u16(ARP_REPLY);
      return out.u48(owner).u32(address.low()).u48(to).u32(asker.low());
    }
    // A host that has no address yet hears its answer as one of all nodes.
    beginIcmp(to, from, address, asker.isHost() ? asker : new GroupAddress(LINK_SCOPE, 1));
    int flags = ROUTER_AND_OVERRIDE | (asker.isHost() ? SOLICITED : 0);
    return endIcmp(ADVERTISEMENT, flags, address, TARGET_LINK_ADDRESS, owner);
  }

  private void beginIcmp(long to, long from, GroupAddress source, GroupAddress destination) {
    Ethernet.begin(out, to, from, Ethernet.IPV6).u32(6L << 28).u16(ICMP_BYTES).u8(ICMPV6).u8(255);
    out.i64(source.high()).i64(source.low()).i64(destination.high()).i64(destination.low());
  }

  private Writer endIcmp(int type, int flags, GroupAddress target, int option, long mac) {
    out.u8(type).u24(0).u8(flags).u24(0).i64(target.high()).i64(target.low());
    out.u8(option).u8(1).u48(mac);
    int pseudoHeader = InternetChecksum.sum(out.array(), IPV6_SOURCE, 32) + ICMP_BYTES + ICMPV6;
    InternetChecksum.fill(out.array(), ICMP, ICMP_BYTES, 2, pseudoHeader);
    return out;
  }

  /** An IPv4-mapped address would pass for IPv4, so all of ::/64 reads as unspecified. */
  private static GroupAddress ipv6(byte[] frame, int at) {
    long high = Bytes.i64(frame, at);
    return new GroupAddress(high, high == 0 ? 0 : Bytes.i64(frame, at + 8));
  }
}
