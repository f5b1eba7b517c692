package spbm.routing.protocols.spbm;

import java.util.List;
import spbm.routing.membership.Membership;
import spbm.routing.neighbours.Adjacencies;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.node.Counter;
import spbm.routing.node.GroupBits;
import spbm.routing.node.MemberEntry;
import spbm.routing.node.NeighbourLink;
import spbm.routing.node.Node;
import spbm.routing.node.Protocol;
import spbm.routing.node.Router;
import spbm.routing.parameters.Pace;
import spbm.routing.parameters.SpbmSettings;
import spbm.routing.repair.Acknowledgements;
import spbm.routing.repair.GapRepair;
import spbm.routing.repair.RelayWarnings;
import spbm.routing.repair.RepairCounter;
import spbm.routing.repair.Sequencer;
import spbm.routing.repair.StreamWatch;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;

/** The default protocol: SPBM that sends each packet for the least expected airtime. */
public final class SpbmRouter implements Router, Beacon.Listener {
  public static final Protocol PROTOCOL =
      new Protocol("spbm", 1, true, SpbmSettings.ALL, SpbmRouter::new);

  private final Node node;
  private final Adjacencies neighbours;
  private final Beacon beacon;
  private final Membership membership;
  private final Sequencer sequencer;
  private final Forwarder forwarder;
  private final Dispatcher dispatcher;

  private SpbmRouter(Node node) {
    this.node = node;
    neighbours = new Adjacencies(node, Pace.of(node), true);
    beacon = new Beacon(node, neighbours, this);
    membership = new Membership(node, neighbours, beacon);
    sequencer = new Sequencer(node);
    forwarder = new Forwarder(node, membership, neighbours);
    dispatcher = forwarder.dispatcher;
    node.counters().register(SpbmCounter.values());
    node.counters().register(RepairCounter.values());
  }

  @Override
  public void start() {
    beacon.start();
    membership.start();
  }

  @Override
  public void onLocalPacket(DataPacket packet) {
    sequencer.number(packet);
    forwarder.onLocalPacket(packet);
  }

  @Override
  public void onData(Frame frame, DataPacket packet) {
    forwarder.onData(frame, packet);
  }

  @Override
  public void onControl(Frame frame) {
    if (frame.type() == Membership.UPDATE) {
      membership.onUpdate(frame);
      dispatcher.stranded.retryAll();
      return;
    }
    Adjacency from = membership.heard(frame);
    if (frame.type() == Acknowledgements.ANSWER) {
      int receipt = frame.message().i32();
      if (!frame.message().ok()) {
        node.count(Counter.DROP_MALFORMED);
      } else if (from != null && !frame.broadcast()) {
        // Even a late answer shows that the link works.
        dispatcher.acks.onAnswer(from, receipt);
        membership.linkWorks(from);
      }
    } else if (frame.type() == GapRepair.REQUEST) {
      if (from != null) {
        dispatcher.gaps.onRequest(from, frame.message());
      }
    } else if (frame.type() == StreamWatch.PING && !frame.broadcast()) {
      dispatcher.acks.answer(frame.sender(), StreamWatch.RECEIPT, true);
      if (from != null) {
        dispatcher.gaps.onPing(from, frame.message());
      }
    } else if (frame.type() == RelayWarnings.WARNING) {
      dispatcher.warnings.onWarning(frame);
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
    dispatcher.gaps.onGroupsChanged();
    membership.onGroupsChanged();
  }

  @Override
  public void onInterfaceChanged(int link) {
    beacon.start();
    membership.onLinksChanged();
  }

  @Override
  public void onLinkFailed(long neighbour) {
    Adjacency hop = neighbours.get(neighbour);
    if (hop != null) {
      dispatcher.onLinkFailed(hop);
    }
  }

  @Override
  public void onDataFailed(long neighbour, DataPacket packet) {
    Adjacency hop = neighbours.get(neighbour);
    if (hop != null) {
      dispatcher.onDataFailed(hop, packet);
    }
  }

  @Override
  public GapRepair gaps() {
    return dispatcher.gaps;
  }

  @Override
  public void onJoin(Adjacency neighbour, GroupBits joined) {
    dispatcher.replay(joined, neighbour);
  }

  @Override
  public boolean hasMembers(int groupBit) {
    return membership.hasMembers(groupBit);
  }

  @Override
  public List<MemberEntry> memberTable() {
    return membership.memberTable();
  }

  @Override
  public List<NeighbourLink> links() {
    return neighbours.rows();
  }

  @Override
  public int tableEntries() {
    return membership.tableEntries() + sequencer.size() + forwarder.tableEntries();
  }
}
