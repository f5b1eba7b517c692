package spbm.routing.protocols.maodv;

import spbm.routing.node.Neighbour;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.protocols.maodv.Discovery.Offer;
import spbm.routing.protocols.maodv.Messages.Action;
import spbm.routing.protocols.maodv.Messages.Activation;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;

/** The next hop towards each tree, for the packets of senders that are not on it. */
final class SenderRoutes {
  private final Node node;
  private final SoftTable<Route> routes;
  private final Timers.Timer expiry;
  private final long lifetimeNanos;
  private final long helloLifeNanos;

  private static final class Route extends SoftTable.Entry {
    long nextHop;
  }

  SenderRoutes(Node node) {
    this.node = node;
    routes = new SoftTable<>(GroupAddress.BITS, node.counters());
    expiry = node.timers().create(this::expire);
    lifetimeNanos = node.settings().nanos(MaodvSettings.ROUTE_LIFETIME);
    helloLifeNanos = MaodvSettings.helloLifeNanos(node.settings());
  }

  /** Takes an offer, and tells the next hop to take its own. */
  void activate(Offer offer) {
    Route route = new Route();
    route.nextHop = offer.neighbour();
    int group = offer.request().group();
    routes.add(group, route, node.nowNanos());
    expiry.setWithin(lifetimeNanos);
    node.count(MaodvCounter.MAODV_ACTIVATIONS);
    new Activation(Action.ROUTE, group, offer.request().id().origin()).send(node, route.nextHop);
  }

  /** The next hop, if its hellos are still heard; else {@code NodeId.NONE}. */
  long use(int group) {
    Route route = routes.get(group);
    Neighbour neighbour = route == null ? null : node.neighbours().get(route.nextHop);
    long now = node.nowNanos();
    if (route == null || neighbour == null || now - neighbour.heardNanos() > helloLifeNanos) {
      routes.remove(group);
      return NodeId.NONE;
    }
    route.refresh(now);
    return route.nextHop;
  }

  void forget(int group) {
    routes.remove(group);
  }

  void onLinkFailed(long neighbour) {
    routes.removeIf(route -> route.nextHop == neighbour);
  }

  int tableEntries() {
    return routes.size();
  }

  private void expire() {
    routes.expire(node.nowNanos() - lifetimeNanos);
    if (routes.size() > 0) {
      expiry.setIn(lifetimeNanos);
    }
  }
}
