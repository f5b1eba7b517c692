package spbm.routing.stack;

import java.util.List;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import spbm.routing.flows.FlowTable;
import spbm.routing.geo.Area;
import spbm.routing.geo.Position;
import spbm.routing.link.Link;
import spbm.routing.link.Radio;
import spbm.routing.node.CarriedGroups;
import spbm.routing.node.Counter;
import spbm.routing.node.Counters;
import spbm.routing.node.Duplicates;
import spbm.routing.node.GroupBits;
import spbm.routing.node.GroupSet;
import spbm.routing.node.LinkStatus;
import spbm.routing.node.MeshSettings;
import spbm.routing.node.Neighbours;
import spbm.routing.node.Node;
import spbm.routing.node.NodeMessages;
import spbm.routing.node.Priority;
import spbm.routing.node.Protocol;
import spbm.routing.node.Timers;
import spbm.routing.settings.Settings;
import spbm.routing.unicast.Unicast;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/** The side of a node that its Router sees: shared state, and the way out. */
final class NodeState implements Node {
  final Link[] links;
  final Tracer tracer;
  final Twins twins;
  final FlowTable flows = new FlowTable(this);
  final NodeMessages messages;
  final CarriedGroups carried;
  @Nullable Unicast unicast;
  long position = Position.NONE;
  GroupSet groups = GroupSet.EMPTY;
  GroupBits groupBits = GroupBits.EMPTY;

  private final long id;
  private final int epoch;
  private final Settings settings;
  private final Area area;
  private final RandomGenerator random;
  private final Host host;
  private final int protocolId;
  private final boolean sendsPosition;
  private final boolean filtersByRange;
  private final Timers timers = new Timers();
  private final Counters counters = new Counters();
  private final Neighbours neighbours = new Neighbours(timers, counters);
  private final Duplicates delivered = new Duplicates(timers, counters, Duplicates.WINDOW);
  private final Writer body = new Writer();
  private final Writer recalled = new Writer();
  private final Frame ownFrame = new Frame();

  NodeState(
      long id,
      Settings settings,
      Protocol protocol,
      RandomGenerator random,
      List<? extends Radio> radios,
      Host host,
      IntFunction<Link.Listener> listeners) {
    this.id = id;
    this.settings = settings;
    this.random = random;
    this.host = host;
    epoch = random.nextInt();
    area = MeshSettings.area(settings);
    protocolId = protocol.id();
    filtersByRange = settings.get(MeshSettings.TESTBED_FILTER);
    sendsPosition = protocol.usesPositions() || filtersByRange;
    counters.register(Counter.values());
    twins = new Twins(id, epoch, timers, counters);
    links = new Link[radios.size()];
    for (int i = 0; i < links.length; i++) {
      links[i] = new Link(id, epoch, settings, radios.get(i), listeners.apply(i), timers, counters);
    }
    carried = new CarriedGroups(settings);
    messages = new NodeMessages(timers, counters);
    tracer = new Tracer(this, messages);
  }

  @Override
  public long id() {
    return id;
  }

