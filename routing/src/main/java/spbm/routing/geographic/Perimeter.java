package spbm.routing.geographic;

import org.jspecify.annotations.Nullable;
import spbm.routing.geo.Position;
import spbm.routing.node.Neighbour;
import spbm.routing.node.Neighbours;
import spbm.routing.node.Node;
import spbm.routing.wire.NodeId;

/** The right-hand rule on the Gabriel graph of a node's neighbours. */
final class Perimeter {
  private final Node node;

  Perimeter(Node node) {
    this.node = node;
  }

  /**
   * The next hop of a walk, or {@code NodeId.NONE} when it has been all the way round.
   *
   * @param behind where the walk came from; for its first step, the target
   */
  long nextHop(Destination destination, long behind) {
    Walk walk = destination.walk;
    long target = destination.nearestPoint(walk.entry);
    long entryDistance = destination.distanceSquared(walk.entry);
    Neighbour next = counterclockwiseFrom(behind);
    // An edge that ends the walk is worth more than a change of face.
    while (next != null && destination.distanceSquared(next.position()) >= entryDistance) {
      int crossing = crossing(walk.entry, target, next.position());
      if (crossing <= walk.crossing) {
        break;
      }
      walk.enterFace(crossing);
      // The face being walked lies to the right of the edge.
      if (turn(node.position(), next.position(), target) > 0) {
        next = counterclockwiseFrom(next.position());
      }
    }
    return next != null && walk.step(node.id(), next.id()) ? next.id() : NodeId.NONE;
  }

  /** How far along the line the edge to a neighbour cuts it; 0 if it does not. */
  private int crossing(long entry, long target, long neighbour) {
    long here = node.position();
    long entrySide = turn(here, neighbour, entry);
    long targetSide = turn(here, neighbour, target);
    boolean cuts =
        Long.signum(entrySide) * Long.signum(targetSide) < 0
            && Long.signum(turn(entry, target, here)) * Long.signum(turn(entry, target, neighbour))
                < 0;
    return cuts ? (int) (Walk.WHOLE_WAY * entrySide / (entrySide - targetSide)) : 0;
  }

  private @Nullable Neighbour counterclockwiseFrom(long reference) {
    Neighbours neighbours = node.neighbours();
    Neighbour best = null;
    for (int i = 0; i < neighbours.size(); i++) {
      Neighbour each = neighbours.at(i);
      if (each.position() != Position.NONE
          && each.position() != node.position()
          && (best == null || comesBefore(reference, each, best))
          && isGabrielEdge(each.position())) {
        best = each;
      }
    }
    return best;
  }

  /** Of nodes at one spot, the lowest ID stands for all. */
  private boolean comesBefore(long reference, Neighbour a, Neighbour b) {
    int order = sector(reference, a.position()) - sector(reference, b.position());
    if (order != 0) {
      return order < 0;
    }
    long turn = turn(node.position(), a.position(), b.position());
    return turn != 0 ? turn > 0 : a.id() < b.id();
  }

  /** The first half turn, the second, or straight back along the reference, which comes last. */
  private int sector(long reference, long position) {
    long side = turn(node.position(), reference, position);
    if (side != 0) {
      return side > 0 ? 0 : 1;
    }
    return dot(node.position(), reference, position) < 0 ? 1 : 2;
  }

  /** A witness on the circle counts too, or the diagonals of a square grid would cross. */
  private boolean isGabrielEdge(long end) {
    Neighbours neighbours = node.neighbours();
    for (int i = 0; i < neighbours.size(); i++) {
      long witness = neighbours.at(i).position();
      if (witness != Position.NONE
          && witness != end
          && witness != node.position()
          && dot(witness, node.position(), end) <= 0) {
        return false;
      }
    }
    return true;
  }

  /** Positive when b lies to the left of the ray from the apex through a. */
  private static long turn(long apex, long a, long b) {
    return east(apex, a) * north(apex, b) - north(apex, a) * east(apex, b);
  }

  private static long dot(long apex, long a, long b) {
    return east(apex, a) * east(apex, b) + north(apex, a) * north(apex, b);
  }

  private static long east(long from, long to) {
    return Position.x(to) - Position.x(from);
  }

  private static long north(long from, long to) {
    return Position.y(to) - Position.y(from);
  }
}
