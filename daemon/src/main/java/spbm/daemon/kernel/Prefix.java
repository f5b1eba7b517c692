package spbm.daemon.kernel;

import java.util.ArrayList;
import java.util.List;
import spbm.routing.wire.GroupAddress;

/** The first bits of a 128-bit address. IPv4 is in its mapped form, 96 bits longer. */
record Prefix(long high, long low, int bits) {
  private static final int IPV4_MAPPED_BITS = 96;

  static Prefix of(GroupAddress group) {
    return new Prefix(group.high(), group.low(), 128);
  }

  static Prefix ipv4(int address, int bits) {
    return new Prefix(0, GroupAddress.ipv4(address).low(), IPV4_MAPPED_BITS + bits);
  }

  static Prefix ipv6(int firstWord, int bits) {
    return new Prefix((long) firstWord << 48, 0, bits);
  }

  boolean contains(Prefix other) {
    long highDifference = high ^ other.high;
    int sharedBits =
        highDifference != 0
            ? Long.numberOfLeadingZeros(highDifference)
            : 64 + Long.numberOfLeadingZeros(low ^ other.low);
    return bits <= other.bits && bits <= sharedBits;
  }

  /** The fewest prefixes that cover this one except for the holes. */
  List<Prefix> without(List<Prefix> holes) {
    List<Prefix> inside = new ArrayList<>();
    for (Prefix hole : holes) {
      if (hole.contains(this)) {
        return new ArrayList<>();
      }
      if (contains(hole)) {
        inside.add(hole);
      }
    }
    if (inside.isEmpty()) {
      return new ArrayList<>(List.of(this));
    }
    List<Prefix> rest = new Prefix(high, low, bits + 1).without(inside);
    rest.addAll(upperHalf().without(inside));
    return rest;
  }

  private Prefix upperHalf() {
    return bits < 64
        ? new Prefix(high | Long.MIN_VALUE >>> bits, low, bits + 1)
        : new Prefix(high, low | Long.MIN_VALUE >>> bits - 64, bits + 1);
  }

  @Override
  public String toString() {
    return new GroupAddress(high, low) + "/" + (high == 0 ? bits - IPV4_MAPPED_BITS : bits);
  }
}
