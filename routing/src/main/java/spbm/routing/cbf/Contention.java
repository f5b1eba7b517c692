package spbm.routing.cbf;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spbm.routing.cbf.Leg.State;
import spbm.routing.forwarding.Destinations;
import spbm.routing.geo.Position;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;

/**
 * Contention-based forwarding of packets to lists of destinations, with no neighbour table.
 *
 * <p>One rule holds it together: for each destination, the nearest node that has spoken is
 * responsible. A node that hears a nearer one lets go, whether it was contending or waiting to hear
 * a forwarder. A node that hears one further off contends, or, if it knows that the packet has got
 * past, says so.
 */
public final class Contention {
  /** The type of the control message that carries claims without a packet. */
  public static final int NOTICE = 32;

  /** A packet goes out and its forwarded copy comes back, both at 1 Mbit/s. */
  private static final long ROUND_TRIP_NANOS_PER_BYTE = 16_000;

  private final Node node;
  private final Scheme scheme;
  private final Guide guide;
  private final Passages passages;
  private final Outbox outbox;
  private final Claims claims = new Claims();
  private final Destinations scratch = new Destinations();
  private final long longestWaitNanos;
  private final long marginNanos;
  private final long memoryNanos;
  private final int maxAttempts;

  public Contention(Node node, Scheme scheme, Guide guide) {
    this.node = node;
    this.scheme = scheme;
    this.guide = guide;
    passages = new Passages(node, this::onDue);
    outbox = new Outbox(node);
    longestWaitNanos = node.settings().nanos(CbfSettings.LONGEST_WAIT);
    marginNanos = node.settings().nanos(CbfSettings.ANSWER_MARGIN);
    maxAttempts = scheme.attemptsPerRound() + node.settings().get(CbfSettings.RETRIES);
    memoryNanos = 2 * Timers.SECOND + 2 * maxAttempts * (longestWaitNanos + marginNanos);
    node.counters().register(CbfCounter.values());
  }

  /** Makes this node responsible for destinations that it has not reached itself. */
  public void send(DataPacket packet, Destinations destinations) {
    Passage passage = passages.open(packet.origin(), packet.epoch(), packet.sequence());
    if (passage != null) {
      if (passages.hold(passage, packet)) {
        takeAll(passage, destinations);
      }
      act(passage);
    }
  }

  /** False, and counted, if the packet's route is malformed. Delivery is the caller's. */
  public boolean onData(Frame frame, DataPacket packet) {
    Reader route = packet.route();
    if (!claims.read(route, route.remaining(), node.area())) {
      node.count(Counter.DROP_MALFORMED);
      return false;
    }
    hear(frame, passages.open(packet.origin(), packet.epoch(), packet.sequence()), packet);
    return true;
  }

  public void onNotice(Frame frame) {
    Reader in = frame.message();
    long origin = in.u48();
    int epoch = in.i32();
    int sequence = in.i32();
    if (claims.read(in, in.u16(), node.area())) {
      hear(frame, passages.open(origin, epoch, sequence), null);
    } else {
      node.count(Counter.DROP_MALFORMED);
    }
  }

  public int tableEntries() {
    return passages.size();
  }

  private void hear(Frame frame, @Nullable Passage passage, @Nullable DataPacket packet) {
    if (passage == null) {
      return;
    }
    for (int i = 0; i < claims.size(); i++) {
      Leg leg = passages.leg(passage, claims.destination(i));
      if (leg == null) {
        continue;
      }
      long theirGap = Progress.gap(leg.destination, frame.sender(), frame.position());
      int role = claims.role(i);
      if (role == Claims.OFFER) {
        onOffer(leg, frame.sender(), theirGap);
      } else if (role == Claims.HAND_OVER) {
        onHandOver(passage, leg, frame.broadcast() ? null : packet);
      } else if (isAhead(leg, frame.sender(), theirGap)) {
        if (leg.state == State.CONTENDING) {
          node.count(CbfCounter.SUPPRESSED_CONTENTION);
        }
        leg.pass();
      } else if (role <= Claims.LAST_ZONE && gap(leg) < theirGap) {
        onRequest(passage, leg, claims.zone(i), frame, packet);
      }
    }
    schedule(passage);
  }

