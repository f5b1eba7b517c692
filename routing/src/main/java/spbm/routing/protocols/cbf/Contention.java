package spbm.routing.protocols.cbf;

import org.jspecify.annotations.Nullable;
import spbm.routing.membership.Targets;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.protocols.cbf.Leg.State;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.Reader;

/**
 * Contention-based forwarding of packets to lists of destinations, with no neighbour table.
 *
 * <p>One rule holds it together: for each destination, the node furthest ahead that has spoken is
 * responsible. Ahead means a later {@link Aim}, or the same aim and a smaller gap. A node that
 * hears one ahead lets go, whether it was contending or waiting to hear a forwarder. A node that
 * hears one behind contends, or, if it knows that the packet has got past, says so.
 */
public final class Contention {
  /** The type of the control message that carries claims without a packet. */
  public static final int NOTICE = 32;

  private final Node node;
  private final Scheme scheme;
  private final Steering steering;
  private final PacketStates passages;
  private final BusyAir air;
  private final Holder holder;
  private final DestinationEntry claim = new DestinationEntry();
  private final Reader claims = new Reader();

  public Contention(Node node, Scheme scheme, DestinationLocator guide) {
    this.node = node;
    this.scheme = scheme;
    steering = new Steering(node, guide);
    passages = new PacketStates(node, this::onDue);
    air = new BusyAir(node);
    holder = new Holder(node, scheme, guide, steering, passages, air);
    node.counters().register(CbfCounter.values());
  }

  /** Makes this node responsible for destinations that it has not reached itself. */
  public void send(DataPacket packet, Targets targets) {
    PacketState passage = passages.open(packet.origin(), packet.epoch(), packet.sequence());
    if (passage != null) {
      if (passages.hold(passage, packet)) {
        holder.takeAll(passage, targets);
      }
      holder.act(passage);
      schedule(passage);
    }
  }

  /** False, and counted, if the packet's route is malformed. Delivery is the caller's. */
  public boolean onData(Frame frame, DataPacket packet) {
    Reader route = packet.route();
    if (!openClaims(route, route.remaining())) {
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
    if (openClaims(in, in.u16())) {
      hear(frame, passages.open(origin, epoch, sequence), null);
    }
  }

  public int tableEntries() {
    return passages.size() + steering.tableEntries();
  }

  private boolean openClaims(Reader in, int length) {
    if (length > in.remaining() || !claim.isList(claims.wrap(in.array(), in.offset(), length))) {
      node.count(Counter.DROP_MALFORMED);
      return false;
    }
    claims.wrap(in.array(), in.offset(), length);
    return true;
  }

  private void hear(Frame frame, @Nullable PacketState passage, @Nullable DataPacket packet) {
    if (passage == null) {
      return;
    }
    while (claims.remaining() > 0) {
      claim.read(claims);
      boolean unreadable =
          frame.foreignArea()
              && claim.aim.course == Aim.Course.POSITION
              && !steering.isLeader(claim.aim);
      Leg leg = unreadable ? null : passages.leg(passage, claim.aim);
      if (leg != null) {
        onClaim(frame, passage, leg, packet);
      }
    }
    schedule(passage);
  }

  private void onClaim(Frame frame, PacketState passage, Leg leg, @Nullable DataPacket packet) {
    int order = claim.aim.compare(leg.aim);
    if (claim.role == DestinationEntry.OFFER) {
      onOffer(frame, leg, order);
      return;
    } else if (order > 0) {
      leg.adopt(claim.aim);
    } else if (order < 0) {
      onLaggard(frame, leg);
      return;
    }
    long theirGap = Steering.gap(claim.aim, frame.position(), claim.hops);
    if (claim.role == DestinationEntry.HAND_OVER) {
      onHandOver(passage, leg, frame.broadcast() ? null : packet);
    } else if (isAhead(leg, frame.sender(), theirGap)) {
      if (leg.state == State.CONTENDING) {
        node.count(CbfCounter.SUPPRESSED_CONTENTION);
      }
      leg.pass();
    } else if (claim.role <= DestinationEntry.LAST_ZONE && steering.ownGap(leg.aim) < theirGap) {
      onRequest(frame, passage, leg, theirGap, packet);
    } else if (leg.state == State.CONFIRMING && leg.dueNanos > node.nowNanos()) {
      leg.pass();
    }
  }

  /** A holder compares the gap that it told the others, so that no two give way to each other. */
  private boolean isAhead(Leg leg, long sender, long theirGap) {
    if (leg.state != State.HOLDING) {
      return theirGap <= steering.ownGap(leg.aim);
    }
    return theirGap < leg.gap || (theirGap == leg.gap && sender < node.id());
  }

  private void onLaggard(Frame frame, Leg leg) {
    if (leg.state == State.PASSED && claim.repeated) {
      leg.enter(State.CONFIRMING, node.nowNanos() + steering.waitNanos(leg.aim, frame.position()));
    }
  }

  private void onRequest(
      Frame frame, PacketState passage, Leg leg, long theirGap, @Nullable DataPacket packet) {
    if (leg.state == State.PASSED) {
      onLaggard(frame, leg);
    } else if (leg.state == State.IDLE || (leg.state == State.CONTENDING && theirGap < leg.gap)) {
      leg.enter(State.IDLE, Timers.NEVER);
      if (steering.isInvited(leg.aim, claim.zone(), frame.position())
          && (scheme == Scheme.SELECT || (packet != null && passages.hold(passage, packet)))) {
        long waitNanos = steering.waitNanos(leg.aim, frame.position());
        leg.gap = theirGap;
        air.await(leg, State.CONTENDING, waitNanos);
      }
    } else if (leg.state == State.CONTENDING && claim.repeated) {
      // The holder hears less traffic than this node does, and is running out of attempts.
      long dueNanos = node.nowNanos() + steering.waitNanos(leg.aim, frame.position());
      leg.enter(State.CONTENDING, Math.min(leg.dueNanos, dueNanos));
    }
  }

  /** Offers come best first, so the first is taken up at once. */
  private void onOffer(Frame frame, Leg leg, int order) {
    if (leg.state == State.CONTENDING && order >= 0 && !steering.isLeader(leg.aim)) {
      node.count(CbfCounter.SUPPRESSED_CONTENTION);
      leg.enter(State.IDLE, Timers.NEVER);
    } else if (leg.state == State.HOLDING && leg.requested && order == 0) {
      leg.requested = false;
      leg.chosen = frame.sender();
      leg.enter(State.HOLDING, node.nowNanos());
    }
  }

  private void onHandOver(PacketState passage, Leg leg, @Nullable DataPacket packet) {
    if (leg.state == State.PASSED) {
      leg.enter(State.CONFIRMING, node.nowNanos());
    } else if (leg.isOpen() && packet != null && passages.hold(passage, packet)) {
      holder.win(passage, leg);
    }
  }

  private void onDue(PacketState passage) {
    if (passage.nextDueNanos() == Timers.NEVER) {
      passages.forget(passage);
    } else {
      holder.act(passage);
      schedule(passage);
    }
  }

  private void schedule(PacketState passage) {
    long dueNanos = passage.nextDueNanos();
    if (dueNanos == Timers.NEVER) {
      passages.releasePacket(passage);
      passage.timer.setIn(holder.memoryNanos());
    } else {
      passage.timer.setIn(dueNanos - node.nowNanos());
    }
  }
}
