package spbm.routing.protocols.cbf;

import spbm.routing.distance.Budget;
import spbm.routing.membership.Targets;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.parameters.Parameters;
import spbm.routing.protocols.cbf.Leg.State;
import spbm.routing.repair.RepairBudget;
import spbm.routing.wire.NodeId;

/** What a node does when a packet's timer runs out: it wins, asks, hands over or gives up. */
final class Holder {
  private final Node node;
  private final Scheme scheme;
  private final DestinationLocator guide;
  private final Steering steering;
  private final PacketStates passages;
  private final BusyAir air;
  private final Outbox outbox;
  private final RepairBudget budget;
  private final Aim fresh = new Aim();
  private final Targets some = new Targets();
  private final Targets parts = new Targets();
  private final long longestWaitNanos;
  private final long marginNanos;
  private final int retries;

  Holder(
      Node node,
      Scheme scheme,
      DestinationLocator guide,
      Steering steering,
      PacketStates passages,
      BusyAir air) {
    this.air = air;
    this.node = node;
    this.scheme = scheme;
    this.guide = guide;
    this.steering = steering;
    this.passages = passages;
    outbox = new Outbox(node, steering);
    budget = new RepairBudget(node);
    longestWaitNanos = node.settings().nanos(CbfSettings.LONGEST_WAIT);
    marginNanos = node.settings().nanos(CbfSettings.ANSWER_MARGIN);
    retries = node.settings().get(CbfSettings.RETRIES);
  }

  /** Long enough to answer the last attempt of a neighbour that missed the packet's going on. */
  long memoryNanos() {
    return 2 * Timers.SECOND + 2 * (3 + retries) * (longestWaitNanos + marginNanos);
  }

  /** Takes on the destinations that are not in better hands already. */
  void takeAll(PacketState passage, Targets targets) {
    for (int i = 0; i < targets.size(); i++) {
      steering.begin(fresh, targets.member(i), targets.tier(i));
      Leg leg = passages.leg(passage, fresh);
      if (leg != null && leg.isOpen()) {
        take(passage, leg);
      }
    }
  }

  void win(PacketState passage, Leg leg) {
    node.count(CbfCounter.CBF_CONTENTIONS_WON);
    some.clear().add(leg.aim.member, leg.aim.tier, Budget.FRESH);
    guide.refine(some, passage.held(), parts);
    if (parts.size() == 1 && parts.member(0) == leg.aim.member && parts.tier(0) == leg.aim.tier) {
      take(passage, leg);
    } else {
      leg.aim.course = Aim.Course.ARRIVED;
      leg.enter(State.CONFIRMING, node.nowNanos());
      takeAll(passage, parts);
    }
  }

  void act(PacketState passage) {
    for (int i = 0; i < passage.legs.size(); i++) {
      air.stretch(passage.legs.get(i));
    }
    if (hasWon(passage)) {
      claimAll(passage);
    }
    for (int i = 0; i < passage.legs.size(); i++) {
      Leg leg = passage.legs.get(i);
      if (isDue(leg, State.CONFIRMING)) {
        outbox.add(passage, NodeId.BROADCAST, DestinationEntry.CONFIRM, leg, false);
        leg.pass();
      } else if (isDue(leg, State.HOLDING) && leg.attempts > 0 && !mayRetry(passage)) {
        leg.pass();
      } else if (isDue(leg, State.HOLDING) && leg.chosen == NodeId.NONE && hasAttemptLeft(leg)) {
        ask(passage, leg);
      }
    }
    outbox.flush(passage, NodeId.BROADCAST);
    handOver(passage);
    giveUp(passage);
  }

  private void take(PacketState passage, Leg leg) {
    if (passage.held().hopLimit() == 0) {
      node.count(Counter.DROP_HOP_LIMIT);
      leg.enter(State.CONFIRMING, node.nowNanos());
      return;
    }
    steering.correct(leg.aim);
    leg.enter(State.HOLDING, node.nowNanos());
    leg.gap = steering.ownGap(leg.aim);
    leg.attempts = 0;
    leg.leftFirst = node.random().nextBoolean();
    leg.requested = false;
    leg.chosen = NodeId.NONE;
  }

