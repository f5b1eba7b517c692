package spbm.routing.protocols.odmrp;

import java.util.List;
import spbm.routing.node.Counter;
import spbm.routing.node.DelayedBroadcasts;
import spbm.routing.node.Duplicates;
import spbm.routing.node.LongMap;
import spbm.routing.node.MemberEntry;
import spbm.routing.node.Node;
import spbm.routing.node.Protocol;
import spbm.routing.node.Router;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * The On-Demand Multicast Routing Protocol. A sender floods one of its packets now and then as a
 * join query; the {@link ForwardingMesh} that the answers build repeats the others.
 */
public final class OdmrpRouter implements Router {
  public static final Protocol PROTOCOL =
      new Protocol("odmrp", 6, false, OdmrpSettings.ALL, OdmrpRouter::new);

  private static final int MESH = 0;
  private static final int QUERY = 1;
  private static final int FLOOD = 2;

  private final Node node;
  private final ForwardingMesh mesh;
  private final Duplicates seen;
  private final DelayedBroadcasts broadcasts;
  private final LongMap<Session> sessions = new LongMap<>();
  private final Writer route = new Writer();
  private final long refreshNanos;
  private final long lifetimeNanos;
  private final long setupNanos;
  private final long jitterNanos;

  /** This node as a sender to one group. */
  private static final class Session {
    long startedNanos;
    long queriedNanos;
  }

  private OdmrpRouter(Node node) {
    this.node = node;
    node.counters().register(OdmrpCounter.values());
    mesh = new ForwardingMesh(node);
    seen = new Duplicates(node.timers(), node.counters(), Duplicates.WINDOW);
    broadcasts = new DelayedBroadcasts(node);
    refreshNanos = node.settings().nanos(OdmrpSettings.REFRESH_INTERVAL);
    lifetimeNanos = OdmrpSettings.forwarderLifetimeNanos(node.settings());
    setupNanos = node.settings().nanos(OdmrpSettings.SETUP_TIME);
    jitterNanos = node.settings().nanos(OdmrpSettings.JITTER);
  }

  @Override
  public void start() {}

  @Override
  public void onLocalPacket(DataPacket packet) {
    long now = node.nowNanos();
    Session session = sessions.get(packet.groupBit());
    if (session == null || now - session.queriedNanos >= lifetimeNanos) {
      sessions.removeIf(each -> now - each.queriedNanos >= lifetimeNanos);
      session = new Session();
      session.startedNanos = now;
      sessions.put(packet.groupBit(), session);
      query(session, packet);
    } else if (now - session.queriedNanos >= refreshNanos) {
      query(session, packet);
    } else if (now - session.startedNanos < setupNanos) {
      node.sendData(NodeId.BROADCAST, packet, route(FLOOD, 0));
    } else if (mesh.hasMembers(packet.groupBit()) || mesh.forwards(packet.groupBit())) {
      node.sendData(NodeId.BROADCAST, packet, route(MESH, 0));
    } else {
      node.count(Counter.SUPPRESSED_NO_MEMBERS);
    }
  }

  @Override
  public void onData(Frame frame, DataPacket packet) {
    Reader in = packet.route();
    int kind = in.u8();
    int hops = Math.min(255, in.u8() + 1);
    if (!in.ok() || kind > FLOOD) {
      node.count(Counter.DROP_MALFORMED);
    } else if (packet.origin() == node.id() || !seen.firstTime(packet)) {
      node.count(Counter.SUPPRESSED_DUPLICATE);
      if (kind == QUERY) {
        mesh.onQueryCopy(frame.sender(), packet, hops);
      }
    } else {
      node.deliver(packet);
      if (kind == QUERY) {
        mesh.onQuery(frame.sender(), packet, hops);
      }
      if (kind != MESH || mesh.forwards(packet.groupBit())) {
        broadcasts.data(node.jitter(jitterNanos), packet, route(kind, hops));
      }
    }
  }

  @Override
  public void onControl(Frame frame) {
    switch (frame.type()) {
      case ForwardingMesh.JOIN_REPLY -> mesh.onReply(frame.sender(), frame.message());
      case ForwardingMesh.JOIN_ACK -> mesh.onAck(frame.sender(), frame.message());
      default -> node.count(Counter.DROP_UNKNOWN_TYPE);
    }
  }

  @Override
  public List<MemberEntry> memberTable() {
    return mesh.memberTable();
  }

  @Override
  public int tableEntries() {
    return seen.size() + sessions.size() + mesh.tableEntries();
  }

  private void query(Session session, DataPacket packet) {
    session.queriedNanos = node.nowNanos();
    node.count(OdmrpCounter.ODMRP_QUERIES);
    node.sendData(NodeId.BROADCAST, packet, route(QUERY, 0));
  }

  private Writer route(int kind, int hops) {
    return route.clear().u8(kind).u8(hops);
  }
}
