package spbm.routing.neighbours;

import java.util.ArrayList;
import java.util.Arrays;
import spbm.routing.node.LongMap;
import spbm.routing.parameters.Parameters;

/**
 * This node's links in a tree that spans the mesh, for packets that are to reach every node.
 *
 * <p>Each node takes the minimum spanning tree of the links that hellos show it, which reach two
 * hops. A link is left out only if a cycle of lighter ones goes round it, so the nodes' choices
 * together hold the whole mesh's tree, and a few more links where a cycle is too long to be seen.
 *
 * <p>Weights make that tree cheap. Links that one broadcast can serve come first, hub by hub, from
 * the hub with the most such links down. The others follow by the airtime of a unicast.
 */
public final class SpanningTree {
  /** Weights up to this are those of hubs. */
  private static final int HUB_WEIGHTS = 31;

  private static final int TAG_BITS = 20;
  private static final int TAG_MASK = (1 << TAG_BITS) - 1;

  private final Adjacencies neighbours;
  private final LongMap<Adjacency> byTag = new LongMap<>();
  private final LongMap<Component> components = new LongMap<>();
  private final ArrayList<Component> pool = new ArrayList<>();
  private long[] edges = new long[16];
  private int edgeCount;
  private int version = -1;
  private int suitableLinks;
  private int mostTreeLinks;

  private static final class Component {
    Component parent = this;
    boolean chosen;
  }

  public SpanningTree(Adjacencies neighbours) {
    this.neighbours = neighbours;
  }

  /** Whether either end has the link in its tree. */
  public boolean includes(Adjacency neighbour) {
    return hasChosen(neighbour)
        || (isCandidate(neighbour) && LinkReport.isInTree(neighbour.reportOnUs));
  }

  /** Whether this node has several neighbours in the tree, and so passes packets on. */
  public boolean isInner() {
    int first = -1;
    for (int i = 0; i < neighbours.size(); i++) {
      Adjacency each = neighbours.at(i);
      if (each.tag != first && includes(each)) {
        if (first >= 0) {
          return true;
        }
        first = each.tag;
      }
    }
    return false;
  }

  /** Whether a link that has not been announced yet leads where no other does. */
  boolean isOnlyWayTo(Adjacency neighbour) {
    // A neighbour in common settles it, and spares building the tree for every hello.
    for (int i = 0; isCandidate(neighbour) && i < neighbours.size(); i++) {
      Adjacency each = neighbours.at(i);
      if (isCandidate(each)
          && LinkReport.weight(each.announced) != LinkReport.NO_WEIGHT
          && LinkReport.weight(each.links.reportOn(neighbour.tag)) != LinkReport.NO_WEIGHT) {
        return false;
      }
    }
    return isCandidate(neighbour) && hasChosen(neighbour);
  }

  /** Whether this node's own view has it there. */
  boolean hasChosen(Adjacency neighbour) {
    if (version != neighbours.version()) {
      version = neighbours.version();
      build();
    }
    Component other = components.get(neighbour.tag);
    return isCandidate(neighbour) && other != null && other.chosen;
  }

  /** How many links of this node one broadcast can serve for less than unicasts. */
  int hubDegree() {
    int degree = 0;
    int inTree = 0;
    for (int i = 0; i < neighbours.size(); i++) {
      degree += isCandidate(neighbours.at(i)) && suitsBroadcast(neighbours.at(i)) ? 1 : 0;
      inTree += LinkReport.isInTree(neighbours.at(i).announced) ? 1 : 0;
    }
    // While the links stay as they are this only rises, so the tree comes to rest.
    mostTreeLinks = degree == suitableLinks ? Math.max(mostTreeLinks, inTree) : inTree;
    suitableLinks = degree;
    degree += Parameters.HUB_FEEDBACK * Math.max(0, mostTreeLinks - 2);
    return Math.min(HUB_WEIGHTS, degree);
  }

