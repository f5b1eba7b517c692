package spbm.routing.neighbours;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.LinkStatus;
import spbm.routing.node.LinkType;
import spbm.routing.node.NeighbourLink;
import spbm.routing.node.Neighbours;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.parameters.Pace;
import spbm.routing.parameters.Parameters;
import spbm.routing.wire.Frame;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.NodeId;

/** The neighbours that send updates: which links work both ways, and what each costs. */
public final class Adjacencies {
  private final Node node;
  private final Pace pace;
  private final boolean measured;
  private final SoftTable<Adjacency> table;
  private final int ownTag;
  private final SpanningTree tree = new SpanningTree(this);
  private final Sensitivity[] sensitivities;
  private int version;
  private long coveredUntilNanos;

  /** Unless they are measured, all links count as working both ways, at a cost of 1. */
  public Adjacencies(Node node, Pace pace, boolean measured) {
    this.node = node;
    this.pace = pace;
    this.measured = measured;
    table = new SoftTable<>(Neighbours.LIMIT, node.counters());
    ownTag = LinkReport.tagOf(node.id());
    sensitivities = new Sensitivity[node.linkCount()];
    Arrays.setAll(sensitivities, link -> new Sensitivity());
  }

  public int ownTag() {
    return ownTag;
  }

  /** Notes a packet that is for every node. */
  public void onCover() {
    coveredUntilNanos = node.nowNanos() + pace.nanos(Parameters.TREE_IDLE_INTERVALS);
  }

  /** Among few neighbours the tree costs little, and joins use it too. */
  boolean needsTree() {
    return size() <= Parameters.FEW_NEIGHBOURS || node.nowNanos() < coveredUntilNanos;
  }

  public SpanningTree tree() {
    return tree;
  }

  /** Changes whenever a link, or what is known of the neighbours' links, does. */
  public int version() {
    return version;
  }

  void changed() {
    version++;
  }

  public @Nullable Adjacency get(long address) {
    return table.get(address);
  }

  public int size() {
    return table.size();
  }

  public Adjacency at(int index) {
    return table.valueAt(index);
  }

  /** Notes any frame as a sign of life. */
  public void heard(Adjacency sender, Frame frame) {
    sender.onHeard(node.nowNanos());
    if (!frame.isBare()) {
      sender.motion.heard(node.nowNanos(), frame.position(), node.position());
    }
  }

  /** The sender of an update, or null if there is no room for it. */
  public @Nullable Adjacency heardUpdate(Frame frame, boolean full, int counter) {
    long address = frame.sender();
    int link = LinkAddress.link(address);
    Adjacency sender = table.get(address);
    if (sender == null) {
      sender = new Adjacency(address, node.linkStatus(link), sensitivities[link], pace);
      if (!table.add(address, sender, node.nowNanos())) {
        return null;
      }
      sender.motion.heard(node.nowNanos(), frame.position(), node.position());
    } else {
      heard(sender, frame);
    }
    if (full) {
      sender.onFullUpdate(node.linkStatus(link), counter, node.nowNanos());
    }
    if (!measured) {
      sender.confirm(Timers.NEVER);
    }
    return sender;
  }

  /** Takes an update's greetings, and says whether one asks this node to answer. */
  public boolean onGreetings(Adjacency sender, List<Greeting> greetings) {
    int tag = Greeting.tagOf(node.linkMac(sender.link()));
    for (Greeting greeting : greetings) {
      if (measured && greeting.tag() == tag) {
        confirm(sender);
        if (sender.released) {
          sender.setReportedDelivery(greeting.delivery());
        }
        sender.mustReport |= greeting.asksForAnswer();
        return greeting.asksForAnswer();
      }
    }
    return false;
  }

  /** Takes the hello of an update, or notes that it had none. */
  public void onHello(Adjacency sender, @Nullable Hello hello) {
    sender.released = hello == null;
    if (hello == null) {
      sender.links.clear();
      sender.reportOnUs = 0;
      return;
    }
    sender.nodeId =
        hello.nodeId() == NodeId.NONE ? LinkAddress.mac(sender.address()) : hello.nodeId();
    sender.tag = LinkReport.tagOf(sender.nodeId);
    sender.broadcastKbit = hello.broadcastKbit();
    sender.groups = hello.groups();
    sender.mustReport |= hello.starting();
    Hello.Links links = hello.links();
    if (links != null) {
      sender.links.add(links);
      version++;
      if (links.epoch() != sender.epoch || sender.isDueForRepeat()) {
        sender.epoch = links.epoch();
        node.noteRun(sender.nodeId, links.epoch());
      }
      onReports(sender, links.reports());
    }
  }

