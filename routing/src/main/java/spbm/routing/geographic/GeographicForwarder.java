package spbm.routing.geographic;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spbm.routing.geo.Position;
import spbm.routing.node.Counter;
import spbm.routing.node.Metric;
import spbm.routing.node.Neighbours;
import spbm.routing.node.Node;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/**
 * Greedy forwarding to many destinations, with GPSR's perimeter mode round voids.
 *
 * <p>A Router reads a route into {@link Destinations}, removes or refines those that it has reached
 * ({@link Destination#includes}), and calls {@link #forward}. Nothing here remembers packets:
 * copies for different destinations may cross one relay, and a walk may pass any node again.
 */
public final class GeographicForwarder {
  /** Ends the retries of a copy in air so crowded that every unicast fails. */
  private static final int MAX_LINK_FAILURES = 16;

  private final Node node;
  private final boolean walks;
  private final Perimeter perimeter;
  private final Writer route = new Writer();
  private final DataCarrier dataCarrier = new DataCarrier();

  public GeographicForwarder(Node node) {
    this(node, true);
  }

  /** Without walks this is plain greedy forwarding, which drops at a void. */
  public GeographicForwarder(Node node, boolean walks) {
    this.node = node;
    this.walks = walks;
    perimeter = new Perimeter(node);
    node.counters().register(ForwardingCounter.values());
  }

  /** {@link #forward(Destinations, long, Carrier)} for a data packet. */
  public void forward(Destinations destinations, long cameFrom, DataPacket packet) {
    dataCarrier.packet = packet;
    forward(destinations, cameFrom, dataCarrier);
  }

  /**
   * Sends one copy to each next hop, or several if its destinations outgrow one route.
   *
   * @param cameFrom the position of the previous hop; none at the source and after a link failure
   */
  public void forward(Destinations destinations, long cameFrom, RoutedMessage carrier) {
    if (cameFrom != Position.NONE) {
      destinations.linkFailures = 0;
    }
    for (int i = 0; i < destinations.size(); i++) {
      Destination destination = destinations.get(i);
      destination.nextHop = nextHop(destination, cameFrom);
      if (destination.nextHop == NodeId.NONE && !carrier.takesOver(destination)) {
        node.count(dropReason());
      }
    }
    for (int i = 0; i < destinations.size(); i++) {
      if (destinations.get(i).nextHop != NodeId.NONE) {
        sendAlong(destinations, i, carrier);
      }
    }
  }

  /**
   * Prepares the destinations of a failed unicast for another {@link #forward}: forgets the
   * neighbour, and drops what cannot go another way. False if nothing is left.
   */
  public boolean reroute(Destinations destinations, long failedNeighbour) {
    return reroute(destinations, failedNeighbour, MAX_LINK_FAILURES);
  }

  /** The same, with another limit on the failures of one hop, below 255. */
  public boolean reroute(Destinations destinations, long failedNeighbour, int maxFailures) {
    node.neighbours().remove(failedNeighbour);
    destinations.linkFailures++;
    for (int i = destinations.size() - 1; i >= 0; i--) {
      if (destinations.linkFailures > maxFailures
          || destinations.get(i).kind() == Destination.Kind.NEIGHBOUR) {
        node.count(Counter.DROP_LINK_FAILURE);
        destinations.remove(i);
      }
    }
    if (destinations.size() == 0) {
      return false;
    }
    node.count(ForwardingCounter.REROUTED);
    return true;
  }

  private long nextHop(Destination destination, long cameFrom) {
    Walk walk = destination.walk;
    long here = node.position();
    if (destination.kind() == Destination.Kind.NEIGHBOUR
        || (destination.kind() == Destination.Kind.NODE
            && node.neighbours().get(destination.node()) != null)) {
      walk.active = false;
      return destination.node();
    } else if (here == Position.NONE) {
      return NodeId.NONE;
    }
    long distance = destination.distanceSquared(here);
    walk.active &= cameFrom != Position.NONE && distance >= destination.distanceSquared(walk.entry);
    // A walk goes on unless the destination itself is in range.
    long greedy = closestNeighbour(destination, walk.active ? 1 : distance);
    if (greedy != NodeId.NONE || !walks) {
      walk.active = false;
      return greedy;
    }
    long behind = cameFrom;
    if (!walk.active) {
      node.count(ForwardingCounter.PERIMETER_WALKS);
      walk.begin(here);
      behind = destination.nearestPoint(here);
    }
    node.count(ForwardingCounter.PERIMETER_HOPS);
    return perimeter.nextHop(destination, behind);
  }

  /** Of several neighbours inside a square, the most central is the least likely to have left. */
  private long closestNeighbour(Destination destination, long closerThan) {
    Neighbours neighbours = node.neighbours();
    long centre = destination.centre();
    long best = NodeId.NONE;
    long bestDistance = closerThan;
    long bestOffCentre = -1;
    for (int i = 0; i < neighbours.size(); i++) {
      long position = neighbours.at(i).position();
      if (position != Position.NONE) {
        long distance = destination.distanceSquared(position);
        long offCentre = Position.distanceSquared(position, centre);
        if (distance < bestDistance || (distance == bestDistance && offCentre < bestOffCentre)) {
          best = neighbours.at(i).id();
          bestDistance = distance;
          bestOffCentre = offCentre;
        }
      }
    }
    return best;
  }

  private Metric dropReason() {
    if (node.position() == Position.NONE) {
      return Counter.DROP_NO_POSITION;
    }
    return node.neighbours().size() == 0 || !walks
        ? Counter.DROP_NO_ROUTE
        : ForwardingCounter.DROP_UNREACHABLE;
  }

  /** Sends the destination at an index with all later ones that share its next hop and fit. */
  private void sendAlong(Destinations destinations, int first, RoutedMessage carrier) {
    long nextHop = destinations.get(first).nextHop;
    route.clear().u8(destinations.linkFailures);
    for (int i = first; i < destinations.size(); i++) {
      Destination destination = destinations.get(i);
      if (destination.nextHop == nextHop) {
        int before = route.length();
        destination.write(route);
        if (route.length() > DataPacket.MAX_ROUTE_BYTES) {
          route.truncate(before);
          break;
        }
        destination.nextHop = NodeId.NONE;
      }
    }
    carrier.send(nextHop, route);
  }

  private final class DataCarrier implements RoutedMessage {
    @Nullable DataPacket packet;

    @Override
    public void send(long nextHop, Writer copyRoute) {
      node.sendData(nextHop, Objects.requireNonNull(packet), copyRoute);
    }
  }
}
