package spbm.routing.protocols.amdlm;

import org.jspecify.annotations.Nullable;
import spbm.routing.geo.Square;
import spbm.routing.geographic.Destinations;

/**
 * AMDLM. Every region that holds a member has four servers, one in each quarter, and each of them
 * knows which quarters hold members. A packet climbs through the source's own servers, and turns
 * down into each other quarter with members on its way.
 */
final class AdaptiveHierarchy implements Hierarchy {
  private static final int DOWN = 0;
  private static final int UP = 1;

  private final ServerHash placement;

  AdaptiveHierarchy(ServerHash placement) {
    this.placement = placement;
  }

  @Override
  public boolean isServer(int square) {
    return square != Square.ROOT && Square.isValid(square, placement.levels());
  }

  @Override
  public int linkFor(int server, int region) {
    return Square.parent(region) == Square.parent(server) ? region : 0;
  }

  @Override
  public void firstServers(int cell, int group, Destinations list) {
    for (int i = 0; i < 4; i++) {
      placement.address(Square.child(Square.parent(cell), i), group, 0, list);
    }
  }

  @Override
  public int summarises(int server, int link) {
    return Square.depth(server) > 1 ? Square.parent(server) : 0;
  }

  /** Each of the four servers above hears from the nearest of the four here. */
  @Override
  public void nextServers(Server server, boolean changed, Destinations list) {
    int region = Square.parent(server.square);
    for (int i = 0; i < 4; i++) {
      int above = Square.child(Square.parent(region), i);
      if (nearestIn(region, server.group, above) == server.square) {
        placement.address(above, server.group, 0, list);
      }
    }
  }

  @Override
  public void enter(int cell, int group, Destinations list) {
    list.add().setSquare(cell);
    placement.address(cell, group, UP, list);
  }

  @Override
  public void serve(int square, int group, int mode, @Nullable Server server, Destinations list) {
    for (int i = 0; server != null && i < server.size(); i++) {
      int quarter = server.regionAt(i);
      if (!server.hasMembersAt(i) || (mode == UP && quarter == square)) {
        continue;
      }
      if (placement.isCell(quarter)) {
        list.add().setSquare(quarter);
      } else {
        placement.address(nearestIn(quarter, group, square), group, DOWN, list);
      }
    }
    if (mode == UP && Square.depth(square) > 1) {
      placement.address(Square.parent(square), group, UP, list);
    }
  }

  private int nearestIn(int region, int group, int otherServer) {
    return placement.nearestServer(
        region, Square.depth(region) + 1, group, placement.point(otherServer, group));
  }
}