  private void onReports(Adjacency sender, int[] reports) {
    int lightest = 0;
    for (int report : reports) {
      if (LinkReport.tag(report) != ownTag) {
        continue;
      }
      if (LinkReport.onThisLink(report)) {
        sender.setReportedDelivery(LinkReport.delivery(report));
        confirm(sender);
      }
      if (lightest == 0 || LinkReport.lightness(report) < LinkReport.lightness(lightest)) {
        lightest = report;
      }
    }
    sender.reportOnUs = lightest != 0 ? lightest : LinkReport.outOfTree(sender.reportOnUs);
  }

  /** The neighbour has shown that it hears us. */
  public void confirm(Adjacency neighbour) {
    neighbour.confirm(node.nowNanos() + pace.nanos(Parameters.CONFIRMATION_INTERVALS));
  }

  /** A frame did not get there. */
  public void fail(Adjacency neighbour) {
    neighbour.fail(node.nowNanos());
  }

  /** Makes the next update ask a neighbour for an answer. */
  public void ask(Adjacency neighbour) {
    neighbour.mustAsk = true;
  }

  /** Brings a link up to date, and says whether routes over it have changed. */
  public boolean assess(Adjacency neighbour) {
    if (measured) {
      neighbour.measure(node, missedUpdates(neighbour));
      float units =
          neighbour.unicastMicros(Parameters.REFERENCE_BYTES)
              / unitMicros(Parameters.REFERENCE_BYTES);
      if (Math.abs(units - neighbour.cost) > Parameters.COST_HYSTERESIS) {
        neighbour.cost = Math.max(1, Math.round(Math.min(units, Parameters.MAX_LINK_COST)));
      }
    }
    boolean changed = neighbour.takeChange();
    version += changed ? 1 : 0;
    return changed;
  }

  /** Also forgets those that have fallen silent. */
  public boolean assessAll() {
    boolean changed = false;
    for (int i = size() - 1; i >= 0; i--) {
      Adjacency neighbour = at(i);
      if (missedUpdates(neighbour) >= Parameters.MISSES_TO_FORGET) {
        neighbour.forget();
        table.remove(neighbour.address());
      }
      changed |= assess(neighbour);
    }
    return changed;
  }

  /** One unit of distance: a unicast over a fair link of the fastest radio that this node has. */
  public float unitMicros(int bytes) {
    float least = Float.MAX_VALUE;
    for (int i = 0; i < node.linkCount(); i++) {
      LinkStatus link = node.linkStatus(i);
      Airtime airtime = Airtime.of(link.type() == LinkType.WIRED ? LinkType.OFDM : link.type());
      least = Math.min(least, airtime.unicastMicros(airtime.fairKbit(), bytes));
    }
    return least;
  }

  /** The links that work, for people. */
  public List<NeighbourLink> rows() {
    List<NeighbourLink> rows = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      Adjacency each = at(i);
      double out = each.state() == Adjacency.State.ONE_WAY ? Double.NaN : each.deliveryOut();
      rows.add(new NeighbourLink(each.address(), each.nodeId, each.deliveryIn(), out, each.kbit()));
    }
    return rows;
  }

  /** What a fair link of this node's slowest radio costs: 1 if it has only one kind. */
  public int coarsestCost() {
    float most = 1;
    for (int i = 0; i < node.linkCount(); i++) {
      most = Math.max(most, fairCost(Airtime.of(node.linkStatus(i).type())));
    }
    return Math.round(most);
  }

  private float fairCost(Airtime airtime) {
    return Math.max(
        1,
        airtime.unicastMicros(airtime.fairKbit(), Parameters.REFERENCE_BYTES)
            / unitMicros(Parameters.REFERENCE_BYTES));
  }

  private int missedUpdates(Adjacency neighbour) {
    return pace.updatesIn(node.nowNanos() - neighbour.heardNanos());
  }
}
