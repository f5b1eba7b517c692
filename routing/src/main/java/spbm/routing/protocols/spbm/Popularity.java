package spbm.routing.protocols.spbm;

import spbm.routing.neighbours.Adjacencies;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.neighbours.RemoteLinks;
import spbm.routing.node.LongMap;
import spbm.routing.node.Node;
import spbm.routing.parameters.Parameters;

/** Tells from the neighbours' hellos whether most of the mesh listens to a group. */
final class Popularity {
  private final Node node;
  private final Adjacencies neighbours;
  private final LongMap<Adjacency> counted = new LongMap<>();

  Popularity(Node node, Adjacencies neighbours) {
    this.node = node;
    this.neighbours = neighbours;
  }

  /**
   * Whether so many of the nodes at one hop listen, and so many of those at two, that the rest of
   * the mesh presumably does too.
   */
  boolean isPopular(int groupBit) {
    counted.clear();
    int listeners = 0;
    for (int n = 0; n < neighbours.size(); n++) {
      Adjacency each = neighbours.at(n);
      if (each.isUp() && counted.get(each.tag()) == null) {
        if (each.isReleased()) {
          return false;
        }
        counted.put(each.tag(), each);
        listeners += each.groups().has(groupBit) ? 1 : 0;
      }
    }
    int near = counted.size();
    if (listeners < 1 || listeners < Parameters.POPULAR_SHARE * near) {
      return false;
    }
    int further = 0;
    int furtherListeners = 0;
    for (int n = 0; n < near; n++) {
      RemoteLinks links = counted.valueAt(n).links();
      int unknown = 0;
      int others = links.nonListeners(groupBit);
      for (int i = 0; i < links.size(); i++) {
        Adjacency common = counted.get(links.tagAt(i));
        if (common != null || links.tagAt(i) == neighbours.ownTag()) {
          others -= (common == null ? node.groupBits() : common.groups()).has(groupBit) ? 0 : 1;
        } else {
          unknown++;
        }
      }
      further += unknown;
      furtherListeners += Math.max(0, unknown - Math.max(0, others));
    }
    return listeners + furtherListeners >= Parameters.FEWEST_POPULAR
        && furtherListeners >= Parameters.POPULAR_SHARE * further;
  }
}
