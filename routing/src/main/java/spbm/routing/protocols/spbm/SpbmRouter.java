package spbm.routing.protocols.spbm;

import java.util.List;
import spbm.routing.membership.Floods;
import spbm.routing.membership.Membership;
import spbm.routing.membership.Pace;
import spbm.routing.membership.Peer;
import spbm.routing.membership.Targets;
import spbm.routing.node.Counter;
import spbm.routing.node.Duplicates;
import spbm.routing.node.MemberEntry;
import spbm.routing.node.Node;
import spbm.routing.node.Protocol;
import spbm.routing.node.Router;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/** The default protocol: SPBM that delivers wherever a path exists, with or without positions. */
public final class SpbmRouter implements Router {
  public static final Protocol PROTOCOL =
      new Protocol(
          "spbm", 1, true, List.of(Pace.INTERVAL, Dispatcher.BROADCAST_FROM), SpbmRouter::new);

  /** The frame type of an answer: {@code | receipt:32 |}. */
  private static final int ANSWER = 2;

  /** The frame type of a warning that a next hop seems gone: {@code | its ID:48 |}. */
  static final int WARNING = 3;

  /** The frame type of a request for a sign of life. It has no fields. */
  static final int PING = 4;

  private final Node node;
  private final Membership membership;
  private final Floods floods;
  private final PlanCache plans;
  private final Dispatcher dispatcher;
  private final ServedTargets served = new ServedTargets();
  private final Targets arrived = new Targets();
  private final Targets unserved = new Targets();
  private final int ownTag;
  private final Duplicates flooded;

  private SpbmRouter(Node node) {
    this.node = node;
    membership = new Membership(node, Membership.Style.BEACONING);
    floods = new Floods(node, membership);
    Planner planner = new Planner(node, membership);
    plans = new PlanCache(membership, planner);
    dispatcher = new Dispatcher(node, membership, floods, planner);
    flooded = new Duplicates(node.timers(), node.counters(), Duplicates.WINDOW);
    ownTag = Peer.tagOf(node.id());
    node.counters().register(SpbmCounter.values());
  }

  @Override
  public void start() {
    membership.start();
  }

  @Override
  public void onLocalPacket(DataPacket packet) {
    if (packet.ip().isForEveryone()) {
      floodToEveryone(packet);
      return;
    }
    Plan plan = plans.planFor(arrived.clear(), NodeId.NONE, packet.groupBit());
    if (plan.isEmpty()) {
      node.count(Counter.SUPPRESSED_NO_MEMBERS);
    } else {
      dispatcher.send(packet, plan);
    }
  }

  @Override
  public void onData(Frame frame, DataPacket packet) {
    membership.heard(frame);
    if (packet.ip().isForEveryone()) {
      floodToEveryone(packet);
    } else if (Floods.isFlood(packet)) {
      floods.onFlood(packet, arrived);
      serve(packet, NodeId.NONE);
    } else if (RouteFormat.read(packet, frame.broadcast(), ownTag, arrived)) {
      onRouted(frame, packet);
    } else {
      node.count(Counter.DROP_MALFORMED);
    }
  }

  @Override
  public void onControl(Frame frame) {
    if (frame.type() == Membership.UPDATE) {
      membership.onUpdate(frame);
    } else if (frame.type() == ANSWER) {
      onAnswer(frame);
    } else if (frame.type() == WARNING) {
      onWarning(frame);
    } else if (frame.type() == PING && !frame.broadcast()) {
      membership.heard(frame);
      answer(frame.sender(), 0);
    } else {
      node.count(Counter.DROP_UNKNOWN_TYPE);
    }
  }

  @Override
  public void onPositionChanged() {
    membership.onPositionChanged();
  }

  @Override
  public void onGroupsChanged() {
    membership.onGroupsChanged();
  }

  @Override
  public void onLinkFailed(long neighbour) {
    dispatcher.onLinkFailed(neighbour);
  }

  @Override
  public void onDataFailed(long neighbour, DataPacket packet) {
    dispatcher.onDataFailed(neighbour, packet);
  }

  @Override
  public boolean hasMembers(int groupBit) {
    return !plans.planFor(arrived.clear(), NodeId.NONE, groupBit).isEmpty();
  }

  @Override
  public List<MemberEntry> memberTable() {
    return membership.memberTable();
  }

  @Override
  public int tableEntries() {
    return membership.tableEntries() + floods.tableEntries() + dispatcher.tableEntries();
  }

  private void floodToEveryone(DataPacket packet) {
    if (flooded.firstTime(packet)) {
      node.deliver(packet);
      node.sendData(NodeId.BROADCAST, packet, new Writer());
    }
  }

  private void onRouted(Frame frame, DataPacket packet) {
    node.deliver(packet);
    if (arrived.size() > 0 && RouteFormat.wantsAnswer(packet)) {
      // By unicast, and before the packet moves on: the next hops' frames would drown a broadcast.
      answer(frame.sender(), Handovers.receipt(packet, packet.hopLimit()));
    }
    serve(packet, frame.sender());
  }

  private void answer(long neighbour, int receipt) {
    node.beginControl(ANSWER).u32(receipt);
    node.sendControl(neighbour);
    node.count(SpbmCounter.ANSWERS_SENT);
  }

  /** Passes the packet on to the destinations that arrived. */
  private void serve(DataPacket packet, long from) {
    served.keepNew(packet, arrived, unserved);
    if (unserved.size() < arrived.size()) {
      node.count(Counter.SUPPRESSED_DUPLICATE);
    }
    if (unserved.size() > 0) {
      dispatcher.send(packet, plans.planFor(unserved, from, packet.groupBit()));
    }
  }

  private void onWarning(Frame frame) {
    long lostHop = frame.message().u48();
    if (frame.message().ok()) {
      membership.heard(frame);
      dispatcher.onWarning(lostHop);
    } else {
      node.count(Counter.DROP_MALFORMED);
    }
  }

  private void onAnswer(Frame frame) {
    int receipt = frame.message().i32();
    if (frame.message().ok()) {
      membership.heard(frame);
      dispatcher.onAnswer(frame.sender(), receipt);
    } else {
      node.count(Counter.DROP_MALFORMED);
    }
  }
}
