package spbm.routing.protocols.amdlm;

import java.util.ArrayList;
import java.util.List;
import spbm.routing.geo.Position;
import spbm.routing.geo.Square;
import spbm.routing.geographic.Destination;
import spbm.routing.geographic.Destinations;
import spbm.routing.node.Counter;
import spbm.routing.node.GroupBits;
import spbm.routing.node.MemberEntry;
import spbm.routing.node.Node;
import spbm.routing.node.Protocol;
import spbm.routing.node.Router;
import spbm.routing.node.Timers;
import spbm.routing.settings.Settings;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * Multicast through location servers: AMDLM, and MDLM which it improves on. Members report to
 * servers at places that the group's number gives, and packets travel from server to server.
 *
 * <p>Beacons carry the servers that a node runs, so whichever neighbour is the nearest next knows
 * their links already.
 *
 * <p>Numbers are big-endian, with their sizes in bytes. A group is its membership bit. Groups are
 * {@code GroupBits}, and a route is {@code Destinations}.
 *
 * <pre>
 * 0 data      route
 * 1 beacon    groups | count 1 | that many servers
 * 2 report    hops left 1 | length 2 | report | length 2 | route
 * 3 handover  hops left 1 | length 2 | server | length 2 | route
 *
 * report      group 2 | square 4 | has members 1 | cause 1 (0 refresh, 1 join, 2 leave, 3 move)
 * server      group 2 | the square that it stands for 4 | count 2 | that many links
 * link        square 4 | has members (1 bit) | age in 32,767ths of the lifetime (15 bits)
 * </pre>
 *
 * <p>In a route, a square is a smallest one with members, a node is a member, and a point is a
 * server. A point's tag is the server's square times 16, plus a mode for data: in AMDLM 1 on the
 * way up and 0 on the way down, and in MDLM the depth of the square that the copy is for.
 */
public final class LocationRouter implements Router {
  public static final Protocol AMDLM =
      new Protocol(
          "amdlm", 8, true, LocationSettings.SHARED, node -> new LocationRouter(node, true));
  public static final Protocol MDLM =
      new Protocol(
          "mdlm",
          9,
          true,
          List.of(LocationSettings.DENSITY),
          node -> new LocationRouter(node, false));

  private static final int BEACON = 1;
  private static final int BEACON_FULL_BYTES = 1000;
  private static final int MAX_BEACON_SERVERS = 255;

  private final Node node;
  private final ServerHash placement;
  private final Hierarchy hierarchy;
  private final ServerTable servers;
  private final ServerMessenger courier;
  private final Updates updates;
  private final LocalMembers members;
  private final OwnMembership membership;
  private final Departures departures;
  private final Timers.Timer beaconTimer;
  private final Destinations list = new Destinations();
  private final Delivery delivery = new Delivery();
  private final Writer beaconServers = new Writer();
  private final long beaconNanos;

  private LocationRouter(Node node, boolean adaptive) {
    this.node = node;
    Settings settings = node.settings();
    node.counters().register(LocationCounter.values());
    node.neighbours().setLifetime(settings.nanos(LocationSettings.NEIGHBOUR_TIMEOUT));
    beaconNanos = settings.nanos(LocationSettings.BEACON_INTERVAL);
    beaconTimer = node.timers().create(this::beacon);
    placement = new ServerHash(node.area().levels());
    hierarchy =
        adaptive
            ? new AdaptiveHierarchy(placement)
            : new FixedHierarchy(placement, settings.get(LocationSettings.DENSITY));
    servers = new ServerTable(node, hierarchy);
    courier = new ServerMessenger(node, placement);
    updates = new Updates(node, placement, hierarchy, servers, courier, this::beaconSoon);
    members = new LocalMembers(node);
    membership = new OwnMembership(node, updates, members);
    departures = new Departures(node);
  }

  @Override
  public void start() {
    beaconTimer.setIn(node.jitter(beaconNanos));
    membership.start();
  }

  @Override
  public void onPositionChanged() {
    onGroupsChanged();
  }

  @Override
  public void onGroupsChanged() {
    if (membership.update()) {
      beaconSoon();
    }
  }

  @Override
  public void onLocalPacket(DataPacket packet) {
    if (node.position() == Position.NONE) {
      node.count(Counter.DROP_NO_POSITION);
      return;
    }
    hierarchy.enter(node.area().smallestSquare(node.position()), packet.groupBit(), list.clear());
    delivery.carry(packet, NodeId.NONE, Position.NONE);
  }

  @Override
  public void onData(Frame frame, DataPacket packet) {
    if (list.read(packet.route(), node.area())) {
      node.deliver(packet);
      delivery.carry(packet, frame.sender(), frame.position());
    } else {
      node.count(Counter.DROP_MALFORMED);
    }
  }

