package spbm.lab.sim.radio;

import java.util.ArrayDeque;
import java.util.List;
import java.util.SplittableRandom;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.sim.field.Channel;
import spbm.lab.sim.phy.Rate;
import spbm.lab.sim.time.EventQueue;
import spbm.routing.wire.NodeId;

/** 802.11's distributed coordination function: queue, backoff, acknowledgement, retry, RTS/CTS. */
final class DcfMac extends SimulatedRadio {
  /** Twice the longest way of a signal, by which a reply may be late. */
  private static final long REPLY_SLACK_NANOS = 4_000;

  private enum Kind {
    FRAME,
    ACK,
    RTS,
    CTS
  }

  private final CarrierSense carrier;
  private final SplittableRandom random;
  private final int queueLimit;
  private final boolean usesRts;
  private final EventQueue.Alarm backoffEnd;
  private final EventQueue.Alarm sendingEnd;
  private final EventQueue.Alarm replyDue;
  private final EventQueue.Alarm timeout;

  /** Its first frame is the one being tried. */
  private final ArrayDeque<QueuedFrame> queue = new ArrayDeque<>();

  private int window;
  private int shortTries;
  private int longTries;
  private boolean sentBefore;

  /** Stands for the receiver's cache of sequence numbers, which hides a repeated frame. */
  private boolean handedUp;

  private long reservedUntilNanos;
  private Kind awaited = Kind.ACK;

  /** What is on the air from here, or due after SIFS, and the frame whose exchange it serves. */
  private Kind kind = Kind.FRAME;

  private QueuedFrame subject = new QueuedFrame(NodeId.BROADCAST, new byte[0], false, 0);
  private long addressee;

  /** The exchange's place in the unicast rates. */
  private int step;

  /** The radios that would read what is on the air from here if nothing disturbed it. */
  private DcfMac[] inRange = new DcfMac[16];

  private double[] weaknesses = new double[16];
  private int inRangeCount;

