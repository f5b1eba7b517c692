package spbm.routing.protocols.spbm;

import spbm.routing.membership.Floods;
import spbm.routing.membership.Membership;
import spbm.routing.membership.MembershipCounter;
import spbm.routing.membership.Peer;
import spbm.routing.membership.Targets;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.node.TokenBucket;
import spbm.routing.settings.Setting;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/** Turns plans into frames, and sees each hop through: it repeats, reroutes or starts a rescue. */
final class Dispatcher {
  static final Setting<Integer> BROADCAST_FROM =
      Setting.integer(
          "spbm.broadcast_from",
          2,
          2,
          1000,
          "from this many next hops on, one broadcast replaces their unicasts");

  /** A hop that leaves this many unicasts of one packet unanswered has failed. */
  private static final int TRIES = 2;

  /** So has one that leaves this many packets running unanswered. */
  private static final int MISSED_ANSWERS = 4;

  /** A stream's next hop is asked for an answer once it has been silent for this long. */
  private static final long CHECK_NANOS = 150 * Timers.MILLISECOND;

  private static final int STREAM_FRAMES = 8;

  /** A stream's backlog, sent on all at once, would jam the way that is to replace the lost one. */
  private static final int REPAIR_BURST = 8;

  private static final long REPAIR_SPACING_NANOS = 40 * Timers.MILLISECOND;

  private final Node node;
  private final Membership membership;
  private final Floods floods;
  private final Planner planner;
  private final Handovers handovers;
  private final LastResort lastResort;
  private final TokenBucket repairs;
  private final int broadcastFrom;
  private final Plan frame = new Plan();
  private final Plan detour = new Plan();
  private final Targets failed = new Targets();
  private final DataPacket recalled = new DataPacket();
  private final Writer route = new Writer();
  private long lostHop = NodeId.NONE;
  private long lostNanos;
  private int losses;

  Dispatcher(Node node, Membership membership, Floods floods, Planner planner) {
    this.node = node;
    this.membership = membership;
    this.floods = floods;
    this.planner = planner;
    handovers = new Handovers(node, this::onSilence);
    lastResort = new LastResort(node, membership);
    repairs = new TokenBucket(node.timers(), REPAIR_BURST, REPAIR_SPACING_NANOS);
    broadcastFrom = node.settings().get(BROADCAST_FROM);
  }

  void send(DataPacket packet, Plan plan) {
    if (packet.hopLimit() == 0 && !plan.isEmpty()) {
      node.count(Counter.DROP_HOP_LIMIT);
      return;
    }
    if (plan.crowded) {
      floods.floodCrowd(packet);
    }
    if (plan.stranded.size() > 0 && !floods.rescue(packet, plan.stranded)) {
      lastResort.send(packet, plan.stranded);
    }
    boolean together = plan.hops.size() >= broadcastFrom;
    for (int h = 0; h < plan.hops.size(); h++) {
      Peer hop = plan.hops.get(h);
      for (int i = 0; i < plan.routed.size(); i++) {
        if (plan.hopOf.get(i) == hop) {
          addToFrame(packet, plan.routed, i, hop);
        }
      }
      if (!together || h == plan.hops.size() - 1) {
        flushFrame(packet);
      }
    }
  }

  void onAnswer(long neighbour, int receipt) {
    if (handovers.answered(neighbour, receipt)) {
      membership.linkWorks(neighbour);
    }
  }

  void onLinkFailed(long neighbour) {
    if (membership.linkFailed(neighbour)) {
      recall(neighbour);
    }
  }

  /** A neighbour's stream has lost its next hop, which this node would otherwise try next. */
  void onWarning(long lostHop) {
    if (membership.linkSuspected(lostHop)) {
      recall(lostHop);
    }
  }

  /** A unicast did not get there. */
  void onDataFailed(long neighbour, DataPacket packet) {
    handovers.cancel(neighbour, Handovers.receipt(packet, packet.hopLimit() - 1));
    if (RouteFormat.read(packet, false, 0, failed)) {
      reroute(packet, failed, neighbour);
    }
  }

  int tableEntries() {
    return handovers.size();
  }

  private void recall(long neighbour) {
    while (node.recallData(neighbour, recalled)) {
      onDataFailed(neighbour, recalled);
    }
  }

  /** A second packet lost to one hop in quick succession means a stream, which is worth a frame. */
  private int countLoss(long hop) {
    losses = hop == lostHop && node.nowNanos() - lostNanos < CHECK_NANOS ? losses + 1 : 1;
    lostHop = hop;
    lostNanos = node.nowNanos();
    if (losses == 2) {
      node.beginControl(SpbmRouter.WARNING).u48(hop);
      node.sendControl(NodeId.BROADCAST);
    }
    return losses;
  }

  private void addToFrame(DataPacket packet, Targets targets, int index, Peer hop) {
    if (!RouteFormat.hasRoom(frame)) {
      flushFrame(packet);
    }
    frame.assign(targets.member(index), targets.tier(index), targets.budget(index), hop);
  }

  private void flushFrame(DataPacket packet) {
    transmit(packet, frame, 0);
    frame.clear();
  }

  /** {@code unanswered} unicasts of this packet have gone to the same hop before. */
  private void transmit(DataPacket packet, Plan plan, int unanswered) {
    boolean unicast = plan.hops.size() == 1;
    boolean checked =
        (unanswered > 0 || !unicast || needsCheck(plan.hops.get(0)))
            && handovers.admits(unanswered > 0);
    RouteFormat.write(route, plan, !unicast, checked);
    if (node.sendData(unicast ? plan.hops.get(0).id() : NodeId.BROADCAST, packet, route)
        && checked) {
      handovers.await(packet, plan, unicast ? unanswered + 1 : 0);
    }
  }

  /**
   * The radio repeats a unicast by itself, so all that is left to learn is that the hop is gone.
   * Even a radio that reports that cannot tell whether the daemon behind the other radio is alive.
   */
  private boolean needsCheck(Peer hop) {
    int unanswered = hop.countUnansweredFrame();
    return node.nowNanos() - hop.heardNanos() >= CHECK_NANOS
        && (unanswered >= STREAM_FRAMES || !node.radioReportsFailures());
  }

  private void onSilence(DataPacket packet, Plan branch, int unicasts, long sentNanos) {
    Peer hop = branch.hops.get(0);
    // Unicasts to a dead hop are what fills the queue, each with all of the radio's retries.
    boolean queued = node.sendBacklog() > 0;
    boolean gone =
        hop.heardNanos() < sentNanos
            && (hop.countMissedAnswer() >= MISSED_ANSWERS || (queued && unicasts > 0));
    if (hop.usable() && (unicasts == TRIES || gone)) {
      lastResort.onSilence(hop);
      onLinkFailed(hop.id());
    }
    if (!hop.usable() || unicasts == TRIES) {
      reroute(packet, branch.routed, hop.id());
    } else if (queued || !repairs.take()) {
      node.count(MembershipCounter.DROP_TOO_BUSY);
    } else {
      node.count(SpbmCounter.PACKETS_REPEATED);
      transmit(packet, branch, unicasts);
    }
  }

  private void reroute(DataPacket packet, Targets targets, long failedHop) {
    if (countLoss(failedHop) > 1) {
      membership.onStreamLost(targets, failedHop);
    }
    if (repairs.take()) {
      node.count(SpbmCounter.PACKETS_REROUTED);
      planner.plan(targets, NodeId.NONE, detour);
      send(packet, detour);
    } else {
      node.count(Counter.DROP_LINK_FAILURE);
    }
  }
}
