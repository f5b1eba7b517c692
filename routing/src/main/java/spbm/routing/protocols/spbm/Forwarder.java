package spbm.routing.protocols.spbm;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;
import spbm.routing.membership.Membership;
import spbm.routing.membership.MembershipCounter;
import spbm.routing.membership.Targets;
import spbm.routing.neighbours.Adjacencies;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.node.Counter;
import spbm.routing.node.Duplicates;
import spbm.routing.node.Node;
import spbm.routing.parameters.Parameters;
import spbm.routing.protocols.spbm.released.ReleasedNeighbours;
import spbm.routing.repair.Acknowledgements;
import spbm.routing.repair.Floods;
import spbm.routing.repair.FlowState;
import spbm.routing.repair.GapRepair;
import spbm.routing.repair.PacketCache;
import spbm.routing.repair.Sequencer;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.LinkAddress;

/** The way in: it delivers and remembers each packet, and decides whether and when to relay it. */
final class Forwarder {
  /** The duty of having sent a packet to all neighbours. No target has this number. */
  private static final long ALL_NEIGHBOURS = -1;

  /** Past this many waiting duties, a relay does not wait its turn. */
  private static final int MAX_WAITING = 64;

  private final Node node;
  private final Membership membership;
  private final Adjacencies neighbours;
  private final PacketCache cache;
  private final Duplicates seen;
  private final Plans plans;
  private final GapRepair gaps;
  private final Route route = new Route();
  private final Targets none = new Targets();
  private final DataPacket cached = new DataPacket();
  private final ArrayDeque<Duty> free = new ArrayDeque<>();
  private Duty next;
  private int waiting;

  final Dispatcher dispatcher;

  Forwarder(Node node, Membership membership, Adjacencies neighbours) {
    this.node = node;
    this.membership = membership;
    this.neighbours = neighbours;
    cache = new PacketCache(node);
    seen = new Duplicates(node.timers(), node.counters(), Duplicates.WINDOW);
    plans = new Plans(node, membership, neighbours);
    dispatcher = new Dispatcher(node, membership, neighbours, cache, plans);
    gaps = dispatcher.gaps;
    next = new Duty(node.timers(), this::onDue);
  }

  void onLocalPacket(DataPacket packet) {
    seen.firstTime(packet);
    PacketCache.Entry entry = cache.add(Sequencer.keyOf(packet), packet);
    FlowState flow = gaps.onPacket(packet, null, 0);
    boolean stream = flow != null && flow.isStream();
    Plan plan = plans.planFor(packet, none, null, entry.overheard, stream);
    if (plan.covers) {
      node.count(SpbmCounter.PACKETS_COVERING);
      entry.takeOn(ALL_NEIGHBOURS);
      dispatcher.released.onCover(packet);
    } else if (plan.size() == 0 && plan.stranded.size() == 0) {
      node.count(Counter.SUPPRESSED_NO_MEMBERS);
    }
    dispatcher.send(packet, plan, flow);
  }

  void onData(Frame frame, DataPacket packet) {
    Adjacency from = membership.heard(frame);
    if (!readRoute(frame, packet, from)) {
      return;
    }
    if (!gaps.isFromBeforeStart(packet)) {
      node.deliver(packet);
    }
    dispatcher.admission.onAir(packet, LinkAddress.link(frame.sender()));
    Duty duty = next;
    duty.key = Sequencer.keyOf(packet);
    duty.sender = frame.sender();
    duty.wantsAnswer = route.wantsAnswer;
    if (duty.wantsAnswer) {
      duty.released = !Route.isOwnKind(packet);
      duty.receipt = Acknowledgements.receipt(packet);
    }
    if (from != null) {
      dispatcher.acks.cancel(from, duty.key);
    }
    boolean accepted =
        route.targets.size() > 0
            || route.targets.crowded()
            || route.repaired
            || node.groupBits().has(packet.groupBit());
    PacketCache.Entry entry = accepted ? accept(packet, from, frame.broadcast(), duty) : null;
    long waitNanos = 0;
    if (entry != null && from != null && (route.turn > 0 || duty.targets.crowded())) {
      waitNanos = waitNanos(packet, entry, from, duty);
    }
    if (waitNanos > 0 && waiting < MAX_WAITING) {
      waiting++;
      duty.timer.setIn(waitNanos);
      next = free.isEmpty() ? new Duty(node.timers(), this::onDue) : free.pop();
    } else {
      perform(packet, entry, duty);
    }
  }

  private long waitNanos(DataPacket packet, PacketCache.Entry entry, Adjacency from, Duty duty) {
    float frames = route.turn * Parameters.TURN_FRAMES;
    if (duty.targets.crowded()) {
      Plan plan = plan(packet, entry, duty);
      if (plan.size() == 0) {
        return 0;
      }
      frames = (route.named ? frames : 0) + duty.coverWaitFrames(plan, node.random().nextFloat());
      if (plan.broadcastLinks == 0 && duty.wantsAnswer) {
        dispatcher.acks.answer(duty.sender, duty.receipt, duty.released);
        duty.wantsAnswer = false;
      }
    }
    return (long) (frames * 1000 * from.broadcastMicros(packet.ip().length()));
  }

