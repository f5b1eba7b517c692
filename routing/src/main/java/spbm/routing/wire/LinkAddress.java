package spbm.routing.wire;

/**
 * A neighbour on one of this node's interfaces: the interface's index above a 48-bit MAC address.
 * On the first interface that is the MAC address alone. It means nothing to another node.
 */
public final class LinkAddress {
  private static final int MAC_BITS = 48;

  private LinkAddress() {}

  public static long of(int link, long mac) {
    return (long) link << MAC_BITS | mac;
  }

  public static long broadcast(int link) {
    return of(link, NodeId.BROADCAST);
  }

  public static int link(long address) {
    return (int) (address >>> MAC_BITS);
  }

  public static long mac(long address) {
    return address & NodeId.BROADCAST;
  }
}
