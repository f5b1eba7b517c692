package spbm.daemon.control;

import java.util.List;
import java.util.stream.Stream;
import spbm.routing.node.MemberEntry;
import spbm.routing.wire.GroupAddress;

/** Copies of the node's state: taken quickly on the packet thread, and formatted on another. */
final class Snapshots {
  private Snapshots() {}

  /** The node is {@code NodeId.NONE} while there is no radio. */
  record Status(
      long node,
      long position,
      boolean sealed,
      long uptimeNanos,
      int neighbours,
      int groups,
      List<String> warnings) {}

  /** The distance is NaN unless both positions are known. */
  record Peer(
      long node, long position, double distanceMetres, long ageNanos, boolean foreignArea) {}

  record Groups(List<GroupAddress> bySocket, List<GroupAddress> byRequest) {
    List<GroupAddress> all() {
      return Stream.concat(bySocket.stream(), byRequest.stream()).distinct().sorted().toList();
    }
  }

  record Members(List<MemberEntry> rows, Groups own) {}

  record Everything(Status status, List<Peer> peers, Members members) {}
}
