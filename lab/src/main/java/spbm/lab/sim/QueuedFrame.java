package spbm.lab.sim;

import spbm.routing.wire.NodeId;

/** A frame that a node has handed to its radio. */
record QueuedFrame(long to, byte[] bytes, boolean data) {
  boolean broadcast() {
    return to == NodeId.BROADCAST;
  }

  /** With the MAC header, without the preamble. */
  int macBytes() {
    return bytes.length + Phy.DATA_HEADER_BYTES;
  }
}
