package spbm.routing.protocols.amdlm;

import spbm.routing.geo.Position;
import spbm.routing.geo.Square;
import spbm.routing.geographic.Destination;
import spbm.routing.geographic.Destinations;

/**
 * The paper's hash function. A server is named by the square that it stands in for, which is the
 * paper's prefix and position; the group gives the suffix that leads down to one smallest square.
 */
final class ServerHash {
  /** The paper counts quadrants counter-clockwise from the south-west. */
  private static final int[] CHILD_BY_DIGIT = {0, 2, 3, 1};

  private static final int MODE_BITS = 4;

  private final int levels;

  ServerHash(int levels) {
    this.levels = levels;
  }

  static int child(int square, int digit) {
    return Square.child(square, CHILD_BY_DIGIT[digit]);
  }

  static int ancestor(int square, int depth) {
    return square >>> 2 * (Square.depth(square) - depth);
  }

  static int serverOf(Destination destination) {
    return (int) (destination.tag() >>> MODE_BITS);
  }

  static int modeOf(Destination destination) {
    return (int) destination.tag() & (1 << MODE_BITS) - 1;
  }

  int levels() {
    return levels;
  }

  boolean isCell(int square) {
    return Square.depth(square) == levels;
  }

  /** The smallest square whose nodes run a server. */
  int cell(int server, int group) {
    int cell = server;
    for (int step = levels - Square.depth(server) - 1; step >= 0; step--) {
      cell = child(cell, group >>> 2 * step & 3);
    }
    return cell;
  }

  long point(int server, int group) {
    return Square.centre(cell(server, group));
  }

  /** Of the servers of that depth within a region, the one nearest to a position. */
  int nearestServer(int region, int depth, int group, long position) {
    int shift = 2 * (depth - Square.depth(region));
    int best = region << shift;
    for (int i = 1; i < 1 << shift; i++) {
      int server = region << shift | i;
      if (Position.distanceSquared(point(server, group), position)
          < Position.distanceSquared(point(best, group), position)) {
        best = server;
      }
    }
    return best;
  }

  /** Adds a server to a list. The mode tells it what to do with a packet. */
  void address(int server, int group, int mode, Destinations list) {
    list.add().setPoint(point(server, group)).setTag((long) server << MODE_BITS | mode);
  }
}