  /** A holder compares the gap that it told the others, so that no two give way to each other. */
  private boolean isAhead(Leg leg, long sender, long theirGap) {
    if (leg.state != State.HOLDING) {
      return theirGap <= gap(leg);
    }
    return theirGap < leg.gap || (theirGap == leg.gap && sender < node.id());
  }

  private void onRequest(
      Passage passage, Leg leg, Zone zone, Frame frame, @Nullable DataPacket packet) {
    long holder = frame.position();
    long theirGap = Progress.gap(leg.destination, frame.sender(), holder);
    if (leg.state == State.PASSED) {
      leg.enter(State.CONFIRMING, node.nowNanos() + waitNanos(leg, holder));
    } else if (leg.state == State.IDLE || (leg.state == State.CONTENDING && theirGap < leg.gap)) {
      leg.enter(State.IDLE, Timers.NEVER);
      if (isInvited(leg, zone, holder)
          && (scheme == Scheme.SELECT || (packet != null && passages.hold(passage, packet)))) {
        leg.gap = theirGap;
        leg.enter(State.CONTENDING, node.nowNanos() + waitNanos(leg, holder));
      }
    }
  }

  private boolean isInvited(Leg leg, Zone zone, long holder) {
    return leg.destination.node() == node.id()
        || holder == Position.NONE
        || zone.admits(
            holder,
            leg.destination.nearestPoint(holder),
            node.position(),
            node.area().rangeUnits());
  }

  /** The paper's T(1 - P), and a little chance to part nodes that stand in a symmetric pattern. */
  private long waitNanos(Leg leg, long holder) {
    long chance = node.jitter(longestWaitNanos / 20);
    if (leg.destination.node() == node.id()) {
      return chance;
    } else if (holder == Position.NONE) {
      return node.jitter(longestWaitNanos);
    }
    double progress =
        Progress.of(leg.destination, holder, node.position(), node.area().rangeUnits());
    return (long) (longestWaitNanos * 0.95 * (1 - progress)) + chance;
  }

  /** Offers come best first, so the first is taken up at once. */
  private void onOffer(Leg leg, long sender, long theirGap) {
    if (leg.state == State.CONTENDING) {
      node.count(CbfCounter.SUPPRESSED_CONTENTION);
      leg.enter(State.IDLE, Timers.NEVER);
    } else if (leg.state == State.HOLDING && leg.requested && theirGap < leg.gap) {
      leg.requested = false;
      leg.chosen = sender;
      leg.dueNanos = node.nowNanos();
    }
  }

  private void onHandOver(Passage passage, Leg leg, @Nullable DataPacket packet) {
    if (leg.state == State.PASSED) {
      leg.enter(State.CONFIRMING, node.nowNanos());
    } else if (leg.isOpen() && packet != null && passages.hold(passage, packet)) {
      win(passage, leg, packet);
    }
  }

  private void win(Passage passage, Leg leg, DataPacket packet) {
    node.count(CbfCounter.CBF_CONTENTIONS_WON);
    if (gap(leg) == 0) {
      leg.enter(State.CONFIRMING, node.nowNanos());
      guide.refine(leg.destination, packet, scratch.clear());
      takeAll(passage, scratch);
    } else {
      take(passage, leg);
    }
  }

  private void takeAll(Passage passage, Destinations destinations) {
    for (int i = 0; i < destinations.size(); i++) {
      Leg leg = passages.leg(passage, destinations.get(i));
      if (leg != null && leg.isOpen()) {
        take(passage, leg);
      }
    }
  }

  private void take(Passage passage, Leg leg) {
    if (Objects.requireNonNull(passage.packet).hopLimit() == 0) {
      node.count(Counter.DROP_HOP_LIMIT);
      leg.enter(State.CONFIRMING, node.nowNanos());
      return;
    }
    leg.enter(State.HOLDING, node.nowNanos());
    leg.gap = gap(leg);
    leg.attempts = 0;
    leg.leftFirst = node.random().nextBoolean();
    leg.requested = false;
    leg.chosen = NodeId.NONE;
  }

  private void onDue(Passage passage) {
    if (passage.nextDueNanos() == Timers.NEVER) {
      passages.forget(passage);
    } else {
      act(passage);
    }
  }

