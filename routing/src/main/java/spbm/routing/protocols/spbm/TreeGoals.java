package spbm.routing.protocols.spbm;

import org.jspecify.annotations.Nullable;
import spbm.routing.neighbours.Adjacencies;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.neighbours.RemoteLinks;
import spbm.routing.neighbours.SpanningTree;
import spbm.routing.node.LongMap;
import spbm.routing.node.Node;
import spbm.routing.parameters.Parameters;

/**
 * Makes goals of this node's neighbours in the spanning tree, for a packet that is for every node.
 */
final class TreeGoals {
  private final Node node;
  private final Adjacencies neighbours;
  private final SpanningTree tree;
  private final Planner planner;
  private final LongMap<Goal> goals = new LongMap<>();
  private final LongMap<Adjacency> counted = new LongMap<>();

  TreeGoals(Node node, Adjacencies neighbours, Planner planner) {
    this.node = node;
    this.neighbours = neighbours;
    this.planner = planner;
    tree = neighbours.tree();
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

  /** {@code heard} says that the packet came from that neighbour by broadcast. */
  void plan(@Nullable Adjacency from, boolean heard, int bytes, Plan out) {
    out.covers = true;
    planner.begin(bytes);
    goals.clear();
    for (int n = 0; n < neighbours.size(); n++) {
      Adjacency each = neighbours.at(n);
      if (tree.includes(each) && (from == null || !hasIt(each, from, heard))) {
        Goal goal = goals.get(each.tag());
        if (goal == null) {
          goal = planner.addGoal(0, 0);
          goals.put(each.tag(), goal);
        }
        planner.offer(goal, n, 0, 0, Goal.NO_TARGET);
      }
    }
    planner.solve(out);
    if (from == null && out.size() == 1 && canStandInFor(out.at(0).to, bytes)) {
      out.at(0).byBroadcast = true;
    }
  }

  private static boolean hasIt(Adjacency neighbour, Adjacency from, boolean heard) {
    return neighbour.tag() == from.tag()
        || (heard
            && neighbour.link() == from.link()
            && neighbour.links().isLeafThatHears(from.tag()));
  }

  /** A source whose broadcast reaches all of its hub's leaves spares the hub its own. */
  private boolean canStandInFor(Adjacency hub, int bytes) {
    float unicasts = hub.unicastMicros(bytes);
    int leaves = 0;
    for (int n = 0; n < neighbours.size(); n++) {
      Adjacency each = neighbours.at(n);
      if (each.link() == hub.link()
          && hub.links().hasInTree(each.tag())
          && each.links().isLeafThatHears(neighbours.ownTag())) {
        unicasts += each.unicastMicros(bytes);
        leaves++;
      }
    }
    // Of the hub's links one leads here, and one more would cost it only a unicast.
    return unicasts > hub.broadcastMicros(bytes) && hub.links().treeDegree() - 2 <= leaves;
  }
}
