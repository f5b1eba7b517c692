package spbm.routing.wire;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.StringJoiner;

/**
 * A multicast address as 128 bits, or a host's address as a group of one. IPv4 takes the mapped
 * form, {@code ::ffff:a.b.c.d}.
 */
public record GroupAddress(long high, long low) implements Comparable<GroupAddress> {
  /** How many membership bits groups hash to. */
  public static final int BITS = 4096;

  /** Every node is a member, without joining. The nodes' own questions go here. */
  public static final GroupAddress EVERYONE = new GroupAddress(0xff0e000000000000L, 0x5350424dL);

  static final long IPV4_PREFIX = 0xffffL << 32;

  public static GroupAddress ipv4(int address) {
    return new GroupAddress(0, IPV4_PREFIX | address & 0xffffffffL);
  }

  /** Reads a literal address. It never asks a name server. */
  public static GroupAddress parse(String text) {
    GroupAddress group = null;
    if (text.matches("(0|[1-9]\\d{0,2})(\\.(0|[1-9]\\d{0,2})){3}")) {
      long address = 0;
      for (String part : text.split("\\.", -1)) {
        int value = Integer.parseInt(part);
        address = value > 255 || address < 0 ? -1 : address << 8 | value;
      }
      group = address < 0 ? null : ipv4((int) address);
    } else if (text.matches("[fF]{2}\\p{XDigit}{2}:[\\p{XDigit}:.]{1,40}")) {
      try {
        byte[] bytes = InetAddress.getByName("[" + text + "]").getAddress();
        group = new GroupAddress(Bytes.i64(bytes, 0), Bytes.i64(bytes, 8));
      } catch (UnknownHostException e) {
        // Refused below, like any other text that is no group.
      }
    }
    if (group == null || !isMulticast(group.high, group.low)) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a multicast address; give one in 224.0.0.0/4 or ff00::/8");
    }
    return group;
  }

  public static boolean isMulticast(long high, long low) {
    return high == 0 ? low >>> 28 == (IPV4_PREFIX >>> 28 | 0xe) : high >>> 56 == 0xff;
  }

  /**
   * Whether another host can have this address. The kernel would turn 0.0.0.0 into the node's own,
   * and programs trust 127.0.0.0/8.
   */
  public static boolean isHost(long high, long low) {
    int ipv4 = (int) low;
    return !isMulticast(high, low)
        && (high != 0 || (low >>> 32 == 0xffff && ipv4 != 0 && ipv4 != -1 && ipv4 >>> 24 != 127));
  }

  public boolean isHost() {
    return isHost(high, low);
  }

  /** 224.0.0.0/24, and the IPv6 scopes up to the link. */
  public static boolean isLinkLocal(long high, long low) {
    return high == 0 ? (int) low >>> 8 == 0xe00000 : (high >>> 48 & 0xf) <= 2;
  }

  /** The membership bit of a group. This hash is part of the wire format. */
  public static int bit(long high, long low) {
    return (int) ((high * 0xff51afd7ed558ccdL + low) * 0x9e3779b97f4a7c15L >>> 52);
  }

  /** A key for tables. Two addresses that share one differ in their high half. */
  public static long key(long high, long low) {
    return high * 0x9e37_79b9_7f4a_7c15L + low;
  }

  public long key() {
    return key(high, low);
  }

  public int bit() {
    return bit(high, low);
  }

  public boolean isIpv4() {
    return high == 0;
  }

  public boolean isLinkLocal() {
    return isLinkLocal(high, low);
  }

  @Override
  public int compareTo(GroupAddress other) {
    int byHigh = Long.compareUnsigned(high, other.high);
    return byHigh != 0 ? byHigh : Long.compareUnsigned(low, other.low);
  }

  /** Dotted decimal, or the short form of RFC 5952. */
  @Override
  public String toString() {
    if (isIpv4()) {
      return (low >> 24 & 255)
          + "."
          + (low >> 16 & 255)
          + "."
          + (low >> 8 & 255)
          + "."
          + (low & 255);
    }
    StringJoiner words = new StringJoiner(":", "", ":");
    for (int i = 0; i < 8; i++) {
      words.add(Long.toHexString((i < 4 ? high : low) >>> 48 - 16 * (i % 4) & 0xffff));
    }
    String text = words.toString();
    for (int zeros = 7; zeros >= 2; zeros--) {
      String run = ":" + "0:".repeat(zeros);
      if (text.contains(run)) {
        text = text.replaceFirst(run, "::");
        break;
      }
    }
    return text.endsWith("::") ? text : text.substring(0, text.length() - 1);
  }
}
