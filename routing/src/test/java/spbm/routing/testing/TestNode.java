package spbm.routing.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import spbm.routing.link.Radio;
import spbm.routing.membership.MembershipCounter;
import spbm.routing.neighbours.Adjacencies;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.neighbours.Hello;
import spbm.routing.node.GroupBits;
import spbm.routing.node.LinkType;
import spbm.routing.node.Metric;
import spbm.routing.node.Node;
import spbm.routing.node.Protocol;
import spbm.routing.node.Router;
import spbm.routing.node.Timers;
import spbm.routing.parameters.Pace;
import spbm.routing.parameters.Parameters;
import spbm.routing.parameters.SpbmSettings;
import spbm.routing.repair.RepairCounter;
import spbm.routing.settings.Settings;
import spbm.routing.stack.MeshNode;
import spbm.routing.stack.Protocols;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Envelope;
import spbm.routing.wire.Frame;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.UdpPackets;

/**
 * A real node without a protocol, for testing one part of one. The test controls its clock, its
 * neighbours and what its driver tells.
 */
public final class TestNode implements Radio {
  public static final Pace PACE = new Pace(3 * Timers.SECOND);

  public final Node node;
  public final Adjacencies neighbours;
  public final List<Sent> sent = new ArrayList<>();
  public double busyShare = Double.NaN;
  public boolean carrier = true;
  public boolean blocked;
  public int signalDbm;

  private final MeshNode stack;
  private final Map<Long, Integer> rates = new HashMap<>();

  /** A message that left, without its frame's header. */
  public record Sent(long nanos, long to, int type, String hex) {}

  public TestNode(long id) {
    Protocol idle = new Protocol("idle", 1, true, SpbmSettings.ALL, unused -> new Idle());
    Settings settings = Settings.defaults(Protocols.settings()).with("area.size", 1000, "test");
    stack = new MeshNode(id, settings, idle, new SplittableRandom(id), this, ip -> {});
    stack.start(0);
    node = stack.node();
    node.counters().register(RepairCounter.values());
    node.counters().register(MembershipCounter.values());
    neighbours = new Adjacencies(node, PACE, true);
  }

  /** A packet of one flow to {@link TestMesh#GROUP}, whose bytes depend on its number. */
  public static DataPacket packet(int sequence, int payloadBytes, int dscp) {
    byte[] payload = new byte[payloadBytes];
    Arrays.fill(payload, (byte) sequence);
    byte[] bytes = UdpPackets.ipv4(0x0a000001, TestMesh.GROUP, dscp, payload);
    IpPacket ip = new IpPacket();
    ip.wrap(bytes, 0, bytes.length);
    DataPacket packet = new DataPacket();
    packet.originate(0x0200_0000_0099L, 7, sequence, 32, ip);
    return packet;
  }

  public void join(GroupAddress... groups) {
    stack.setGroups(node.nowNanos(), List.of(groups));
  }

  public void setRate(long station, int kbit) {
    rates.put(station, kbit);
  }

  /** Takes a full update that has only a hello. */
  public Adjacency hear(long from, int counter, Hello hello) {
    Frame frame = new Frame();
    frame.wrap(from, true, 0, new byte[Frame.MIN_HEADER_BYTES], 0, Frame.MIN_HEADER_BYTES);
    Adjacency sender = neighbours.heardUpdate(frame, true, counter);
    neighbours.onHello(sender, hello);
    neighbours.assess(sender);
    return sender;
  }

  /** A neighbour whose link works both ways, at that unicast rate. */
  public Adjacency neighbour(long mac, int kbit) {
    setRate(mac, kbit);
    Adjacency added = hear(mac, 0, new Hello(false, NodeId.NONE, 6000, GroupBits.EMPTY, null));
    neighbours.confirm(added);
    neighbours.assess(added);
    return added;
  }

  public void breakLink(Adjacency neighbour) {
    for (int i = 0; i < Parameters.MAX_FAILURES; i++) {
      neighbours.fail(neighbour);
    }
  }

  public void pass(long nanos) {
    long end = node.nowNanos() + nanos;
    while (stack.nextWakeNanos() <= end) {
      stack.advance(stack.nextWakeNanos());
    }
    stack.advance(end);
  }

  public long count(Metric metric) {
    return node.counters().get(metric);
  }

  @Override
  public int mtu() {
    return 1500;
  }

  @Override
  public LinkType type() {
    return LinkType.OFDM;
  }

  @Override
  public boolean hasCarrier() {
    return carrier;
  }

  @Override
  public int unicastKbit(long station) {
    return rates.getOrDefault(station, 0);
  }

  @Override
  public int signalDbm(long station) {
    return signalDbm;
  }

  @Override
  public double busyShare() {
    return busyShare;
  }

  @Override
  public boolean ready() {
    return !blocked;
  }

  @Override
  public void transmit(long to, byte[] bytes, int offset, int length, boolean data) {
    Frame frame = new Frame();
    frame.wrap(node.id(), false, 0, bytes, offset + Envelope.BYTES, length - Envelope.BYTES);
    String hex = HexFormat.of().formatHex(bytes, frame.message().offset(), offset + length);
    sent.add(new Sent(node.nowNanos(), to, frame.type(), hex));
  }

  private static final class Idle implements Router {
    @Override
    public void start() {}

    @Override
    public void onLocalPacket(DataPacket packet) {}

    @Override
    public void onData(Frame frame, DataPacket packet) {}

    @Override
    public void onControl(Frame frame) {}

    @Override
    public int tableEntries() {
      return 0;
    }
  }
}