  private Plan plan(DataPacket packet, PacketCache.Entry entry, Duty duty) {
    return plans.planFor(packet, duty.targets, duty.upstream, entry.overheard, duty.isStream());
  }

  /** Without an entry there is nothing to pass on, and at most an answer to give. */
  private void perform(DataPacket packet, PacketCache.@Nullable Entry entry, Duty duty) {
    int broadcastLinks = 0;
    if (entry != null) {
      Plan plan = plan(packet, entry, duty);
      if (plan.covers && !duty.targets.crowded()) {
        entry.takeOn(ALL_NEIGHBOURS);
        dispatcher.released.onCover(packet);
      }
      broadcastLinks = dispatcher.send(packet, plan, duty.flow);
    }
    boolean overheard = (broadcastLinks >> LinkAddress.link(duty.sender) & 1) != 0;
    if (duty.wantsAnswer && (!overheard || duty.released)) {
      dispatcher.acks.answer(duty.sender, duty.receipt, duty.released);
    }
  }

  private void onDue(Duty duty) {
    waiting--;
    if (cache.read(duty.key, cached)) {
      perform(cached, cache.find(duty.key), duty);
    } else {
      node.count(MembershipCounter.DROP_TOO_BUSY);
    }
    free.push(duty);
  }

  int tableEntries() {
    return seen.size() + cache.size() + dispatcher.tableEntries();
  }

  /** Fills {@link #route}. False, and counted, if the frame cannot be used. */
  private boolean readRoute(Frame frame, DataPacket packet, @Nullable Adjacency from) {
    route.clear();
    boolean read;
    if (Route.isOwnKind(packet)) {
      read = route.read(packet, frame.broadcast(), neighbours.ownTag());
      if (read && from != null && frame.broadcast()) {
        from.onBroadcast(route.counter, node.nowNanos());
      }
    } else if (Floods.isFlood(packet)) {
      return dispatcher.floods.onFlood(packet, route.targets);
    } else {
      long mac = node.linkMac(LinkAddress.link(frame.sender()));
      read = ReleasedNeighbours.read(packet, frame.broadcast(), mac, route.targets);
      route.wantsAnswer = route.targets.size() > 0 && ReleasedNeighbours.wantsAnswer(packet);
    }
    if (!read) {
      node.count(Counter.DROP_MALFORMED);
    }
    return read;
  }

  /** Keeps a packet. If this node is to pass it on, it fills in the duty and gives the entry. */
  private PacketCache.@Nullable Entry accept(
      DataPacket packet, @Nullable Adjacency from, boolean broadcast, Duty duty) {
    PacketCache.Entry entry = cache.find(duty.key);
    boolean first = entry == null && seen.firstTime(packet);
    entry = first ? cache.add(duty.key, packet) : entry;
    if (entry == null) {
      node.count(Counter.SUPPRESSED_DUPLICATE);
      return null;
    }
    if (from != null) {
      entry.overheard.add(from, broadcast);
    }
    if (first && route.targets.crowded()) {
      neighbours.onCover();
      dispatcher.released.onCover(packet);
    }
    Targets targets = route.targets;
    Adjacency upstream = from;
    boolean relay =
        targets.crowded() ? route.named || neighbours.tree().isInner() : targets.size() > 0;
    // A neighbour that is only overheard may be offering what it would fetch from this node.
    boolean meant = route.named || route.repaired || targets.crowded();
    FlowState flow = gaps.onPacket(packet, from, meant ? route.offer : 0);
    // Few have a listed packet, so a node that only listens speaks of it too.
    if (first && flow != null && !targets.crowded()) {
      gaps.summarise(flow);
    }
    if (first && meant && !route.repaired && flow != null && from != null) {
      gaps.onFed(flow, from);
    }
    if (flow != null && from != null && relay) {
      // A cover's later copies come from downstream too.
      if (first || !targets.crowded()) {
        flow.setDuty(from, targets, packet.sequence(), route.offer);
      }
    } else if (flow != null && route.repaired && flow.upstream() != null) {
      targets = flow.duty();
      upstream = flow.upstream();
      entry.overheard.add(upstream, true);
      flow.extendDuty(packet.sequence());
      relay = true;
    }
    relay &= from == null || !gaps.isStale(flow, packet.sequence(), from.link());
    if (!relay || !takeOn(entry, targets, duty.targets)) {
      if (!first) {
        node.count(Counter.SUPPRESSED_DUPLICATE);
      }
      return null;
    }
    duty.upstream = upstream;
    duty.flow = flow;
    return entry;
  }

  /** Puts the targets that this node has not served yet into {@code fresh}, if there are any. */
  private static boolean takeOn(PacketCache.Entry entry, Targets targets, Targets fresh) {
    fresh.clear();
    if (targets.crowded()) {
      fresh.setCrowded();
      return entry.takeOn(ALL_NEIGHBOURS);
    }
    for (int i = 0;
        i < targets.size() && !entry.hasTakenOn(ALL_NEIGHBOURS) && !entry.isFull();
        i++) {
      // The budget is part of the duty: a destination that comes round again must go on.
      if (entry.takeOn(targets.entry(i))) {
        fresh.add(targets, i);
      }
    }
    return fresh.size() > 0;
  }
}
