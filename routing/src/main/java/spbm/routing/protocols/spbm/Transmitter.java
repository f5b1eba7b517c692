package spbm.routing.protocols.spbm;

import spbm.routing.membership.Targets;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.neighbours.Airtime;
import spbm.routing.node.Node;
import spbm.routing.parameters.Parameters;
import spbm.routing.protocols.spbm.released.ReleasedNeighbours;
import spbm.routing.repair.Acknowledgements;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.Writer;

/**
 * Turns plans into frames, and asks the next hops to acknowledge where silence would hide a loss.
 */
final class Transmitter {
  private final Node node;
  private final Acknowledgements acks;
  private final ReleasedNeighbours released;
  private final int[] broadcastCounters;
  private final Writer route = new Writer();
  private final Targets none = new Targets();

  Transmitter(Node node, Acknowledgements acks, ReleasedNeighbours released) {
    this.node = node;
    this.acks = acks;
    this.released = released;
    broadcastCounters = new int[node.linkCount()];
  }

  /**
   * Sends a packet to the hops of a plan, and gives the links on which it is broadcast, as bits.
   */
  int send(DataPacket packet, Plan plan, boolean lone, int offer) {
    int links = plan.broadcastLinks;
    for (int link = 0; links >> link != 0; link++) {
      if ((links >> link & 1) != 0) {
        broadcast(packet, plan, link, lone, offer);
      }
    }
    for (int i = 0; i < plan.size(); i++) {
      Plan.Hop hop = plan.at(i);
      if (!hop.byBroadcast) {
        unicast(packet, hop.to, hop.targets, offer, needsCheck(hop, lone), lone);
      }
    }
    return links;
  }

  void unicast(
      DataPacket packet, Adjacency to, Targets targets, int offer, boolean checked, boolean lone) {
    boolean sent =
        to.isReleased()
            ? released.send(packet, to, targets, checked)
            : node.sendShortData(
                to.address(),
                packet,
                Route.addBranch(
                    Route.beginUnicast(route, targets.crowded(), offer, false), targets, checked));
    if (sent && checked) {
      acks.await(packet, to, targets, false, lone);
    }
  }

  /** Sends a packet again to a hop that has not shown that it has it. */
  void repeat(DataPacket packet, Adjacency to, Targets targets, int offer, boolean lone) {
    boolean trusted =
        node.linkStatus(to.link()).reportsFailures()
            && to.countFrameSent() < Parameters.TRUSTED_FRAMES;
    unicast(packet, to, targets, offer, !trusted && acks.hasRoom(), lone || targets.crowded());
  }

  /**
   * Sends a packet to a neighbour that missed it, and that knows what to do with it. A hurried one
   * goes by broadcast where that is cheaper: a radio's retries would make the packets behind it
   * late.
   */
  void resend(DataPacket packet, Adjacency to, int offer, boolean hurried) {
    int bytes = packet.ip().length();
    if (hurried && to.unicastMicros(bytes) > Airtime.broadcastMicros(node, 1 << to.link(), bytes)) {
      Route.beginBroadcast(route, false, offer, true);
      broadcastNow(packet, to.link(), route);
    } else {
      Route.addBranch(Route.beginUnicast(route, false, offer, true), none, false);
      node.sendShortData(to.address(), packet, route);
    }
  }

  private void broadcast(DataPacket packet, Plan plan, int link, boolean lone, int offer) {
    Route.beginBroadcast(route, plan.covers, offer, false);
    for (int i = 0; i < plan.size(); i++) {
      Plan.Hop hop = plan.at(i);
      if (hop.byBroadcast && hop.to.link() == link && hop.relays()) {
        if (!Route.hasRoom(route, hop.targets)) {
          broadcastNow(packet, link, route);
          Route.beginBroadcast(route, plan.covers, offer, false);
        }
        boolean checked = needsCheck(hop, lone);
        Route.addHop(route, hop.to.tag(), hop.targets, checked);
        if (checked) {
          acks.await(packet, hop.to, hop.targets, true, lone);
        }
      }
    }
    broadcastNow(packet, link, route);
  }

  private void broadcastNow(DataPacket packet, int link, Writer finished) {
    Route.setCounter(finished, ++broadcastCounters[link]);
    node.sendShortData(LinkAddress.broadcast(link), packet, finished);
  }

  /**
   * A relay must not miss a lone broadcast. Otherwise gaps and the radio's own retries cover the
   * loss of a frame, and all that is left to learn is that a silent hop is gone.
   */
  private boolean needsCheck(Plan.Hop hop, boolean lone) {
    boolean relays = hop.relays();
    if (hop.byBroadcast && lone && !hop.targets.crowded()) {
      return acks.hasRoom();
    }
    boolean trusted = !hop.byBroadcast && node.linkStatus(hop.to.link()).reportsFailures();
    return (hop.to.countFrameSent() >= Parameters.TRUSTED_FRAMES || (relays && !trusted))
        && node.nowNanos() - hop.to.heardNanos()
            >= (!hop.targets.crowded()
                ? Parameters.CHECK_NANOS
                : lone ? Parameters.TREE_LONE_CHECK_NANOS : Parameters.TREE_CHECK_NANOS)
        && acks.hasRoom()
        && (lone || !acks.isWaitingFor(hop.to));
  }
}
