package spbm.routing.repair;

import spbm.routing.geo.Position;
import spbm.routing.membership.Member;
import spbm.routing.membership.Membership;
import spbm.routing.membership.MembershipCounter;
import spbm.routing.membership.Targets;
import spbm.routing.node.Counter;
import spbm.routing.node.DelayedBroadcasts;
import spbm.routing.node.Duplicates;
import spbm.routing.node.Node;
import spbm.routing.parameters.Parameters;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * The two bounded floods, which need neither positions nor a neighbour table: a rescue for
 * destinations that have no next hop, and the flood of a crowded piece. Their routes start with a
 * byte that has its top bit set, which leaves the other values to the Router.
 *
 * <pre>
 * rescue  | 0x80 | radius | hops left | count | destination ...
 * crowd   | 0x81 | the smallest square, or 0 among nodes without a position:32 |
 * </pre>
 */
public final class Floods {
  private static final int RESCUE = 0x80;
  private static final int CROWD = 0x81;

  /** In place of a named destination's budget: its claim is in doubt at the rescuer. */
  private static final int DOUBTED = 1;

  private static final int MAX_NAMED = (DataPacket.MAX_ROUTE_BYTES - 4) / Targets.BYTES_EACH;

  private final Node node;
  private final Membership membership;
  private final int linkCount;
  private final RepairBudget budget;
  private final Duplicates repeated;
  private final DelayedBroadcasts broadcasts;
  private final Targets named = new Targets();
  private final Writer route = new Writer();

  /** Floods go out on the first {@code linkCount} interfaces. */
  public Floods(Node node, Membership membership, int linkCount, RepairBudget budget) {
    this.budget = budget;
    this.linkCount = linkCount;
    this.node = node;
    this.membership = membership;
    repeated = new Duplicates(node.timers(), node.counters(), Duplicates.WINDOW);
    broadcasts = new DelayedBroadcasts(node);
  }

  public static boolean isFlood(DataPacket packet) {
    return (packet.route().u8() & RESCUE) != 0;
  }

  /**
   * Floods a packet for destinations that this node cannot pass on. The radius starts a little
   * beyond the last known distance, and grows while further packets need the same help. False if it
   * is too soon for any of them, or the air is too busy.
   */
  public boolean rescue(DataPacket packet, Targets stranded) {
    if (isBusy()) {
      node.count(MembershipCounter.DROP_TOO_BUSY);
      return false;
    }
    boolean whole = true;
    int radius = 0;
    named.clear();
    for (int i = 0; i < stranded.size(); i++) {
      Member member = membership.member(stranded.member(i));
      if (member == null || !member.standsFor(stranded.tier(i))) {
        node.count(MembershipCounter.SUPPRESSED_FORMER_MEMBER);
        continue;
      }
      membership.countSetback(member);
      if (!member.setbacks().takeRescue(node.nowNanos())) {
        node.count(Counter.DROP_NO_ROUTE);
        whole = false;
        continue;
      }
      if (named.size() == MAX_NAMED) {
        startRescue(packet, radius);
        named.clear();
      }
      int first = Math.max(Parameters.MIN_RESCUE_HOPS, member.lastKnownDistance() + 1);
      int doublings = Math.min(6, 2 * (member.setbacks().count() - 1));
      radius = Math.max(radius, Math.min(Parameters.MAX_RESCUE_HOPS, first << doublings));
      named.add(
          stranded.member(i),
          stranded.tier(i),
          member.state() == Member.State.CURRENT ? 0 : DOUBTED);
    }
    if (radius > 0) {
      startRescue(packet, radius);
    }
    return whole;
  }

  /** Whether the pause since the last rescue is over for all of them. */
  public boolean isRescueDue(Targets stranded) {
    for (int i = 0; i < stranded.size(); i++) {
      Member member = membership.member(stranded.member(i));
      if (member != null && !member.setbacks().isRescueDue(node.nowNanos())) {
        return false;
      }
    }
    return !isBusy();
  }

  /** Floods the whole mesh, in a form that every release repeats. */
  public void floodAll(DataPacket packet) {
    named.clear();
    startRescue(packet, Parameters.MAX_RESCUE_HOPS);
  }