  private void act(Passage passage) {
    if (hasWon(passage)) {
      claimAll(passage);
    }
    for (int i = 0; i < passage.legs.size(); i++) {
      Leg leg = passage.legs.get(i);
      if (isDue(leg, State.CONFIRMING)) {
        outbox.add(passage, NodeId.BROADCAST, Claims.CONFIRM, leg, false);
        leg.pass();
      } else if (isDue(leg, State.HOLDING) && leg.chosen == NodeId.NONE) {
        ask(passage, leg);
      }
    }
    outbox.flush(passage, NodeId.BROADCAST);
    handOver(passage);
    giveUp(passage);
    schedule(passage);
  }

  private boolean hasWon(Passage passage) {
    for (int i = 0; i < passage.legs.size(); i++) {
      if (isDue(passage.legs.get(i), State.CONTENDING)) {
        return true;
      }
    }
    return false;
  }

  /** A frame must go anyway, so it serves every destination that this node brings nearer. */
  private void claimAll(Passage passage) {
    for (int i = 0; i < passage.legs.size(); i++) {
      Leg leg = passage.legs.get(i);
      if (leg.state == State.CONTENDING && scheme == Scheme.SELECT) {
        outbox.add(passage, NodeId.BROADCAST, Claims.OFFER, leg, false);
        leg.enter(State.IDLE, Timers.NEVER);
      } else if (leg.state == State.CONTENDING) {
        win(passage, leg, Objects.requireNonNull(passage.packet));
      }
    }
  }

  /** Leaves the leg due if it has no attempt left. */
  private void ask(Passage passage, Leg leg) {
    if (leg.attempts >= maxAttempts) {
      return;
    } else if (leg.attempts > 0) {
      node.count(CbfCounter.CBF_RETRIES);
    }
    Zone zone = scheme.zone(leg.attempts++, leg.leftFirst);
    leg.requested = scheme == Scheme.SELECT;
    leg.gap = gap(leg);
    leg.dueNanos = answerDueNanos(passage, leg);
    outbox.add(passage, NodeId.BROADCAST, zone.ordinal(), leg, !leg.requested);
  }

  private void handOver(Passage passage) {
    for (int first = 0; first < passage.legs.size(); first++) {
      long to = chosenFor(passage.legs.get(first));
      for (int i = first; to != NodeId.NONE && i < passage.legs.size(); i++) {
        Leg leg = passage.legs.get(i);
        if (chosenFor(leg) == to) {
          leg.chosen = NodeId.NONE;
          leg.dueNanos = answerDueNanos(passage, leg);
          outbox.add(passage, to, Claims.HAND_OVER, leg, true);
        }
      }
      outbox.flush(passage, to);
    }
  }

  private static long chosenFor(Leg leg) {
    return leg.state == State.HOLDING ? leg.chosen : NodeId.NONE;
  }

  private void giveUp(Passage passage) {
    scratch.clear();
    for (int i = 0; i < passage.legs.size(); i++) {
      Leg leg = passage.legs.get(i);
      if (isDue(leg, State.HOLDING)) {
        node.count(CbfCounter.CBF_DEAD_ENDS);
        scratch.add().copyFrom(leg.destination);
        leg.pass();
      }
    }
    if (scratch.size() > 0) {
      guide.onDeadEnd(scratch, Objects.requireNonNull(passage.packet));
    }
  }

  /** Later attempts wait longer, since the silence may be that of a full queue. */
  private long answerDueNanos(Passage passage, Leg leg) {
    long bytes = Objects.requireNonNull(passage.packet).ip().length();
    return node.nowNanos()
        + longestWaitNanos
        + leg.attempts * (marginNanos + bytes * ROUND_TRIP_NANOS_PER_BYTE);
  }

  private void schedule(Passage passage) {
    long dueNanos = passage.nextDueNanos();
    if (dueNanos == Timers.NEVER) {
      passages.releasePacket(passage);
    }
    passage.timer.setIn(dueNanos == Timers.NEVER ? memoryNanos : dueNanos - node.nowNanos());
  }

  private boolean isDue(Leg leg, State state) {
    return leg.state == state && leg.dueNanos <= node.nowNanos();
  }

  private long gap(Leg leg) {
    return Progress.gap(leg.destination, node.id(), node.position());
  }
}
