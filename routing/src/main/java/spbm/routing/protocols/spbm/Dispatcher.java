package spbm.routing.protocols.spbm;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spbm.routing.membership.Membership;
import spbm.routing.membership.Targets;
import spbm.routing.neighbours.Adjacencies;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.node.Counter;
import spbm.routing.node.GroupBits;
import spbm.routing.node.Node;
import spbm.routing.protocols.spbm.released.ReleasedNeighbours;
import spbm.routing.repair.Acknowledgements;
import spbm.routing.repair.Floods;
import spbm.routing.repair.FlowState;
import spbm.routing.repair.GapRepair;
import spbm.routing.repair.PacketCache;
import spbm.routing.repair.RelayWarnings;
import spbm.routing.repair.RepairBudget;
import spbm.routing.repair.RepairCounter;
import spbm.routing.repair.Sequencer;
import spbm.routing.wire.DataPacket;

/** The way out: it sends planned packets, and sends them again or another way when a hop fails. */
final class Dispatcher {
  final Admission admission;
  final Floods floods;
  final Stranded stranded;
  final Acknowledgements acks;
  final GapRepair gaps;
  final RelayWarnings warnings;
  final ReleasedNeighbours released;

  private final Node node;
  private final Membership membership;
  private final PacketCache cache;
  private final Plans plans;
  private final RepairBudget budget;
  private final Transmitter transmitter;
  private final Route route = new Route();
  private final DataPacket cached = new DataPacket();

  Dispatcher(
      Node node, Membership membership, Adjacencies neighbours, PacketCache cache, Plans plans) {
    this.node = node;
    this.membership = membership;
    this.cache = cache;
    this.plans = plans;
    budget = new RepairBudget(node);
    admission = new Admission(node);
    floods = new Floods(node, membership, node.linkCount(), budget);
    stranded = new Stranded(node, cache, budget, floods, this::retry);
    acks = new Acknowledgements(node, this::onSilence);
    released = new ReleasedNeighbours(node, neighbours, floods);
    transmitter = new Transmitter(node, acks, released);
    gaps = new GapRepair(node, cache, budget, transmitter::resend, this::onStreamsHopSilent);
    warnings = new RelayWarnings(node, membership, neighbours);
  }

  /** Gives the links on which the packet is broadcast, as bits. */
  int send(DataPacket packet, Plan plan, @Nullable FlowState flow) {
    if (packet.hopLimit() == 0 && plan.size() + plan.stranded.size() > 0) {
      node.count(Counter.DROP_HOP_LIMIT);
      return 0;
    }
    if (!admission.admits(packet, plan, flow)) {
      Objects.requireNonNull(flow).withhold(packet.sequence());
      cache.withhold(Sequencer.keyOf(packet));
      return 0;
    }
    if (plan.stranded.size() > 0) {
      FlowState its = gaps.flowOf(packet);
      stranded.add(packet, plan.stranded, its != null && its.mayBeSpeech());
    }
    return transmit(packet, plan, flow);
  }

  /** Sends a neighbour that has just joined groups this node's latest packets for them. */
  void replay(GroupBits joined, Adjacency to) {
    for (long key : cache.latestOwn(joined)) {
      if (cache.read(key, cached)) {
        transmitter.resend(cached, to, 0, false);
      }
    }
  }

  void onLinkFailed(Adjacency hop) {
    membership.linkFailed(hop);
    while (!hop.isUp() && node.recallData(hop.address(), cached)) {
      onDataFailed(hop, cached);
    }
  }

  /** A unicast did not get there. */
  void onDataFailed(Adjacency hop, DataPacket packet) {
    acks.cancel(hop, Sequencer.keyOf(packet));
    route.clear();
    boolean read =
        Route.isOwnKind(packet)
            ? route.read(packet, false, 0)
            : ReleasedNeighbours.read(packet, false, 0, route.targets);
    if (read) {
      recover(packet, route.targets, hop);
    }
  }

  int tableEntries() {
    return stranded.size() + floods.tableEntries() + acks.size() + gaps.size();
  }

  private int transmit(DataPacket packet, Plan plan, @Nullable FlowState flow) {
    if (flow != null && (plan.size() > 0 || plan.covers)) {
      gaps.summarise(flow);
    }
    return plan.size() == 0
        ? 0
        : transmitter.send(
            packet,
            plan,
            flow == null || !flow.isStream(),
            gaps.offer(flow, packet.sequence(), plan.at(0).to.link()));
  }

  private void onSilence(long key, Adjacency hop, Targets targets, boolean byBroadcast) {
    if (!byBroadcast && gaps.isStream(key)) {
      onStreamsHopSilent(hop);
    } else if (!byBroadcast) {
      onLinkFailed(hop);
    }
    if (cache.read(key, cached)) {
      recover(cached, targets, hop);
    } else {
      node.count(Counter.DROP_LINK_FAILURE);
    }
  }

  private void onStreamsHopSilent(Adjacency hop) {
    boolean wasUp = hop.isUp();
    onLinkFailed(hop);
    if (wasUp && !hop.isUp()) {
      warnings.warnOf(hop);
    }
  }

  /** A packet did not reach a hop. It goes again while the link holds, and else another way. */
  private void recover(DataPacket packet, Targets targets, Adjacency hop) {
    PacketCache.Entry entry = cache.find(Sequencer.keyOf(packet));
    if (entry == null || !entry.countRetry()) {
      node.count(Counter.DROP_LINK_FAILURE);
    } else if (!hop.isUp()) {
      reroute(packet, targets, hop);
    } else if (budget.take(hop, packet.ip().length())) {
      node.count(RepairCounter.PACKETS_REPEATED);
      FlowState flow = gaps.flowOf(packet);
      int offer = gaps.offer(flow, packet.sequence(), hop.link());
      transmitter.repeat(packet, hop, targets, offer, flow == null || !flow.isStream());
    }
  }

  private void retry(DataPacket packet, Targets targets) {
    Plan plan = plans.detour(packet, targets);
    if (plan.size() > 0
        && budget.hasAir(plan.at(0).to.link())
        && budget.take(plan.at(0).to, packet.ip().length())) {
      node.count(RepairCounter.PACKETS_REROUTED);
      targets.copyFrom(plan.stranded);
      transmit(packet, plan, gaps.flowOf(packet));
    }
  }

  /** The nodes that a cover missed ask for themselves. */
  private void reroute(DataPacket packet, Targets targets, Adjacency failedHop) {
    if (targets.crowded() || targets.size() == 0) {
      node.count(Counter.DROP_LINK_FAILURE);
      return;
    }
    membership.onRouteLost(targets, failedHop);
    Plan detour = plans.detour(packet, targets);
    if (detour.size() == 0 || budget.take(detour.at(0).to, packet.ip().length())) {
      node.count(RepairCounter.PACKETS_REROUTED);
      send(packet, detour, null);
    }
  }
}
