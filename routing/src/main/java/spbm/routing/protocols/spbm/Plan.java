package spbm.routing.protocols.spbm;

import java.util.ArrayList;
import spbm.routing.membership.Targets;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.neighbours.Airtime;
import spbm.routing.node.Node;

/** Where one packet goes from this node. Reusable. */
final class Plan {
  /** So many targets of one next hop fit a route, whichever kind they are. */
  static final int MAX_TARGETS = 40;

  /** The destinations that no route leads to. */
  final Targets stranded = new Targets();

  /** Whether the packet is to reach every node. */
  boolean covers;

  /** The airtime of this node's own frames. */
  float micros;

  /** The links on which it is broadcast, as bits. */
  int broadcastLinks;

  private final ArrayList<Hop> hops = new ArrayList<>();
  private int size;

  /** One neighbour that gets the packet, and what it is to do with it. */
  static final class Hop {
    final Targets targets = new Targets();
    Adjacency to;
    boolean byBroadcast;

    private Hop(Adjacency to) {
      this.to = to;
    }

    /** Whether others depend on it for the packet. */
    boolean relays() {
      return targets.crowded() ? to.links().treeDegree() != 1 : targets.size() > 0;
    }
  }

  Plan clear() {
    stranded.clear();
    covers = false;
    micros = 0;
    broadcastLinks = 0;
    size = 0;
    return this;
  }

  /** Completes the plan, once it has its hops. */
  void price(Node node, int bytes) {
    for (int i = 0; i < size; i++) {
      broadcastLinks |= at(i).byBroadcast ? 1 << at(i).to.link() : 0;
      micros += at(i).byBroadcast ? 0 : at(i).to.expectedMicros(bytes);
    }
    micros += Airtime.broadcastMicros(node, broadcastLinks, bytes);
  }

  int size() {
    return size;
  }

  Hop at(int index) {
    return hops.get(index);
  }

  /** The hop to a neighbour that has room for one more target. */
  Hop hopTo(Adjacency to, boolean byBroadcast) {
    for (int i = 0; i < size; i++) {
      if (at(i).to == to && at(i).targets.size() < MAX_TARGETS) {
        return at(i);
      }
    }
    if (size == hops.size()) {
      hops.add(new Hop(to));
    }
    Hop hop = hops.get(size++);
    hop.to = to;
    hop.byBroadcast = byBroadcast;
    hop.targets.clear();
    if (covers) {
      hop.targets.setCrowded();
    }
    return hop;
  }
}