  /**
   * The rank to announce for a link. The end with the lower tag sets it, and the other repeats it.
   */
  int rankOf(Adjacency neighbour, int ownDegree) {
    if (!isCandidate(neighbour)) {
      return LinkReport.NO_WEIGHT;
    }
    int theirs = neighbour.reportOnUs;
    if (neighbour.tag < neighbours.ownTag() && LinkReport.weight(theirs) != LinkReport.NO_WEIGHT) {
      return LinkReport.rank(theirs) ^ LinkReport.HUB;
    }
    int bytes = Parameters.TREE_BYTES;
    int degree = Math.max(1, Math.max(ownDegree, neighbour.links.hubDegree()));
    float unicast = neighbour.unicastMicros(bytes);
    float share = neighbour.broadcastMicros(bytes) / degree;
    if (suitsBroadcast(neighbour) && share + neighbour.missMicros(bytes) < unicast) {
      return HUB_WEIGHTS + 1 - degree
          | (ownDegree >= neighbour.links.hubDegree() ? LinkReport.HUB : 0);
    }
    // Three steps for each doubling, from a cable's 20 microseconds up.
    int steps = (int) (3 * Math.log(Math.max(1, unicast / 20)) / Math.log(2));
    return Math.min(LinkReport.MAX_WEIGHT - 1, HUB_WEIGHTS + 1 + steps) | LinkReport.HUB;
  }

  private static boolean suitsBroadcast(Adjacency neighbour) {
    boolean was = LinkReport.weight(neighbour.announced) <= HUB_WEIGHTS;
    return Math.min(neighbour.deliveryIn(), neighbour.deliveryOut())
        >= Parameters.HUB_DELIVERY - (was ? Parameters.HUB_HYSTERESIS : 0);
  }

  private static boolean isCandidate(Adjacency neighbour) {
    return neighbour.isUp() && !neighbour.released;
  }

  /** Kruskal's algorithm. */
  private void build() {
    collectEdges();
    Arrays.sort(edges, 0, edgeCount);
    components.clear();
    int own = neighbours.ownTag();
    for (int i = 0; i < edgeCount; i++) {
      int a = (int) (edges[i] >>> TAG_BITS) & TAG_MASK;
      int b = (int) edges[i] & TAG_MASK;
      Component first = root(a);
      Component second = root(b);
      if (first != second) {
        second.parent = first;
        if (a == own || b == own) {
          component(a == own ? b : a).chosen = true;
        }
      }
    }
  }

  /** Takes each link as its lower end announced it, so that all nodes see the same weights. */
  private void collectEdges() {
    int own = neighbours.ownTag();
    edgeCount = 0;
    byTag.clear();
    for (int i = 0; i < neighbours.size(); i++) {
      if (isCandidate(neighbours.at(i))) {
        byTag.put(neighbours.at(i).tag, neighbours.at(i));
      }
    }
    for (int i = 0; i < neighbours.size(); i++) {
      Adjacency each = neighbours.at(i);
      int theirs = each.reportOnUs;
      if (!isCandidate(each)) {
        continue;
      } else if (each.tag < own && LinkReport.weight(theirs) != LinkReport.NO_WEIGHT) {
        addEdge(each.tag, own, theirs);
      } else {
        boolean known = LinkReport.weight(each.announced) != LinkReport.NO_WEIGHT;
        addEdge(own, each.tag, known ? each.announced : LinkReport.MAX_WEIGHT);
      }
      for (int report : each.links.reports()) {
        Adjacency other = byTag.get(LinkReport.tag(report));
        int back = other == null ? 0 : other.links.reportOn(each.tag);
        boolean known =
            other == null
                || back == 0
                || (each.tag < other.tag && LinkReport.weight(back) != LinkReport.NO_WEIGHT);
        if (LinkReport.tag(report) != own
            && LinkReport.weight(report) != LinkReport.NO_WEIGHT
            && known) {
          addEdge(each.tag, LinkReport.tag(report), report);
        }
      }
    }
  }

  private void addEdge(int reporter, int other, int report) {
    boolean hub = (report & LinkReport.HUB) != 0;
    if (edgeCount == edges.length) {
      edges = Arrays.copyOf(edges, 2 * edgeCount);
    }
    edges[edgeCount++] =
        ((long) LinkReport.weight(report) << TAG_BITS | (hub ? reporter : other)) << TAG_BITS
            | (hub ? other : reporter);
  }

  private Component root(int tag) {
    Component at = component(tag);
    while (at.parent != at) {
      at.parent = at.parent.parent;
      at = at.parent;
    }
    return at;
  }

  private Component component(int tag) {
    Component component = components.get(tag);
    if (component == null) {
      if (pool.size() == components.size()) {
        pool.add(new Component());
      }
      component = pool.get(components.size());
      component.parent = component;
      component.chosen = false;
      components.put(tag, component);
    }
    return component;
  }
}
