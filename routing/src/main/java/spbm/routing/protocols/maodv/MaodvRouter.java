package spbm.routing.protocols.maodv;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.Counter;
import spbm.routing.node.DelayedBroadcasts;
import spbm.routing.node.Duplicates;
import spbm.routing.node.GroupBits;
import spbm.routing.node.LongMap;
import spbm.routing.node.MemberEntry;
import spbm.routing.node.Metric;
import spbm.routing.node.Node;
import spbm.routing.node.Protocol;
import spbm.routing.node.Router;
import spbm.routing.protocols.maodv.Discovery.Offer;
import spbm.routing.protocols.maodv.Messages.Activation;
import spbm.routing.protocols.maodv.Messages.GroupHello;
import spbm.routing.protocols.maodv.Messages.Purpose;
import spbm.routing.protocols.maodv.Messages.Reply;
import spbm.routing.protocols.maodv.Messages.Request;
import spbm.routing.protocols.maodv.Messages.Standing;
import spbm.routing.protocols.maodv.Messages.TreeState;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * Multicast AODV. Each group has one shared tree, whose nodes repeat every packet as a broadcast. A
 * sender that is not on the tree reaches it by unicast.
 */
public final class MaodvRouter implements Router {
  public static final Protocol PROTOCOL =
      new Protocol("maodv", 7, false, MaodvSettings.ALL, MaodvRouter::new);

  private final Node node;
  private final LongMap<Tree> table = new LongMap<>();
  private final FloodRelay floods;
  private final GroupLeaders leaders;
  private final Discovery discovery;
  private final Hellos hellos;
  private final Trees trees;
  private final SenderRoutes routes;
  private final HeldPackets held;
  private final Duplicates repeated;
  private final DelayedBroadcasts broadcasts;
  private final Writer noRoute = new Writer();
  private final long jitterNanos;
  private final long routeLifetimeNanos;
  private GroupBits joined = GroupBits.EMPTY;

  private MaodvRouter(Node node) {
    this.node = node;
    node.counters().register(MaodvCounter.values());
    floods = new FloodRelay(node);
    leaders = new GroupLeaders(node);
    discovery = new Discovery(node, floods, leaders, new Findings());
    hellos = new Hellos(node, table);
    trees = new Trees(node, table, discovery, floods, hellos);
    routes = new SenderRoutes(node);
    held = new HeldPackets(node);
    repeated = new Duplicates(node.timers(), node.counters(), Duplicates.WINDOW);
    broadcasts = new DelayedBroadcasts(node);
    jitterNanos = node.settings().nanos(MaodvSettings.JITTER);
    routeLifetimeNanos = node.settings().nanos(MaodvSettings.ROUTE_LIFETIME);
    node.neighbours().setLifetime(3 * MaodvSettings.helloLifeNanos(node.settings()));
  }

  @Override
  public void start() {
    leaders.start();
  }

  @Override
  public void onGroupsChanged() {
    GroupBits before = joined;
    joined = node.groupBits();
    for (int group : before.union(joined).toArray()) {
      Tree tree = table.get(group);
      if (tree != null) {
        trees.tidy(tree);
      } else if (!before.has(group)) {
        discovery.search(group, Purpose.JOIN, Standing.NONE);
      } else if (!joined.has(group)) {
        discovery.cancel(group);
        release(group);
      }
    }
  }

  @Override
  public void onLocalPacket(DataPacket packet) {
    carryToTree(packet);
  }

  @Override
  public void onData(Frame frame, DataPacket packet) {
    node.deliver(packet);
    if (!frame.broadcast()) {
      hellos.keepUpFor(routeLifetimeNanos);
      carryToTree(packet);
      return;
    }
    Tree tree = table.get(packet.groupBit());
    if (tree == null) {
      return;
    }
    trees.heard(tree, frame.sender());
    if (packet.origin() == node.id() || !repeated.firstTime(packet)) {
      node.count(Counter.SUPPRESSED_DUPLICATE);
    } else {
      broadcasts.data(node.jitter(jitterNanos), packet, noRoute);
      afterBroadcast(tree, frame.sender());
    }
  }

  @Override
  public void onControl(Frame frame) {
    long from = frame.sender();
    Reader in = frame.message();
    switch (frame.type()) {
      case Messages.REQUEST ->
          ifWhole(Request.read(in), in, each -> discovery.onRequest(from, frame.broadcast(), each));
      case Messages.REPLY -> ifWhole(Reply.read(in), in, each -> discovery.onReply(from, each));
      case Messages.ACTIVATION ->
          ifWhole(Activation.read(in), in, each -> onActivation(from, each));
      case Messages.GROUP_HELLO ->
          ifWhole(GroupHello.read(in), in, each -> onGroupHello(from, each));
      case Messages.HELLO ->
          ifWhole(readStates(in), in, all -> all.forEach(each -> trees.onState(from, each)));
      default -> node.count(Counter.DROP_UNKNOWN_TYPE);
    }
  }

  @Override
  public void onLinkFailed(long neighbour) {
    routes.onLinkFailed(neighbour);
    discovery.onLinkFailed(neighbour);
    for (int i = 0; i < table.size(); i++) {
      trees.onLinkBroken(table.valueAt(i), neighbour);
    }
  }

  @Override
  public void onDataFailed(long neighbour, DataPacket packet) {
    carryToTree(packet);
  }

