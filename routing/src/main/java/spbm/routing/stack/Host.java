package spbm.routing.stack;

import spbm.routing.wire.IpPacket;

/** The way to local programs. */
@FunctionalInterface
public interface Host {
  /** The view is valid only during the call, which must not call back into the node. */
  void deliver(IpPacket packet);
}