  DcfMac(Spectrum spectrum, int node, long address, RadioOwner owner) {
    super(spectrum, node, address, owner);
    random = spectrum.random("backoff", node);
    carrier = spectrum.newReceiver(node);
    queueLimit = spectrum.scenario.get(ScenarioKeys.QUEUE);
    usesRts = spectrum.scenario.get(ScenarioKeys.RTS);
    window = phy.profile.minWindow;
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
  void send(QueuedFrame frame) {
    if (!ready()) {
      spectrum.tally.queueDrops++;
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
    super.reset();
    for (int i = 0; i < inRangeCount; i++) {
      inRange[i].carrier.finish(node);
    }
    inRangeCount = 0;
    List.of(backoffEnd, sendingEnd, replyDue, timeout).forEach(EventQueue.Alarm::cancel);
    carrier.reset();
    queue.clear();
    forgetTries();
  }

  @Override
  double surveyedShare() {
    return carrier.busyShare(agenda.nowNanos());
  }

  private void onBackoffEnd() {
    if (agenda.nowNanos() < carrier.backoffEndNanos()) {
      backoffEnd.setAt(carrier.backoffEndNanos());
    } else {
      subject = queue.element();
      addressee = subject.to();
      kind = usesRts && !subject.broadcast() ? Kind.RTS : Kind.FRAME;
      step = rates.step(addressee, shortTries + longTries, agenda.nowNanos());
      emit();
    }
  }

  private void emit() {
    long now = agenda.nowNanos();
    Rate rate = rate(kind);
    int bytes = bytes(kind);
    long nanos =
        kind == Kind.FRAME
            ? countFrame(subject, rate, sentBefore)
            : countBytes(subject, rate, bytes);
    sentBefore |= kind == Kind.FRAME;
    carrier.send(now, now + nanos);
    double neededPower = spectrum.hasBitErrors() ? SinrReceiver.neededPower(rate, bytes) : 0;
    Channel channel = spectrum.channel;
    int listeners = channel.sense(node, spectrum.noticeMetres);
    if (inRange.length < listeners) {
      inRange = new DcfMac[2 * listeners];
      weaknesses = new double[2 * listeners];
    }
    inRangeCount = 0;
    for (int i = 0; i < listeners; i++) {
      double weakness = channel.weakness(i);
      if (spectrum.radios[channel.listener(i)] instanceof DcfMac other
          && other.carrier.notice(node, weakness, neededPower, now, now + nanos)) {
        weaknesses[inRangeCount] = weakness;
        inRange[inRangeCount++] = other;
      }
    }
    sendingEnd.setAt(now + nanos);
  }

  private Rate rate(Kind of) {
    if (of != Kind.FRAME) {
      return phy.replyRates.get(step);
    }
    return subject.broadcast() ? phy.broadcastRate : phy.unicastRates.get(step);
  }

  private int bytes(Kind of) {
    return switch (of) {
      case FRAME -> subject.macBytes();
      case RTS -> Phy.RTS_BYTES;
      case ACK, CTS -> Phy.ACK_BYTES;
    };
  }

  /** A part of the present exchange, with the gap before it. */
  private long partNanos(Kind part) {
    return phy.sifsNanos + rate(part).frameNanos(bytes(part));
  }

  private void onSent() {
    boolean broadcast = addressee == NodeId.BROADCAST;
    long restNanos = broadcast ? 0 : restOfExchangeNanos();
    for (int i = 0; i < inRangeCount; i++) {
      DcfMac other = inRange[i];
      boolean meant = broadcast || other.address == addressee;
      if (!other.carrier.finish(node)) {
        spectrum.tally.collisions += meant ? 1 : 0;
      } else if (!meant) {
        other.reserve(restNanos);
      } else {
        other.rates.onHeard(address, weaknesses[i], agenda.nowNanos());
        if (broadcast) {
          other.owner.onFrame(address, true, subject.bytes());
        } else {
          other.onUnicast(this);
        }
      }
    }
    inRangeCount = 0;
    if (broadcast) {
      nextFrame();
    } else if (kind == Kind.FRAME || kind == Kind.RTS) {
      awaited = kind == Kind.RTS ? Kind.CTS : Kind.ACK;
      timeout.setAt(agenda.nowNanos() + partNanos(awaited) + REPLY_SLACK_NANOS);
    }
  }

  /** The duration field: how long bystanders must keep quiet. */
  private long restOfExchangeNanos() {
    return switch (kind) {
      case ACK -> 0;
      case FRAME -> partNanos(Kind.ACK);
      case CTS -> partNanos(Kind.FRAME) + partNanos(Kind.ACK);
      case RTS -> partNanos(Kind.CTS) + partNanos(Kind.FRAME) + partNanos(Kind.ACK);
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
        owner.onFrame(from.address, false, from.subject.bytes());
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
        reportTry(true);
        nextFrame();
      }
    }
  }

  private void reply(Kind answer, DcfMac to) {
    kind = answer;
    subject = to.subject;
    step = to.step;
    addressee = to.address;
    replyDue.setAt(agenda.nowNanos() + phy.sifsNanos);
  }

  private void reportTry(boolean acknowledged) {
    if (awaited == Kind.ACK && shortTries + longTries == 0) {
      rates.onFirstTry(queue.element().to(), acknowledged);
    }
  }

  private void onTimeout() {
    reportTry(false);
    boolean reserved = usesRts && awaited == Kind.ACK;
    if (reserved ? ++longTries < Phy.LONG_TRIES : ++shortTries < Phy.SHORT_TRIES) {
      window = Math.min(Phy.MAX_WINDOW, 2 * window + 1);
      drawBackoff();
      backoffEnd.setAt(carrier.backoffEndNanos());
    } else {
      QueuedFrame lost = queue.element();
      nextFrame();
      giveUp(lost);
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
      owner.onRadioReady();
    }
  }

  private void forgetTries() {
    window = phy.profile.minWindow;
    shortTries = 0;
    longTries = 0;
    sentBefore = false;
    handedUp = false;
  }

  private void drawBackoff() {
    carrier.startBackoff(agenda.nowNanos(), random.nextInt(window + 1));
  }
}
