package spbm.routing.node;

import java.util.List;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;

/**
 * One routing protocol on one node. It does no I/O, starts no thread and has no static state: it is
 * told what happened and answers through its {@link Node}.
 *
 * <p>{@link #start} comes first and once; the rest follow in any order, on one thread, and never
 * from inside a call that the Router made. Views are valid only during the call that passes them.
 */
public interface Router {
  void start();

  /** A local program sent a packet. */
  void onLocalPacket(DataPacket packet);

  /** A data frame came. All but its route is checked; delivery is the Router's to ask for. */
  void onData(Frame frame, DataPacket packet);

  /** Another frame of this protocol came. Nothing after its header is checked. */
  void onControl(Frame frame);

  default void onPositionChanged() {}

  default void onGroupsChanged() {}

  /** The radio reported a unicast as unacknowledged. Many radios never report. */
  default void onLinkFailed(long neighbour) {}

  /** Follows {@link #onLinkFailed} with the lost packet, when it can be had, as it was sent. */
  default void onDataFailed(long neighbour, DataPacket packet) {}

  /** An interface has gained or lost its carrier, or has another MTU or MAC address. */
  default void onInterfaceChanged(int link) {}

  /** Whether a packet for a group with this bit would now leave for some other node. */
  default boolean hasMembers(int groupBit) {
    return true;
  }

  default List<MemberEntry> memberTable() {
    return List.of();
  }

  /** Empty if the protocol measures no links. */
  default List<NeighbourLink> links() {
    return List.of();
  }

  /** How many entries all of the Router's tables hold, for tests and metrics that watch growth. */
  int tableEntries();
}