  private boolean hasWon(PacketState passage) {
    for (int i = 0; i < passage.legs.size(); i++) {
      if (isDue(passage.legs.get(i), State.CONTENDING)) {
        return true;
      }
    }
    return false;
  }

  /** A frame must go anyway, so it serves every destination that this node brings nearer. */
  private void claimAll(PacketState passage) {
    for (int i = 0; i < passage.legs.size(); i++) {
      Leg leg = passage.legs.get(i);
      if (leg.state == State.CONTENDING && scheme == Scheme.SELECT) {
        outbox.add(passage, NodeId.BROADCAST, DestinationEntry.OFFER, leg, false);
        leg.enter(State.IDLE, Timers.NEVER);
      } else if (leg.state == State.CONTENDING) {
        win(passage, leg);
      }
    }
  }

  /**
   * On a full channel among many neighbours, silence means that a relay was not heard, and asking
   * again feeds the overload. A request without the packet is cheap, and is always repeated.
   */
  private boolean mayRetry(PacketState passage) {
    return scheme == Scheme.SELECT
        || node.neighbours().size() <= Parameters.FEW_NEIGHBOURS
        || budget.takeBroadcast(passage.held().ip().length());
  }

  /** Turns to the next course when the present one has had its attempts. */
  private boolean hasAttemptLeft(Leg leg) {
    boolean zoned = leg.aim.course == Aim.Course.POSITION;
    if (leg.attempts < (zoned ? scheme.attemptsPerRound() : 1) + retries) {
      return true;
    } else if (!steering.turn(leg.aim)) {
      return false;
    }
    node.count(CbfCounter.CBF_DETOURS);
    leg.attempts = 0;
    return true;
  }

  private void ask(PacketState passage, Leg leg) {
    if (leg.attempts > 0) {
      node.count(CbfCounter.CBF_RETRIES);
    }
    boolean zoned = leg.aim.course == Aim.Course.POSITION;
    Zone zone = zoned ? scheme.zone(leg.attempts, leg.leftFirst) : Zone.ANYWHERE;
    leg.attempts++;
    leg.requested = scheme == Scheme.SELECT;
    leg.gap = steering.ownGap(leg.aim);
    awaitAnswer(passage, leg);
    outbox.add(passage, NodeId.BROADCAST, zone.ordinal(), leg, !leg.requested);
  }

  private void handOver(PacketState passage) {
    for (int first = 0; first < passage.legs.size(); first++) {
      long to = passage.legs.get(first).handsTo();
      for (int i = first; to != NodeId.NONE && i < passage.legs.size(); i++) {
        Leg leg = passage.legs.get(i);
        if (leg.handsTo() == to) {
          leg.chosen = NodeId.NONE;
          awaitAnswer(passage, leg);
          outbox.add(passage, to, DestinationEntry.HAND_OVER, leg, true);
        }
      }
      outbox.flush(passage, to);
    }
  }

  private void giveUp(PacketState passage) {
    some.clear();
    for (int i = 0; i < passage.legs.size(); i++) {
      Leg leg = passage.legs.get(i);
      if (isDue(leg, State.HOLDING)) {
        node.count(CbfCounter.CBF_DEAD_ENDS);
        some.add(leg.aim.member, leg.aim.tier, Budget.FRESH);
        leg.pass();
      }
    }
    if (some.size() > 0) {
      guide.onDeadEnd(some, passage.held());
    }
  }

  /** Later attempts wait longer, since the silence may be that of a full queue. */
  private void awaitAnswer(PacketState passage, Leg leg) {
    long roundTripNanos = 2 * air.airtimeNanos(passage.held().ip().length());
    air.await(leg, State.HOLDING, longestWaitNanos + leg.attempts * (marginNanos + roundTripNanos));
  }

  private boolean isDue(Leg leg, State state) {
    return leg.state == state && leg.dueNanos <= node.nowNanos();
  }
}
