package spbm.lab.sim;

import spbm.routing.wire.NodeId;

/** A frame that a node has handed to its radio. A rival's has bytes that take no airtime. */
record QueuedFrame(long to, byte[] bytes, boolean data, int unbilledBytes) {
  QueuedFrame(long to, byte[] bytes, boolean data) {
    this(to, bytes, data, 0);
  }

  boolean broadcast() {
    return to == NodeId.BROADCAST;
  }

  /** With the MAC header, without the preamble. */
  int macBytes() {
    return Math.max(0, bytes.length - unbilledBytes) + Phy.DATA_HEADER_BYTES;
  }
}
