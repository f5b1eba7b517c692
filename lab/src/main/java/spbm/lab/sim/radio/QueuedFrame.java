package spbm.lab.sim.radio;

import spbm.routing.wire.NodeId;

/**
 * A frame that a node has handed to its radio.
 *
 * @param macBytes its length on the air, with the MAC header and without the preamble
 */
public record QueuedFrame(long to, byte[] bytes, boolean data, int macBytes) {
  public boolean broadcast() {
    return to == NodeId.BROADCAST;
  }
}
