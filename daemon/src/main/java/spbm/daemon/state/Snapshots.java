package spbm.daemon.state;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spbm.routing.flows.FlowRate;
import spbm.routing.node.MemberEntry;
import spbm.routing.survey.Sighting;
import spbm.routing.wire.GroupAddress;

/** Copies of the node's state: taken quickly on the packet thread, and formatted on another. */
public final class Snapshots {
  private Snapshots() {}

  /**
   * The node at a glance.
   *
   * @param node {@code NodeId.NONE} while there is no radio
   * @param whyNoPosition what spbm-positiond says, or empty
   */
  public record Status(
      long node,
      long position,
      String whyNoPosition,
      boolean sealed,
      @Nullable String cipher,
      boolean servingLan,
      long uptimeNanos,
      int neighbours,
      int groups,
      List<InterfaceSnapshot> interfaces,
      List<String> warnings) {}

  /** The distance is NaN unless both positions are known. */
  public record Peer(
      long node, long position, double distanceMetres, long ageNanos, boolean foreignArea) {}

  public record Groups(
      List<GroupAddress> bySocket, List<GroupAddress> byRequest, List<GroupAddress> byLan) {
    public List<GroupAddress> all() {
      return Stream.of(bySocket, byRequest, byLan)
          .flatMap(List::stream)
          .distinct()
          .sorted()
          .toList();
    }
  }

  public record Members(List<MemberEntry> rows, Groups own) {}

  public record Survey(long self, List<Sighting> sightings, List<FlowRate> ownFlows) {}

  public record Everything(Status status, List<Peer> peers, Members members) {}
}
