package spbm.routing.protocols.odmrp;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.Counter;
import spbm.routing.node.GroupBits;
import spbm.routing.node.MemberEntry;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.settings.Settings;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * Builds the forwarding group. Join replies walk back along the path of each query, and every node
 * that they name forwards the group's packets for a while.
 *
 * <p>Numbers are big-endian, with their sizes in bytes. A group is its membership bit, and a round
 * the sequence number of the packet that carried the query.
 *
 * <pre>
 * 0 data's route     kind 1 (0 forwarding group, 1 join query, 2 flood) | hops so far 1
 * 1 join reply       count 1 | for each: sender 6 | group 2 | round 4 | next hop 6 | flags 1
 * 2 acknowledgement  sender 6 | group 2 | round 4
 * </pre>
 *
 * <p>Replies are broadcasts and acknowledgements unicasts. Flag 1 says that the node which replies
 * was itself named in this round, and flag 2 asks for an acknowledgement.
 */
final class ForwardingMesh {
  static final int JOIN_REPLY = 1;
  static final int JOIN_ACK = 2;

  private static final int MAX_ROUTES = 8192;
  private static final int MAX_REPLY_ENTRIES = 50;
  private static final int ENTRY_BYTES = 19;
  private static final int FORWARDS = 1;
  private static final int WANTS_ACK = 2;

  private final Node node;
  private final SoftTable<SourceRoute> routes;

  /** By group: when a reply last named this node, as a relay or as the sender. */
  private final SoftTable<SoftTable.Entry> forwarding;

  private final SoftTable<SoftTable.Entry> answered;
  private final Timers.Timer replyTimer;
  private final Timers.Timer expiryTimer;
  private final Writer entries = new Writer();
  private final long lifetimeNanos;
  private final long replyDelayNanos;
  private final long ackTimeoutNanos;
  private final long jitterNanos;
  private final int replyTries;

  ForwardingMesh(Node node) {
    this.node = node;
    routes = new SoftTable<>(MAX_ROUTES, node.counters());
    forwarding = new SoftTable<>(GroupAddress.BITS, node.counters());
    answered = new SoftTable<>(GroupAddress.BITS, node.counters());
    replyTimer = node.timers().create(this::sendDueReplies);
    expiryTimer = node.timers().create(this::expire);
    Settings settings = node.settings();
    lifetimeNanos = OdmrpSettings.forwarderLifetimeNanos(settings);
    replyDelayNanos = settings.nanos(OdmrpSettings.REPLY_DELAY);
    ackTimeoutNanos = settings.nanos(OdmrpSettings.ACK_TIMEOUT);
    jitterNanos = settings.nanos(OdmrpSettings.JITTER);
    replyTries = settings.get(OdmrpSettings.REPLY_TRIES);
  }

  boolean forwards(int group) {
    return isFresh(forwarding.get(group));
  }

  /** Whether any member has lately answered this node's own queries. */
  boolean hasMembers(int group) {
    return isFresh(answered.get(group));
  }

  /** The first copy of a query, which has come that many hops. */
  void onQuery(long neighbour, DataPacket packet, int hops) {
    long key = SourceRoute.key(packet.origin(), packet.groupBit());
    SourceRoute route = routes.get(key);
    if (route != null) {
      route.refresh(node.nowNanos());
    } else {
      route = new SourceRoute(packet.origin(), packet.groupBit());
      if (!routes.add(key, route, node.nowNanos())) {
        return;
      }
      expiryTimer.setWithin(lifetimeNanos);
    }
    route.startRound(packet.sequence(), hops, neighbour);
    if (node.groupBits().has(packet.groupBit())) {
      // A reply sent while the flood still fills the air would mostly be lost.
      replyIn(route, replyDelayNanos + node.jitter(replyDelayNanos));
    }
  }

  void onQueryCopy(long neighbour, DataPacket packet, int hops) {
    SourceRoute route = routeOf(packet.origin(), packet.groupBit(), packet.sequence());
    if (route == null || neighbour == route.upstream) {
      return;
    }
    // A longer path adds relays, so a collision alone must not lead to one.
    boolean stuck = route.upstream == route.unanswering && route.alternative == NodeId.NONE;
    if (hops <= route.hops || (stuck && hops == route.hops + 1)) {
      route.alternative = neighbour;
    }
  }

  void onReply(long neighbour, Reader in) {
    int count = in.u8();
    if (!in.ok() || in.remaining() < count * ENTRY_BYTES) {
      node.count(Counter.DROP_MALFORMED);
      return;
    }
    for (int i = 0; i < count; i++) {
      long source = in.u48();
      int group = in.u16() % GroupAddress.BITS;
      int round = in.i32();
      long nextHop = in.u48();
      int flags = in.u8();
      SourceRoute route = routeOf(source, group, round);
      if (nextHop == node.id()) {
        boolean replyFollows = onChosen(source, group, route);
        if (!replyFollows && (flags & WANTS_ACK) != 0) {
          node.beginControl(JOIN_ACK).u48(source).u16(group).u32(round);
          node.sendControl(neighbour);
        }
      } else if (route != null && route.upstream == neighbour && (flags & FORWARDS) != 0) {
        route.confirm();
      }
    }
  }

