package spbm.routing.protocols.classic;

import java.util.List;
import spbm.routing.geo.Position;
import spbm.routing.geo.Square;
import spbm.routing.geographic.Beacons;
import spbm.routing.geographic.Destination;
import spbm.routing.geographic.Destinations;
import spbm.routing.geographic.GeographicForwarder;
import spbm.routing.node.Counter;
import spbm.routing.node.MemberEntry;
import spbm.routing.node.Node;
import spbm.routing.node.Protocol;
import spbm.routing.node.Router;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;

/**
 * Scalable Position-Based Multicast as Transier and others published it in 2004.
 *
 * <p>Type 0 is data, whose route is one byte that counts the link failures on this hop, and then
 * each {@code Destination} up to its end: squares and nodes in range, without tags. Type 1 is a
 * beacon, with nothing after the frame's header. Types 2 and 3 are {@link GroupManagement}'s
 * announce, whose square is that of the header's position, and update.
 */
public final class ClassicRouter implements Router {
  public static final Protocol PROTOCOL =
      new Protocol("spbm-classic", 2, true, ClassicSettings.ALL, ClassicRouter::new);

  private static final int BEACON = 1;

  private final Node node;
  private final Beacons beacons;
  private final GroupManagement membership;
  private final GeographicForwarder forwarder;
  private final Destinations destinations = new Destinations();

  private ClassicRouter(Node node) {
    this.node = node;
    long intervalNanos = node.settings().nanos(ClassicSettings.BEACON_INTERVAL);
    double lifetime = node.settings().get(ClassicSettings.NEIGHBOUR_LIFETIME);
    beacons = new Beacons(node, BEACON, intervalNanos, (long) (lifetime * intervalNanos));
    membership = new GroupManagement(node, beacons);
    forwarder = new GeographicForwarder(node);
    node.counters().register(ClassicCounter.values());
  }

  @Override
  public void start() {
    beacons.start();
    membership.start();
  }

  @Override
  public void onLocalPacket(DataPacket packet) {
    if (node.position() == Position.NONE) {
      node.count(Counter.DROP_NO_POSITION);
      return;
    }
    membership.tables().subdivide(Square.ROOT, packet.groupBit(), destinations.clear());
    if (destinations.size() == 0) {
      node.count(Counter.SUPPRESSED_NO_MEMBERS);
    }
    forwarder.forward(destinations, Position.NONE, packet);
  }

  @Override
  public void onData(Frame frame, DataPacket packet) {
    if (frame.foreignArea()) {
      node.deliver(packet);
      node.count(Counter.DROP_NO_ROUTE);
    } else if (readRoute(packet)) {
      node.deliver(packet);
      refineAndForward(packet, frame.position());
    }
  }

  @Override
  public void onControl(Frame frame) {
    if (frame.foreignArea()) {
      // Its squares are not ours. The node has counted it, and warns the user.
      return;
    }
    switch (frame.type()) {
      case BEACON -> {}
      case GroupManagement.ANNOUNCE -> membership.onAnnounce(frame);
      case GroupManagement.UPDATE -> membership.onUpdate(frame);
      default -> node.count(Counter.DROP_UNKNOWN_TYPE);
    }
  }

  @Override
  public void onPositionChanged() {
    membership.onPositionChanged();
  }

  @Override
  public void onGroupsChanged() {
    membership.announceSoon();
  }

  @Override
  public void onLinkFailed(long neighbour) {
    node.neighbours().remove(neighbour);
  }

  @Override
  public void onDataFailed(long neighbour, DataPacket packet) {
    if (readRoute(packet) && forwarder.reroute(destinations, neighbour)) {
      refineAndForward(packet, Position.NONE);
    }
  }

  @Override
  public List<MemberEntry> memberTable() {
    return membership.tables().rows();
  }

  @Override
  public int tableEntries() {
    return membership.tableEntries();
  }

  private boolean readRoute(DataPacket packet) {
    boolean valid = destinations.read(packet.route(), node.area());
    if (!valid) {
      node.count(Counter.DROP_MALFORMED);
    }
    return valid;
  }

  /** Squares round one node are nested, so the largest stands for them all. */
  private void refineAndForward(DataPacket packet, long cameFrom) {
    int largest = Integer.MAX_VALUE;
    for (int i = destinations.size() - 1; i >= 0; i--) {
      Destination destination = destinations.get(i);
      if (destination.includes(node.id(), node.position())) {
        if (destination.kind() == Destination.Kind.SQUARE) {
          largest = Math.min(largest, destination.square());
        }
        destinations.remove(i);
      }
    }
    if (largest != Integer.MAX_VALUE) {
      int before = destinations.size();
      membership.tables().subdivide(largest, packet.groupBit(), destinations);
      if (destinations.size() == before && !node.groupBits().has(packet.groupBit())) {
        node.count(ClassicCounter.DROP_EMPTY_SQUARE);
      }
    }
    forwarder.forward(destinations, cameFrom, packet);
  }
}
