package spbm.routing.protocols.amdlm;

import org.jspecify.annotations.Nullable;
import spbm.routing.geo.Square;
import spbm.routing.geographic.Destinations;

/**
 * MDLM. The area is cut into 4^m regions with one server each, wherever the members are. A server
 * knows the smallest squares with members in its own region, and ever larger squares further away.
 * A packet's mode is the depth of the square, round the server, that it is meant for.
 */
final class FixedHierarchy implements Hierarchy {
  private final ServerHash placement;
  private final int depth;

  FixedHierarchy(ServerHash placement, int density) {
    this.placement = placement;
    depth = Math.min(density, placement.levels());
  }

  @Override
  public boolean isServer(int square) {
    return Square.isValid(square, depth) && Square.depth(square) == depth;
  }

  @Override
  public int linkFor(int server, int region) {
    if (Square.encloses(server, region)) {
      return placement.isCell(region) ? region : 0;
    }
    int link = region;
    while (link != Square.ROOT && !Square.encloses(Square.parent(link), server)) {
      link = Square.parent(link);
    }
    return Square.encloses(link, server) ? 0 : link;
  }

  @Override
  public void firstServers(int cell, int group, Destinations list) {
    enter(cell, group, list);
  }

  @Override
  public int summarises(int server, int link) {
    return Square.encloses(server, link) ? server : 0;
  }

  /** A change matters only within the smallest square that holds other members too. */
  @Override
  public void nextServers(Server server, boolean changed, Destinations list) {
    int reach = changed ? Square.parent(server.square) : Square.ROOT;
    while (reach != Square.ROOT && !server.hasMembersIn(reach, server.square)) {
      reach = Square.parent(reach);
    }
    int shift = 2 * (depth - Square.depth(reach));
    for (int i = 0; i < 1 << shift; i++) {
      int other = reach << shift | i;
      if (other != server.square) {
        placement.address(other, server.group, 0, list);
      }
    }
  }

  @Override
  public void enter(int cell, int group, Destinations list) {
    placement.address(ServerHash.ancestor(cell, depth), group, 0, list);
  }

  @Override
  public void serve(int square, int group, int mode, @Nullable Server server, Destinations list) {
    for (int i = 0; server != null && i < server.size(); i++) {
      int region = server.regionAt(i);
      if (!server.hasMembersAt(i)) {
        continue;
      }
      if (Square.encloses(square, region)) {
        list.add().setSquare(region);
      } else if (Square.depth(region) > mode) {
        int next = placement.nearestServer(region, depth, group, placement.point(square, group));
        placement.address(next, group, Square.depth(region), list);
      }
    }
  }
}