  void onAck(long neighbour, Reader in) {
    SourceRoute route = routeOf(in.u48(), in.u16(), in.i32());
    if (!in.ok()) {
      node.count(Counter.DROP_MALFORMED);
    } else if (route != null && route.upstream == neighbour) {
      route.confirm();
    }
  }

  List<MemberEntry> memberTable() {
    List<MemberEntry> rows = new ArrayList<>();
    for (int i = 0; i < routes.size(); i++) {
      SourceRoute route = routes.valueAt(i);
      String note =
          "sender, via "
              + NodeId.format(route.upstream)
              + (forwards(route.group) ? ", forwarding" : "");
      long ageNanos = node.nowNanos() - route.heardNanos();
      rows.add(new MemberEntry(false, 0, route.source, GroupBits.of(route.group), ageNanos, note));
    }
    return rows;
  }

  int tableEntries() {
    return routes.size() + forwarding.size() + answered.size();
  }

  /** Says whether this node's own reply is about to acknowledge the one that named it. */
  private boolean onChosen(long source, int group, @Nullable SourceRoute route) {
    touch(source == node.id() ? answered : forwarding, group);
    if (route == null) {
      return false;
    }
    route.chosen = true;
    if (route.repliesSent > 0) {
      return false;
    }
    replyIn(route, node.jitter(jitterNanos));
    return true;
  }

  private void replyIn(SourceRoute route, long delayNanos) {
    route.replyDueNanos = Math.min(route.replyDueNanos, node.nowNanos() + delayNanos);
    replyTimer.setWithin(delayNanos);
  }

  private void sendDueReplies() {
    for (int i = 0; i < routes.size(); i++) {
      SourceRoute route = routes.valueAt(i);
      // First replies that would be due later share this frame.
      boolean ridesAlong =
          route.repliesSent == 0 && route.replyDueNanos <= node.nowNanos() + replyDelayNanos;
      if (route.replyDueNanos <= node.nowNanos() || ridesAlong) {
        addEntry(route);
      }
      if (route.replyDueNanos != Timers.NEVER) {
        replyTimer.setWithin(route.replyDueNanos - node.nowNanos());
      }
      if (entries.length() == MAX_REPLY_ENTRIES * ENTRY_BYTES) {
        flush();
      }
    }
    flush();
  }

  private void addEntry(SourceRoute route) {
    route.replyDueNanos = Timers.NEVER;
    if (route.repliesSent >= replyTries) {
      node.count(OdmrpCounter.ODMRP_REPLIES_UNANSWERED);
      route.unanswering = route.upstream;
      if (route.alternative == NodeId.NONE) {
        return;
      }
      route.upstream = route.alternative;
      route.alternative = NodeId.NONE;
      route.repliesSent = 0;
    }
    route.repliesSent++;
    entries.u48(route.source).u16(route.group).u32(route.round).u48(route.upstream);
    entries.u8((route.chosen ? FORWARDS : 0) | (route.confirmed ? 0 : WANTS_ACK));
    if (!route.confirmed) {
      route.replyDueNanos = node.nowNanos() + ackTimeoutNanos + node.jitter(jitterNanos);
    }
  }

  private void flush() {
    if (entries.length() > 0) {
      node.count(OdmrpCounter.ODMRP_REPLIES);
      node.beginControl(JOIN_REPLY).u8(entries.length() / ENTRY_BYTES).bytes(entries);
      node.sendControl(NodeId.BROADCAST);
      entries.clear();
    }
  }

  private @Nullable SourceRoute routeOf(long source, int group, int round) {
    SourceRoute route = routes.get(SourceRoute.key(source, group));
    return route != null && route.round == round ? route : null;
  }

  private void touch(SoftTable<SoftTable.Entry> table, int group) {
    SoftTable.Entry entry = table.get(group);
    if (entry != null) {
      entry.refresh(node.nowNanos());
    } else {
      table.add(group, new SoftTable.Entry(), node.nowNanos());
      expiryTimer.setWithin(lifetimeNanos);
    }
  }

  private boolean isFresh(SoftTable.@Nullable Entry entry) {
    return entry != null && node.nowNanos() - entry.heardNanos() < lifetimeNanos;
  }

  private void expire() {
    long oldestNanos = node.nowNanos() - lifetimeNanos;
    routes.expire(oldestNanos);
    forwarding.expire(oldestNanos);
    answered.expire(oldestNanos);
    if (tableEntries() > 0) {
      expiryTimer.setIn(lifetimeNanos);
    }
  }
}