  @Override
  public void onControl(Frame frame) {
    switch (frame.type()) {
      case BEACON -> onBeacon(frame);
      case Updates.REPORT, Updates.HANDOVER -> updates.onControl(frame);
      default -> node.count(Counter.DROP_UNKNOWN_TYPE);
    }
  }

  @Override
  public void onLinkFailed(long neighbour) {
    node.neighbours().remove(neighbour);
    updates.onLinkFailed(neighbour);
  }

  @Override
  public void onDataFailed(long neighbour, DataPacket packet) {
    if (list.read(packet.route(), node.area()) && courier.reroute(list, neighbour)) {
      delivery.carry(packet, NodeId.NONE, Position.NONE);
    }
  }

  @Override
  public List<MemberEntry> memberTable() {
    List<MemberEntry> rows = new ArrayList<>();
    members.addRows(rows);
    for (int i = 0; i < servers.size(); i++) {
      Server server = servers.at(i);
      String note = (server.runsHere ? "server " : "copy of server ") + Square.name(server.square);
      for (int link = 0; link < server.size(); link++) {
        long ageNanos = node.nowNanos() - server.links.valueAt(link).nanos();
        if (server.hasMembersAt(link)) {
          GroupBits group = GroupBits.of(server.group);
          rows.add(
              new MemberEntry(false, server.regionAt(link), NodeId.NONE, group, ageNanos, note));
        }
      }
    }
    return rows;
  }

  @Override
  public int tableEntries() {
    return servers.tableEntries() + members.size() + departures.size() + courier.tableEntries();
  }

  private void beaconSoon() {
    beaconTimer.setWithin(beaconNanos / 50 + node.jitter(beaconNanos / 50));
  }

  private void beacon() {
    beaconTimer.setIn(beaconNanos * 9 / 10 + node.jitter(beaconNanos / 5));
    servers.expire();
    members.expire();
    departures.expire();
    List<Server> lost = new ArrayList<>();
    int count = 0;
    for (int i = 0; i < servers.size(); i++) {
      Server server = servers.at(i);
      boolean ranHere = server.runsHere;
      server.runsHere = courier.staysHomeOf(placement.point(server.square, server.group));
      if (server.runsHere) {
        if (beaconServers.length() > BEACON_FULL_BYTES || count == MAX_BEACON_SERVERS) {
          sendBeacon(count);
          count = 0;
        }
        servers.write(server, beaconServers);
        count++;
      } else if (ranHere) {
        lost.add(server);
      }
    }
    sendBeacon(count);
    courier.expire();
    // The handover of a stand-in walks round the void, and comes back unless a node is nearer now.
    lost.forEach(updates::handOver);
  }

  private void sendBeacon(int serverCount) {
    Writer out = node.beginControl(BEACON);
    node.groupBits().write(out);
    out.u8(serverCount).bytes(beaconServers);
    node.sendControl(NodeId.BROADCAST);
    beaconServers.clear();
  }

  private void onBeacon(Frame frame) {
    Reader in = frame.message();
    GroupBits groups = GroupBits.read(in);
    int count = in.u8();
    if (in.ok()) {
      members.heard(frame.sender(), groups);
      departures.onBeacon(frame);
    }
    for (int i = 0; i < count && in.ok() && !frame.foreignArea(); i++) {
      servers.merge(in);
    }
    if (!in.ok()) {
      node.count(Counter.DROP_MALFORMED);
    }
  }

  /** A packet on its way to the servers, squares and members in the list. */
  private final class Delivery implements ServerMessenger.Errand {
    private DataPacket packet = new DataPacket();
    private long previousHop;

    void carry(DataPacket newPacket, long from, long fromPosition) {
      packet = newPacket;
      previousHop = from;
      courier.carry(list, fromPosition, this);
    }

    @Override
    public int group() {
      return packet.groupBit();
    }

    @Override
    public boolean endsHere(Destination destination) {
      if (destination.kind() != Destination.Kind.POINT) {
        return destination.includes(node.id(), node.position());
      }
      // Any node in the server's square may act, if it has the links.
      long point = destination.point();
      return (Square.holds(node.area().smallestSquare(point), node.position())
              && servers.get(ServerHash.serverOf(destination), packet.groupBit()) != null)
          || courier.isHomeOf(point);
    }

    @Override
    public void arrive(Destination destination, Destinations onward) {
      int group = packet.groupBit();
      int square = ServerHash.serverOf(destination);
      if (destination.kind() == Destination.Kind.SQUARE) {
        members.address(destination.square(), group, packet.origin(), previousHop, onward);
      } else if (destination.kind() == Destination.Kind.POINT && hierarchy.isServer(square)) {
        hierarchy.serve(
            square, group, ServerHash.modeOf(destination), servers.get(square, group), onward);
      }
    }

    @Override
    public void send(long nextHop, Writer route) {
      node.sendData(nextHop, packet, route);
    }
  }
}
