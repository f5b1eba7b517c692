package spbm.daemon.tap;

import java.util.List;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.Writer;

/** The hosts behind a TAP interface, as far as the daemon must talk to them. It does no I/O. */
interface Lan {
  /** Where its frames and findings go. */
  interface Output {
    void write(Writer frame);

    void setGroups(List<GroupAddress> groups);

    void setServing(boolean serving);

    boolean hasNeighbours();
  }

  /** Until the node has an ID, which is its radio's address, it takes no part. */
  void attach(long node, TapDevice.Ends ends);

  /** Whether this node is the one to carry these hosts' traffic. */
  boolean isServing();

  void onFrame(byte[] bytes, int length);

  void advance(long nowNanos);

  long nextWakeNanos();

  /** The daemon is about to stop. */
  default void leave() {}
}
