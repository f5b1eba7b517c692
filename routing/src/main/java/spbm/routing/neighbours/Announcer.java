package spbm.routing.neighbours;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import spbm.routing.node.LinkStatus;
import spbm.routing.node.Node;
import spbm.routing.parameters.Parameters;
import spbm.routing.wire.NodeId;

/** Composes what this node's updates say about its links: greetings and the hello. */
public final class Announcer {
  private final Node node;
  private final Adjacencies neighbours;
  private int hubDegree;
  private int hellos;
  private List<Hello.Popular> popular = List.of();
  private long startingUntilNanos;

  public Announcer(Node node, Adjacencies neighbours) {
    this.node = node;
    this.neighbours = neighbours;
  }

  /** Asks the neighbours for their tables, in the updates of the next moment. */
  public void start() {
    startingUntilNanos = node.nowNanos() + Parameters.STARTING_NANOS;
  }

  /** Those that ask go first, so that a crowd of strangers cannot keep them out. */
  public List<Greeting> takeGreetings(int link, boolean full) {
    List<Greeting> greetings = new ArrayList<>();
    for (Adjacency each :
        listed(on -> on.link() == link && (on.mustAsk || (full && on.released)))) {
      int tag = Greeting.tagOf(each.address() & NodeId.BROADCAST);
      greetings.add(new Greeting(tag, Greeting.qualityOf(each.deliveryIn()), each.mustAsk));
      each.mustAsk = false;
    }
    return greetings;
  }

  public Hello hello(int link, boolean full) {
    LinkStatus status = node.linkStatus(link);
    return new Hello(
        node.nowNanos() < startingUntilNanos,
        node.linkMac(link) == node.id() ? NodeId.NONE : node.id(),
        Airtime.broadcastKbit(status),
        node.groupBits(),
        full ? links(link, status) : null);
  }

  /**
   * Whether the neighbours' trees are wrong until they hear a full hello: a link of the tree has
   * gone, or a new one leads where no other does.
   */
  public boolean isOutdated() {
    for (int i = 0; keepsTree() && i < neighbours.size(); i++) {
      Adjacency each = neighbours.at(i);
      if (LinkReport.weight(each.announced) == LinkReport.NO_WEIGHT
          ? neighbours.tree().isOnlyWayTo(each)
          : LinkReport.isInTree(each.announced) && !each.isUp()) {
        return true;
      }
    }
    return false;
  }

  /** Whether hellos keep the tree up: a packet for every node has come, or is likely to. */
  public boolean keepsTree() {
    return !popular.isEmpty() || neighbours.needsTree();
  }

  /** Fixes what the next full hellos say of each link. Call it once before those of all links. */
  public void review() {
    SpanningTree tree = neighbours.tree();
    hubDegree = tree.hubDegree();
    int[] before = new int[neighbours.size()];
    for (int i = 0; i < neighbours.size(); i++) {
      Adjacency each = neighbours.at(i);
      before[i] = each.announced;
      each.announced = tree.rankOf(each, hubDegree);
    }
    neighbours.changed();
    popular = popular(listed(each -> !each.released));
    for (int i = 0; i < neighbours.size(); i++) {
      Adjacency each = neighbours.at(i);
      each.announced = report(each, -1, keepsTree() && tree.hasChosen(each));
      boolean news =
          LinkReport.isInTree(each.announced)
              || LinkReport.isInTree(before[i])
              || LinkReport.weight(before[i]) == LinkReport.NO_WEIGHT
              || !each.isUp()
              || each.mustReport;
      // The others take turns by their tags, so that hellos are of even length.
      each.reported =
          news || !popular.isEmpty() || (each.tag + hellos) % Parameters.REPORT_UPDATES == 0;
      each.mustReport = false;
    }
    hellos++;
  }

  private Hello.Links links(int link, LinkStatus status) {
    List<Adjacency> listed = listed(each -> each.reported && !each.released);
    int[] reports = new int[listed.size()];
    Arrays.setAll(
        reports, i -> report(listed.get(i), link, LinkReport.isInTree(listed.get(i).announced)));
    return new Hello.Links(
        node.epoch(), Math.min(0xffff, status.mtu()), hubDegree, reports, popular);
  }

  private static int report(Adjacency on, int link, boolean inTree) {
    return LinkReport.of(
        on.tag, on.link() == link, inTree, on.deliveryIn(), LinkReport.rank(on.announced));
  }

  /** The groups that at least half of the neighbours have joined. */
  private static List<Hello.Popular> popular(List<Adjacency> listed) {
    List<Hello.Popular> popular = new ArrayList<>();
    BitSet tried = new BitSet();
    // A group that half of them have is among those of any half and one more.
    for (Adjacency first : listed.subList(0, Math.min(listed.size(), listed.size() / 2 + 1))) {
      for (int bit : first.groups.toArray()) {
        if (!tried.get(bit) && popular.size() < Hello.MAX_POPULAR) {
          tried.set(bit);
          int others = (int) listed.stream().filter(each -> !each.groups.has(bit)).count();
          if (2 * others <= listed.size()) {
            popular.add(new Hello.Popular(bit, others));
          }
        }
      }
    }
    return popular;
  }

  /** As many as a message can list. Those to be asked, and then those that work, are kept. */
  private List<Adjacency> listed(Predicate<Adjacency> wanted) {
    List<Adjacency> listed = new ArrayList<>();
    for (int i = 0; i < neighbours.size(); i++) {
      if (wanted.test(neighbours.at(i))) {
        listed.add(neighbours.at(i));
      }
    }
    if (listed.size() > Hello.MAX_REPORTS) {
      listed.sort(Comparator.comparingInt(each -> each.mustAsk ? 0 : each.isUp() ? 1 : 2));
      listed.subList(Hello.MAX_REPORTS, listed.size()).clear();
    }
    return listed;
  }
}
