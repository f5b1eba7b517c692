package spbm.routing.unicast;

import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;

/** The host's side of unicast. No method may call back into the node. */
@FunctionalInterface
public interface UnicastHost {
  /**
   * Takes a packet, as a view that is valid only during the call.
   *
   * @param from the node at which it entered the mesh
   * @param to the MAC address that has its address here, or else this node's ID
   * @param routed whether its sender chose this node as a router, to get to some other address
   */
  void deliver(IpPacket packet, long from, long to, boolean routed);

  /** Asks whether the host has an address. If so, {@link Unicast#onOwned} is to follow. */
  default void probe(GroupAddress address) {}

  /** Answers {@link Unicast#resolve}. */
  default void onResolved(GroupAddress address, long owner) {}
}
