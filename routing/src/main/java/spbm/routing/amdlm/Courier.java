package spbm.routing.amdlm;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spbm.routing.forwarding.Carrier;
import spbm.routing.forwarding.Destination;
import spbm.routing.forwarding.Destinations;
import spbm.routing.forwarding.GeographicForwarder;
import spbm.routing.geo.Position;
import spbm.routing.node.Neighbours;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.wire.Writer;

/**
 * Carries messages to servers. A server runs on the node nearest to the centre of its square, which
 * for an empty square is a node outside it.
 */
final class Courier {
  private static final int MAX_STAND_INS = 8192;

  private final Node node;
  private final GeographicForwarder forwarder;

  /** By point: when a walk round it last found no nearer node. It saves walking each time. */
  private final SoftTable<SoftTable.Entry> standIns;

  private final Destinations takenOver = new Destinations();
  private final Carrier carrier = new TakingCarrier();
  private final Destination reached = new Destination();
  private final long standInNanos;
  private @Nullable Errand errand;

  /** One message on its way. */
  interface Errand {
    boolean endsHere(Destination destination);

    /** Acts on a destination that was reached, and may add others to the list. */
    void arrive(Destination destination, Destinations list);

    void send(long nextHop, Writer route);
  }

  Courier(Node node) {
    this.node = node;
    forwarder = new GeographicForwarder(node);
    standIns = new SoftTable<>(MAX_STAND_INS, node.counters());
    standInNanos = node.settings().nanos(LocationSettings.REFRESH_INTERVAL) * 5 / 2;
  }

  /** Uses the list up. */
  void carry(Destinations list, long cameFrom, Errand newErrand) {
    errand = newErrand;
    while (list.size() > 0) {
      for (int i = 0; i < list.size(); ) {
        if (newErrand.endsHere(list.get(i))) {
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

  private final class TakingCarrier implements Carrier {
    @Override
    public void send(long nextHop, Writer route) {
      Objects.requireNonNull(errand).send(nextHop, route);
    }

    @Override
    public boolean takesOver(Destination destination) {
      long point = destination.point();
      if (destination.kind() != Destination.Kind.POINT
          || !isNearestAround(point)
          || !standIns.add(point, new SoftTable.Entry(), node.nowNanos())) {
        return false;
      }
      node.count(LocationCounter.LOCATION_STAND_INS);
      takenOver.add().setPoint(point).setTag(destination.tag());
      return true;
    }
  }
}
