package spbm.routing.unicast;

import spbm.routing.wire.GroupAddress;

/** An address with the length of its prefix, counted in its own family's bits. */
public record Subnet(GroupAddress address, int length) {
  /** The subnet that holds just this address. */
  public static Subnet of(GroupAddress address) {
    return new Subnet(address, address.isIpv4() ? 32 : 128);
  }

  public boolean contains(GroupAddress other) {
    long high = address.high() ^ other.high();
    int shared =
        high != 0
            ? Long.numberOfLeadingZeros(high)
            : 64 + Long.numberOfLeadingZeros(address.low() ^ other.low());
    return shared >= (address.isIpv4() ? 96 + length : length);
  }

  /** Whether this is an IPv4 subnet whose last address, the one for broadcasts, is that one. */
  public boolean broadcastsTo(long low) {
    return address.isIpv4() && length < 31 && (address.low() | 0xffff_ffffL >>> length) == low;
  }

  @Override
  public String toString() {
    return address + "/" + length;
  }
}
