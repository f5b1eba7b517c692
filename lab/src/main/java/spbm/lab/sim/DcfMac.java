package spbm.lab.sim;

import java.util.ArrayDeque;
import java.util.List;
import java.util.SplittableRandom;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.sim.field.Channel;
import spbm.lab.sim.time.EventQueue;
import spbm.routing.wire.NodeId;

/** 802.11's distributed coordination function: queue, backoff, acknowledgement, retry, RTS/CTS. */
final class DcfMac implements Mac {
  /** Twice the longest way of a signal, by which a reply may be late. */
  private static final long REPLY_SLACK_NANOS = 4_000;

  private enum Kind {
    FRAME,
    ACK,
    RTS,
    CTS
  }

  private final World world;
  private final EventQueue agenda;
  private final Phy phy;
  private final Station station;
  private final CarrierSense carrier;
  private final DcfMac[] all;
  private final SplittableRandom random;
  private final int queueLimit;
  private final boolean usesRts;
  private final EventQueue.Alarm backoffEnd;
  private final EventQueue.Alarm sendingEnd;
  private final EventQueue.Alarm replyDue;
  private final EventQueue.Alarm timeout;

  /** Its first frame is the one being tried. */
  private final ArrayDeque<QueuedFrame> queue = new ArrayDeque<>();

  private int window = Phy.MIN_WINDOW;
  private int shortTries;
  private int longTries;
  private boolean sentBefore;

  /** Stands for the receiver's cache of sequence numbers, which hides a repeated frame. */
  private boolean handedUp;

  private long reservedUntilNanos;
  private Kind awaited = Kind.ACK;

  /** What is on the air from here, or due after SIFS, and the frame whose exchange it serves. */
  private Kind kind = Kind.FRAME;

  private QueuedFrame subject = new QueuedFrame(NodeId.BROADCAST, new byte[0], false);
  private long addressee;
  private int[] inRange = new int[16];
  private int inRangeCount;

  /** The array holds every node's MAC by the time that a frame is sent. */
  DcfMac(World world, Station station, DcfMac[] all, SplittableRandom random) {
    this.world = world;
    this.station = station;
    this.all = all;
    this.random = random;
    agenda = world.agenda;
    phy = world.phy;
    carrier = new CarrierSense(world.channel, phy);
    queueLimit = world.scenario.get(ScenarioKeys.QUEUE);
    usesRts = world.scenario.get(ScenarioKeys.RTS);
    backoffEnd = agenda.alarm(this::onBackoffEnd);
    sendingEnd = agenda.alarm(this::onSent);
    replyDue = agenda.alarm(this::emit);
    timeout = agenda.alarm(this::onTimeout);
  }

  @Override
  public boolean ready() {
    return queue.size() <= queueLimit;
  }

  @Override
  public void send(QueuedFrame frame) {
    if (!ready()) {
      world.tally.queueDrops++;
      return;
    }
    queue.add(frame);
    if (queue.size() == 1) {
      // The backoff that follows every frame may still be running.
      if (carrier.backoffEndNanos() <= agenda.nowNanos()) {
        drawBackoff();
      }
      backoffEnd.setAt(carrier.backoffEndNanos());
    }
  }

  @Override
  public void reset() {
    for (int i = 0; i < inRangeCount; i++) {
      all[inRange[i]].carrier.finish(station.index);
    }
    inRangeCount = 0;
    List.of(backoffEnd, sendingEnd, replyDue, timeout).forEach(EventQueue.Alarm::cancel);
    carrier.reset();
    queue.clear();
    forgetTries();
  }

  private void onBackoffEnd() {
    if (agenda.nowNanos() < carrier.backoffEndNanos()) {
      backoffEnd.setAt(carrier.backoffEndNanos());
    } else {
      QueuedFrame frame = queue.element();
      prepare(usesRts && !frame.broadcast() ? Kind.RTS : Kind.FRAME, frame, frame.to());
      emit();
    }
  }

  private void prepare(Kind newKind, QueuedFrame newSubject, long to) {
    kind = newKind;
    subject = newSubject;
    addressee = to;
  }

  private void emit() {
    long now = agenda.nowNanos();
    long end = now + account();
    carrier.send(now, end);
    Channel channel = world.channel;
    int listeners = channel.sense(station.index);
    if (inRange.length < listeners) {
      inRange = new int[2 * listeners];
    }
    int readers = 0;
    for (int i = 0; i < listeners; i++) {
      int listener = channel.listener(i);
      double weakness = channel.weakness(i);
      all[listener].carrier.notice(station.index, weakness, now, end);
      inRange[readers] = listener;
      readers += channel.readable(weakness) ? 1 : 0;
    }
    inRangeCount = readers;
    sendingEnd.setAt(end);
  }

