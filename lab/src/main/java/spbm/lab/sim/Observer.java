package spbm.lab.sim;

/** Watches a run without changing it. */
public interface Observer {
  /** A frame starts on the air, or a retry of it. The bytes follow the Ethernet header. */
  default void onFrame(long nanos, int node, long to, byte[] bytes, boolean data) {}

  /** A router was handed a whole data message from a neighbour. */
  default void onHop(long nanos, int packet, int from, int node, boolean broadcast) {}
}
