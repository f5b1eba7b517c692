package spbm.routing.unicast;

import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;

/** The host's side of unicast. No method may call back into the node. */
@FunctionalInterface
public interface UnicastHost {
  /**
   * Takes a packet, as a view that is valid only during the call.
   *
   * @param to the MAC address that has its address or its router's here, or else this node's ID
   */
  void deliver(IpPacket packet, long to);

  /** Asks whether the host has an address. If so, {@link Unicast#onOwned} is to follow. */
  default void probe(GroupAddress address) {}

  /** Answers {@link Unicast#resolve}. */
  default void onResolved(GroupAddress address, long owner) {}
}