  /** Counts what is about to be sent, and gives its airtime. */
  private long account() {
    if (kind == Kind.FRAME) {
      long nanos = phy.frameNanos(subject);
      station.onAir(subject, nanos, sentBefore);
      sentBefore = true;
      return nanos;
    }
    long nanos = kind == Kind.RTS ? phy.rtsNanos : phy.ackNanos;
    world.tally.addBytes(subject, kind == Kind.RTS ? Phy.RTS_BYTES : Phy.ACK_BYTES, nanos);
    return nanos;
  }

  private void onSent() {
    boolean broadcast = addressee == NodeId.BROADCAST;
    for (int i = 0; i < inRangeCount; i++) {
      DcfMac other = all[inRange[i]];
      boolean meant = broadcast || other.station.id == addressee;
      if (!other.carrier.finish(station.index)) {
        world.tally.collisions += meant ? 1 : 0;
      } else if (broadcast) {
        other.station.onFrame(station, subject);
      } else if (meant) {
        other.onUnicast(this);
      } else {
        other.reserve(restOfExchangeNanos());
      }
    }
    inRangeCount = 0;
    if (broadcast) {
      nextFrame();
    } else if (kind == Kind.FRAME || kind == Kind.RTS) {
      awaited = kind == Kind.RTS ? Kind.CTS : Kind.ACK;
      timeout.setAt(agenda.nowNanos() + Phy.SIFS_NANOS + phy.ackNanos + REPLY_SLACK_NANOS);
    }
  }

  /** The duration field: how long bystanders must keep quiet. */
  private long restOfExchangeNanos() {
    long reply = Phy.SIFS_NANOS + phy.ackNanos;
    return switch (kind) {
      case ACK -> 0;
      case FRAME -> reply;
      case CTS -> Phy.SIFS_NANOS + phy.frameNanos(subject) + reply;
      case RTS -> reply + Phy.SIFS_NANOS + phy.frameNanos(subject) + reply;
    };
  }

  private void reserve(long nanos) {
    reservedUntilNanos = Math.max(reservedUntilNanos, agenda.nowNanos() + nanos);
    carrier.occupy(agenda.nowNanos(), reservedUntilNanos);
  }

  private void onUnicast(DcfMac from) {
    if (from.kind == Kind.FRAME) {
      reply(Kind.ACK, from);
      if (!from.handedUp) {
        from.handedUp = true;
        station.onFrame(from.station, from.subject);
      }
    } else if (from.kind == Kind.RTS) {
      if (reservedUntilNanos <= agenda.nowNanos()) {
        reply(Kind.CTS, from);
      }
    } else if (from.kind == awaited && timeout.dueNanos() != EventQueue.NEVER) {
      timeout.cancel();
      if (awaited == Kind.CTS) {
        shortTries = 0;
        reply(Kind.FRAME, from);
      } else {
        nextFrame();
      }
    }
  }

  private void reply(Kind answer, DcfMac to) {
    prepare(answer, to.subject, to.station.id);
    replyDue.setAt(agenda.nowNanos() + Phy.SIFS_NANOS);
  }

  private void onTimeout() {
    boolean reserved = usesRts && awaited == Kind.ACK;
    if (reserved ? ++longTries < Phy.LONG_TRIES : ++shortTries < Phy.SHORT_TRIES) {
      window = Math.min(Phy.MAX_WINDOW, 2 * window + 1);
      drawBackoff();
      backoffEnd.setAt(carrier.backoffEndNanos());
    } else {
      QueuedFrame lost = queue.element();
      nextFrame();
      station.onUnacknowledged(lost);
    }
  }

  private void nextFrame() {
    boolean wasFull = !ready();
    queue.remove();
    forgetTries();
    drawBackoff();
    if (!queue.isEmpty()) {
      backoffEnd.setAt(carrier.backoffEndNanos());
    }
    if (wasFull) {
      station.onRadioReady();
    }
  }

  private void forgetTries() {
    window = Phy.MIN_WINDOW;
    shortTries = 0;
    longTries = 0;
    sentBefore = false;
    handedUp = false;
  }

  private void drawBackoff() {
    carrier.startBackoff(agenda.nowNanos(), random.nextInt(window + 1));
  }
}
