package spbm.routing.link;

import spbm.routing.node.LinkStatus;
import spbm.routing.node.Priority;

/** The way to the air: a packet socket in the daemon, a modelled MAC in the simulator. */
public interface Radio extends LinkStatus {
  /** Whether the radio takes a frame now. After false, its owner reports when it does again. */
  boolean ready();

  /** Gives the frames that follow the access category of that priority, where there are any. */
  default void setPriority(Priority priority) {}

  /**
   * Sends one frame to a neighbour or to {@code NodeId.BROADCAST}. It copies the bytes and does not
   * call back into the node. {@code data} says whether the frame carries payload, for statistics.
   */
  void transmit(long to, byte[] frame, int offset, int length, boolean data);
}
