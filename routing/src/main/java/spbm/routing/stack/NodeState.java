package spbm.routing.stack;

import java.util.random.RandomGenerator;
import spbm.routing.flows.FlowTable;
import spbm.routing.geo.Area;
import spbm.routing.geo.Position;
import spbm.routing.link.Link;
import spbm.routing.link.Priority;
import spbm.routing.link.Radio;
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
import spbm.routing.node.Protocol;
import spbm.routing.node.Timers;
import spbm.routing.settings.Settings;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.Writer;

/** The side of a node that its Router sees: shared state, and the way out. */
final class NodeState implements Node {
  final Link link;
  final Tracer tracer;
  final FlowTable flows = new FlowTable(this);
  final NodeMessages messages;
  long position = Position.NONE;
  GroupSet groups = GroupSet.EMPTY;
  GroupBits groupBits = GroupBits.EMPTY;

  private final long id;
  private final int epoch;
  private final Settings settings;
  private final Area area;
  private final RandomGenerator random;
  private final Radio radio;
  private final Host host;
  private final int protocolId;
  private final boolean sendsPosition;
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
      Radio radio,
      Host host,
      Link.Listener listener) {
    this.id = id;
    this.settings = settings;
    this.random = random;
    this.radio = radio;
    this.host = host;
    epoch = random.nextInt();
    area = MeshSettings.area(settings);
    protocolId = protocol.id();
    sendsPosition = protocol.usesPositions() || settings.get(MeshSettings.TESTBED_FILTER);
    counters.register(Counter.values());
    link = new Link(id, epoch, settings, radio, listener, timers, counters);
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
    return radio.reportsFailures();
  }

  @Override
  public int linkCount() {
    return 1;
  }

  @Override
  public LinkStatus linkStatus(int link) {
    return radio;
  }

  @Override
  public long linkMac(int link) {
    return id;
  }

  @Override
  public int sendBacklog() {
    return link.waiting();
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
  public void sendControl(long to) {
    link.send(to, body, Priority.CONTROL, 0);
  }

  @Override
  public boolean sendData(long to, DataPacket packet, Writer route) {
    if (packet.hopLimit() == 0) {
      count(Counter.DROP_HOP_LIMIT);
      return false;
    }
    if (packet.origin() != id) {
      count(Counter.PACKETS_RELAYED);
    }
    packet.write(beginControl(Frame.DATA), route);
    if (Probe.is(packet.ip())) {
      Probe.addHop(body, id);
    }
    noteSent(packet, to);
    long flow = packet.origin() << 12 | packet.groupBit();
    link.send(to, body, Priority.ofDscp(packet.ip().dscp()), flow);
    return true;
  }

  @Override
  public void noteSent(DataPacket packet, long to) {
    flows.onSent(packet, to);
  }

  @Override
  public boolean recallData(long neighbour, DataPacket into) {
    while (link.recall(neighbour, recalled)) {
      if (readOwnData(recalled.array(), 0, recalled.length(), into)) {
        return true;
      }
    }
    return false;
  }

  /** Reads a body that did not get through, and says whether it was data. */
  boolean readOwnData(byte[] bytes, int offset, int length, DataPacket into) {
    boolean data =
        ownFrame.wrap(id, false, area.fingerprint(), bytes, offset, length)
            && ownFrame.type() == Frame.DATA
            && into.read(ownFrame.message());
    if (data) {
      into.refundHop();
    }
    return data;
  }

  @Override
  public void deliver(DataPacket packet) {
    boolean wanted = groups.contains(packet.ip()) || packet.ip().isForEveryone();
    if (packet.origin() != id && wanted && delivered.firstTime(packet)) {
      if (!messages.consume(packet)) {
        count(Counter.PACKETS_DELIVERED);
        flows.onDelivered(packet);
        host.deliver(packet.ip());
      }
    }
  }

  int tableEntries() {
    return neighbours.size() + delivered.size() + link.tableEntries();
  }
}