  @Override
  public List<MemberEntry> memberTable() {
    List<MemberEntry> rows = new ArrayList<>();
    for (int i = 0; i < table.size(); i++) {
      Tree tree = table.valueAt(i);
      long leader = tree.standing.leader();
      rows.add(new MemberEntry(false, 0, leader, GroupBits.of(tree.group), 0, tree.describe()));
    }
    return rows;
  }

  @Override
  public int tableEntries() {
    int entries = table.size() + held.size() + repeated.size() + routes.tableEntries();
    for (int i = 0; i < table.size(); i++) {
      entries += table.valueAt(i).downstream.size();
    }
    return entries + floods.tableEntries() + leaders.tableEntries() + discovery.tableEntries();
  }

  /** Whoever holds a packet and has no way to the tree looks for one, source and relay alike. */
  private void carryToTree(DataPacket packet) {
    int group = packet.groupBit();
    Tree tree = table.get(group);
    if (tree != null) {
      enterTree(tree, packet);
    } else if (discovery.isSearching(group)) {
      held.hold(packet);
    } else if (!leaders.mayHaveMembers(group)) {
      node.count(noRouteReason(packet));
    } else {
      long nextHop = routes.use(group);
      if (nextHop != NodeId.NONE) {
        node.sendData(nextHop, packet, noRoute);
      } else {
        held.hold(packet);
        discovery.search(group, Purpose.ROUTE, Standing.NONE);
      }
    }
  }

  private void enterTree(Tree tree, DataPacket packet) {
    if (tree.isAlone()) {
      if (packet.origin() == node.id()) {
        node.count(Counter.SUPPRESSED_NO_MEMBERS);
      }
    } else if (packet.origin() != node.id() && !repeated.firstTime(packet)) {
      node.count(Counter.SUPPRESSED_DUPLICATE);
    } else {
      node.sendData(NodeId.BROADCAST, packet, noRoute);
      afterBroadcast(tree, NodeId.NONE);
    }
  }

  private void afterBroadcast(Tree tree, long cameFrom) {
    hellos.onBroadcast(tree);
    if (tree.upstream != NodeId.NONE && tree.upstream != cameFrom) {
      trees.expectUpstream(tree);
    }
  }

  private void release(int group) {
    held.take(group).forEach(this::carryToTree);
  }

  private Metric noRouteReason(DataPacket packet) {
    return packet.origin() == node.id() ? Counter.SUPPRESSED_NO_MEMBERS : Counter.DROP_NO_ROUTE;
  }

  private void onActivation(long from, Activation activation) {
    Tree tree = table.get(activation.group());
    switch (activation.action()) {
      case ROUTE -> extendRoute(activation, tree != null);
      case JOIN -> {
        trees.onJoin(from, activation);
        release(activation.group());
      }
      case PRUNE -> ifOnTree(tree, each -> trees.onPrune(each, from));
      case LEAD -> ifOnTree(tree, each -> trees.onLead(each, from));
      case REFUSE -> ifOnTree(tree, each -> trees.onLinkBroken(each, from));
    }
  }

  private void extendRoute(Activation activation, boolean onTree) {
    hellos.keepUpFor(routeLifetimeNanos);
    Offer offer = discovery.takeOffer(activation.origin(), activation.group());
    if (onTree || offer == null) {
      // An old route from here could lead back to the node that has just chosen this one.
      routes.forget(activation.group());
    } else {
      routes.activate(offer);
    }
  }

  private void onGroupHello(long from, GroupHello hello) {
    if (!floods.isNew(hello.id())) {
      return;
    }
    leaders.heard(from, hello);
    if (hello.hops() < Messages.MAX_HOPS) {
      floods.broadcast(
          new GroupHello(hello.id(), hello.group(), hello.sequence(), hello.hops() + 1));
    }
    Tree tree = table.get(hello.group());
    if (tree != null) {
      trees.onGroupHello(tree, hello);
    } else if (joined.has(hello.group())) {
      // Members that start together would otherwise all give up and lead.
      discovery.askOnceMore(hello.group());
    }
  }

  private <T> void ifWhole(T message, Reader in, Consumer<T> action) {
    if (in.ok()) {
      action.accept(message);
    } else {
      node.count(Counter.DROP_MALFORMED);
    }
  }

  private static void ifOnTree(@Nullable Tree tree, Consumer<Tree> action) {
    if (tree != null) {
      action.accept(tree);
    }
  }

  private static List<TreeState> readStates(Reader in) {
    List<TreeState> states = new ArrayList<>();
    for (int count = in.u8(); count > 0 && in.ok(); count--) {
      states.add(TreeState.read(in));
    }
    return states;
  }

  private final class Findings implements Discovery.Listener {
    @Override
    public @Nullable Standing answer(Request request) {
      Tree tree = table.get(request.group());
      return tree != null && tree.canAnswer(request) ? tree.standing : null;
    }

    /** A path through a node that is repairing could end in that node's own subtree. */
    @Override
    public boolean relays(int group) {
      Tree tree = table.get(group);
      return tree == null || tree.isAttached() || tree.downstream.size() == 0;
    }

    @Override
    public void onFound(Offer offer) {
      if (offer.request().purpose() == Purpose.ROUTE) {
        routes.activate(offer);
      } else {
        trees.graft(offer);
      }
      release(offer.request().group());
    }

    @Override
    public void onNotFound(int group, Purpose purpose) {
      if (purpose == Purpose.JOIN || purpose == Purpose.REPAIR) {
        trees.goOnWithoutLeader(group);
      }
      held.take(group).forEach(packet -> node.count(noRouteReason(packet)));
    }
  }
}