  /** Floods this node's smallest piece, for destinations that are {@link Targets#crowded}. */
  public void floodCrowd(DataPacket packet) {
    if (isFirst(packet, ownSquare())) {
      node.count(MembershipCounter.CROWD_FLOODS);
      broadcast(packet, route.clear().u8(CROWD).u32(ownSquare()));
    }
  }

  /**
   * Delivers and repeats a flood. If it names this node as a leader, that destination is put into
   * {@code resumed}, for the Router to serve as if it had arrived in the usual way. False if the
   * flood cannot be read.
   */
  public boolean onFlood(DataPacket packet, Targets resumed) {
    resumed.clear();
    Reader in = packet.route();
    int kind = in.u8();
    if (kind == RESCUE) {
      onRescue(packet, in, resumed);
    } else if (kind == CROWD) {
      onCrowd(packet, in);
    } else {
      node.count(Counter.DROP_UNKNOWN_TYPE);
      in.fail();
    }
    return in.ok();
  }

  public int tableEntries() {
    return repeated.size();
  }

  private void onRescue(DataPacket packet, Reader in, Targets resumed) {
    int radius = in.u8();
    int hopsLeft = in.u8();
    int count = in.u8();
    named.clear().read(in, count);
    if (!in.ok()
        || count > MAX_NAMED
        || hopsLeft >= radius
        || radius > Parameters.MAX_RESCUE_HOPS) {
      node.count(Counter.DROP_MALFORMED);
      in.fail();
      return;
    }
    node.deliver(packet);
    for (int i = 0; i < named.size(); i++) {
      if (named.member(i) == membership.ownMember()) {
        resumed.add(named, i);
        if (named.budget(i) == DOUBTED) {
          membership.reassertWidely();
        }
      }
    }
    // A copy with no hop left is not remembered: one that came a shorter way may follow.
    if (hopsLeft > 0 && !isBusy() && isFirst(packet, rescueKey(radius))) {
      repeat(packet, rescueRoute(radius, hopsLeft - 1));
    } else {
      node.count(Counter.SUPPRESSED_DUPLICATE);
    }
  }

  private void onCrowd(DataPacket packet, Reader in) {
    int square = in.i32();
    if (!in.ok()) {
      node.count(Counter.DROP_MALFORMED);
      return;
    }
    node.deliver(packet);
    if (square == ownSquare() && isFirst(packet, square)) {
      repeat(packet, route.clear().u8(CROWD).u32(square));
    } else {
      node.count(Counter.SUPPRESSED_DUPLICATE);
    }
  }

  private void startRescue(DataPacket packet, int radius) {
    if ((named.size() == 0 || budget.takeFlood(packet.ip().length()))
        && isFirst(packet, rescueKey(radius))) {
      node.count(MembershipCounter.RESCUE_FLOODS);
      broadcast(packet, rescueRoute(radius, radius - 1));
    }
  }

  private void broadcast(DataPacket packet, Writer floodRoute) {
    for (int link = 0; link < linkCount; link++) {
      node.sendData(LinkAddress.broadcast(link), packet, floodRoute);
    }
  }

  private void repeat(DataPacket packet, Writer floodRoute) {
    for (int link = 0; link < linkCount; link++) {
      broadcasts.data(node.jitter(Parameters.FLOOD_JITTER_NANOS), link, packet, floodRoute);
    }
  }

  /** On crowded air a flood would only make more links seem broken. */
  private boolean isBusy() {
    return node.sendBacklog() > Parameters.BUSY_BACKLOG;
  }

  private Writer rescueRoute(int radius, int hopsLeft) {
    route.clear().u8(RESCUE).u8(radius).u8(hopsLeft).u8(named.size());
    named.write(route);
    return route;
  }

  private int ownSquare() {
    long position = membership.place().position();
    return position == Position.NONE ? 0 : node.area().smallestSquare(position);
  }

  /**
   * Rescues of about the same radius merge if they name the same destinations. The keys are
   * negative, so they are no square's.
   */
  private int rescueKey(int radius) {
    int key = Integer.highestOneBit(radius);
    for (int i = 0; i < named.size(); i++) {
      key += named.member(i) * 31 + named.tier(i);
    }
    return key | Integer.MIN_VALUE;
  }

  private boolean isFirst(DataPacket packet, int key) {
    return repeated.firstTime(
        packet.origin(), packet.epoch() + key * 0x9e3779b1, packet.sequence());
  }
}