  @Override
  public int epoch() {
    return epoch;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public Area area() {
    return area;
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public GroupSet groups() {
    return groups;
  }

  @Override
  public GroupBits groupBits() {
    return groupBits;
  }

  @Override
  public Neighbours neighbours() {
    return neighbours;
  }

  @Override
  public Timers timers() {
    return timers;
  }

  @Override
  public RandomGenerator random() {
    return random;
  }

  @Override
  public Counters counters() {
    return counters;
  }

  @Override
  public boolean radioReportsFailures() {
    return linkStatus(0).reportsFailures();
  }

  @Override
  public int linkCount() {
    return links.length;
  }

  @Override
  public LinkStatus linkStatus(int link) {
    return links[link].status();
  }

  @Override
  public long linkMac(int link) {
    return links[link].mac();
  }

  @Override
  public int sendBacklog() {
    int waiting = 0;
    for (Link link : links) {
      waiting += link.waiting();
    }
    return waiting;
  }

  @Override
  public int sendBacklog(int link) {
    return links[link].waiting();
  }

  @Override
  public long queueDelayNanos(int link) {
    return links[link].delayNanos();
  }

  @Override
  public void setNeighbourMtu(long address, int mtu) {
    linkTo(address).receivers().setMtu(LinkAddress.mac(address), mtu);
  }

  @Override
  public void setBroadcastMtu(int link, int mtu) {
    links[link].receivers().setMtu(NodeId.BROADCAST, mtu);
  }

  @Override
  public void setBundling(long address, boolean allowed) {
    linkTo(address).receivers().setReadsBundles(LinkAddress.mac(address), allowed);
  }

  @Override
  public Writer beginControl(int type) {
    Frame.writeHeader(
        body.clear(),
        protocolId,
        type,
        area.fingerprint(),
        sendsPosition ? position : Position.NONE);
    return body;
  }

  @Override
  public Writer beginBare(int type) {
    if (Frame.BARE + type >= Frame.FIRST_NODE_TYPE) {
      throw new IllegalArgumentException("type " + type + " cannot be sent bare");
    }
    // The virtual range must be able to judge every frame by itself.
    long told = filtersByRange ? position : Position.NONE;
    Frame.writeHeader(body.clear(), protocolId, Frame.BARE + type, area.fingerprint(), told);
    return body;
  }

  @Override
  public void sendMessage(long to, Priority priority, long flow, boolean data) {
    linkTo(to).send(LinkAddress.mac(to), body, priority, flow, data);
  }

  @Override
  public void sendControl(long to) {
    sendMessage(to, Priority.CONTROL, 0, false);
  }

  @Override
  public boolean sendData(long to, DataPacket packet, Writer route) {
    return sendData(to, packet, route, false);
  }

  @Override
  public boolean sendShortData(long to, DataPacket packet, Writer route) {
    return sendData(to, packet, route, packet.fitsShortForm());
  }

  private boolean sendData(long to, DataPacket packet, Writer route, boolean shortForm) {
    if (packet.hopLimit() == 0) {
      count(Counter.DROP_HOP_LIMIT);
      return false;
    }
    if (packet.origin() != id) {
      counters.increment(Counter.PACKETS_RELAYED);
    }
    if (shortForm) {
      packet.writeShort(beginBare(Frame.DATA), route);
    } else {
      packet.write(beginControl(Frame.DATA), route);
    }
    if (Probe.is(packet.ip())) {
      Probe.addHop(body, id);
    }
    noteSent(packet, to);
    long flow = packet.origin() << 12 | packet.groupBit();
    sendMessage(to, Priority.ofDscp(packet.ip().dscp()), flow, true);
    return true;
  }

  @Override
  public void noteSent(DataPacket packet, long to) {
    flows.onSent(packet, to);
  }

  @Override
  public boolean recallData(long neighbour, DataPacket into) {
    while (linkTo(neighbour).recall(LinkAddress.mac(neighbour), recalled)) {
      if (wrapOwn(ownFrame, recalled.array(), 0, recalled.length())
          && readOwnData(ownFrame, into)) {
        return true;
      }
    }
    return false;
  }

  /** Makes a view of a body that did not get through. */
  boolean wrapOwn(Frame view, byte[] bytes, int offset, int length) {
    return view.wrap(id, false, area.fingerprint(), bytes, offset, length);
  }

  /** Reads a message that did not get through, and says whether it was data. */
  boolean readOwnData(Frame message, DataPacket into) {
    boolean data = message.type() == Frame.DATA && message.readData(into);
    if (data) {
      into.refundHop();
    }
    return data;
  }

  @Override
  public void noteRun(long node, int itsEpoch) {
    twins.onRunHeard(node, itsEpoch);
  }

  @Override
  public void deliver(DataPacket packet) {
    noteRun(packet.origin(), packet.epoch());
    IpPacket ip = packet.ip();
    boolean wanted =
        ip.isBroadcast() ? carried.includes(ip) : groups.contains(ip) || ip.isForEveryone();
    if (packet.origin() != id
        && wanted
        && delivered.firstTime(packet)
        && !messages.consume(packet)) {
      counters.increment(Counter.PACKETS_DELIVERED);
      flows.onDelivered(packet);
      if (unicast != null && ip.isUnicast()) {
        unicast.deliver(packet);
      } else {
        host.deliver(ip);
      }
    }
  }

  int tableEntries() {
    int entries = neighbours.size() + delivered.size();
    for (Link link : links) {
      entries += link.tableEntries();
    }
    return entries;
  }

  Link linkTo(long address) {
    return links[LinkAddress.link(address)];
  }
}
