package spbm.routing.protocols.amdlm;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spbm.routing.geo.Position;
import spbm.routing.geographic.Destination;
import spbm.routing.geographic.Destinations;
import spbm.routing.geographic.GeographicForwarder;
import spbm.routing.geographic.RoutedMessage;
import spbm.routing.node.Neighbours;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.wire.Writer;

/**
 * Carries messages to servers. A server runs on the node nearest to the centre of its square, which
 * for an empty square is a node outside it.
 */
final class ServerMessenger {
  private static final int MAX_STAND_INS = 8192;

  /** In a tag: the point is where a walk began, and not the server's own. */
  private static final long RETURNING = 1L << 39;

  private final Node node;
  private final ServerHash placement;
  private final GeographicForwarder forwarder;

  /** By point: when a walk round it last found no nearer node. It saves walking each time. */
  private final SoftTable<SoftTable.Entry> standIns;

  private final Destinations takenOver = new Destinations();
  private final RoutedMessage carrier = new TakingCarrier();
  private final Destination reached = new Destination();
  private final long standInNanos;
  private @Nullable Errand errand;

  /** One message on its way. */
  interface Errand {
    int group();

    boolean endsHere(Destination destination);

    /** Acts on a destination that was reached, and may add others to the list. */
    void arrive(Destination destination, Destinations list);

    void send(long nextHop, Writer route);
  }

  ServerMessenger(Node node, ServerHash placement) {
    this.node = node;
    this.placement = placement;
    forwarder = new GeographicForwarder(node);
    standIns = new SoftTable<>(MAX_STAND_INS, node.counters());
    standInNanos = node.settings().nanos(LocationSettings.REFRESH_INTERVAL) * 5 / 2;
  }

  /** Uses the list up. */
  void carry(Destinations list, long cameFrom, Errand newErrand) {
    errand = newErrand;
    while (list.size() > 0) {
      for (int i = 0; i < list.size(); ) {
        if (endsHere(list.get(i), newErrand)) {
          reached.copyFrom(list.get(i));
          list.remove(i);
          newErrand.arrive(reached, list);
        } else {
          i++;
        }
      }
      takenOver.clear();
      forwarder.forward(list, cameFrom, carrier);
      list.clear();
      for (int i = 0; i < takenOver.size(); i++) {
        list.add().copyFrom(takenOver.get(i));
      }
    }
  }

  boolean reroute(Destinations list, long failedNeighbour) {
    return forwarder.reroute(list, failedNeighbour);
  }

  /** Within half the range of a point, any nearer node would be a neighbour. */
  boolean isHomeOf(long point) {
    return isHomeOf(point, Long.MIN_VALUE);
  }

  /** Whether this node is the home of a point, and will be after {@link #expire}. */
  boolean staysHomeOf(long point) {
    return isHomeOf(point, node.nowNanos() - standInNanos);
  }

  private boolean endsHere(Destination destination, Errand current) {
    if (isReturning(destination) && isNearestAround(destination.point())) {
      long tag = destination.tag() & ~RETURNING;
      long point = placement.point(ServerHash.serverOf(destination), current.group());
      destination.setPoint(point).setTag(tag);
      standIn(point);
    }
    return !isReturning(destination) && current.endsHere(destination);
  }

  private static boolean isReturning(Destination destination) {
    return destination.kind() == Destination.Kind.POINT && (destination.tag() & RETURNING) != 0;
  }

  private boolean standIn(long point) {
    if (!isNearestAround(point) || !standIns.add(point, new SoftTable.Entry(), node.nowNanos())) {
      return false;
    }
    node.count(LocationCounter.LOCATION_STAND_INS);
    return true;
  }

  private boolean isHomeOf(long point, long trustedSinceNanos) {
    if (!isNearestAround(point)) {
      return false;
    }
    SoftTable.Entry walk = standIns.get(point);
    return node.area().distanceMetres(node.position(), point) <= node.area().rangeMetres() / 2
        || (walk != null && walk.heardNanos() >= trustedSinceNanos);
  }

  private boolean isNearestAround(long point) {
    if (node.position() == Position.NONE) {
      return false;
    }
    long distance = Position.distanceSquared(node.position(), point);
    Neighbours neighbours = node.neighbours();
    for (int i = 0; i < neighbours.size(); i++) {
      long position = neighbours.at(i).position();
      if (position != Position.NONE && Position.distanceSquared(position, point) < distance) {
        return false;
      }
    }
    return true;
  }

  void expire() {
    standIns.expire(node.nowNanos() - standInNanos);
  }

  int tableEntries() {
    return standIns.size();
  }

  private final class TakingCarrier implements RoutedMessage {
    @Override
    public void send(long nextHop, Writer route) {
      Objects.requireNonNull(errand).send(nextHop, route);
    }

    @Override
    public boolean takesOver(Destination destination) {
      if (destination.kind() != Destination.Kind.POINT || isReturning(destination)) {
        return false;
      } else if (standIn(destination.point())) {
        takenOver.add().setPoint(destination.point()).setTag(destination.tag());
      } else if (destination.walkEntry() != Position.NONE
          && !isNearestAround(destination.point())) {
        // Stale positions can trap a walk far from its start, which is still the best known.
        takenOver.add().setPoint(destination.walkEntry()).setTag(destination.tag() | RETURNING);
      } else {
        return false;
      }
      return true;
    }
  }
}
