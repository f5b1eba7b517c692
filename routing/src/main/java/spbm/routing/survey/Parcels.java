package spbm.routing.survey;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.function.LongToDoubleFunction;
import spbm.routing.node.AirEstimate;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/**
 * Sends one survey's messages over one hop, and adds up their airtime. A parcel is repeated until
 * its receipt comes, since many radios do not report a lost unicast.
 */
final class Parcels {
  static final int QUESTION = 0;
  static final int ANSWERS = 1;
  static final int SUMMONS = 2;
  static final int RECEIPT = 3;

  private static final int MAX_OPEN = 32;
  private static final int MAX_REMEMBERED = 1024;
  private static final long LEAST_WAIT_NANOS = 40 * Timers.MILLISECOND;
  private static final double BACK_OFF = 1.2;

  /** A parcel shares the air with others, and one that is repeated too soon only adds to them. */
  private static final int WAIT_FRAMES = 16;

  /** The longer wait on a radio that would have told of a loss. */
  private static final long TRUSTING_NANOS = 200 * Timers.MILLISECOND;

  /** A radio tries a unicast this often, unseen and at falling rates, before it gives up. */
  private static final int RADIO_TRIES = 7;

  /** The further tries that a unicast needs because answers crowd together. */
  private static final double COLLISIONS = 0.7;

  private static final int HEADER_BYTES = 13;
  private static final int MAX_MICROS = 0xffffff;

  private final Node node;
  private final int number;
  private final LongToDoubleFunction linkTries;
  private final Listener listener;
  private final List<Parcel> open = new ArrayList<>();
  private final Set<Arrival> arrived = new HashSet<>();
  private int nextSerial;
  private long spentNanos;

  private record Arrival(long from, int serial) {}

  @FunctionalInterface
  interface Listener {
    void onEnded(int kind, boolean received);
  }

  Parcels(Node node, int number, LongToDoubleFunction linkTries, Listener listener) {
    this.linkTries = linkTries;
    this.node = node;
    this.number = number;
    this.listener = listener;
  }

  /** Sends once. */
  void send(long to, int kind, Writer fields) {
    charge(to, fields.length());
    transmit(to, kind, fields);
  }

  /**
   * The receiver is asked for anew at each try, with the number of tries that have failed. {@code
   * NodeId.NONE} gives the parcel up.
   */
  void post(IntToLongFunction receiver, int kind, Writer fields, int tries) {
    if (open.size() < MAX_OPEN) {
      Parcel parcel = new Parcel(receiver, kind, fields, tries);
      open.add(parcel);
      parcel.attempt();
    }
  }

  boolean awaits(int kind) {
    return open.stream().anyMatch(each -> each.kind == kind);
  }

  /** The radio has given a parcel up, so its next try need not wait long. */
  void onFailed(int serial) {
    find(serial).ifPresent(Parcel::onGivenUp);
  }

  /** Sends the receipt, and says whether the parcel is new. */
  boolean accept(long from, int serial) {
    send(from, RECEIPT, new Writer().u8(serial));
    return arrived.size() < MAX_REMEMBERED && arrived.add(new Arrival(from, serial));
  }

  void onReceipt(int serial) {
    find(serial).ifPresent(parcel -> parcel.end(true));
  }

  void addSpent(long nanos) {
    spentNanos += nanos;
  }

  /** The airtime since the last call. */
  long takeSpentNanos() {
    long taken = spentNanos;
    spentNanos = 0;
    return taken;
  }

  void close() {
    open.forEach(each -> each.timer.cancel());
    open.clear();
  }

  /** Gives the airtime of one try. */
  private long charge(long to, int fieldBytes) {
    long nanos = AirEstimate.nanos(node, to, HEADER_BYTES + fieldBytes);
    boolean broadcast = LinkAddress.mac(to) == NodeId.BROADCAST;
    double tries = broadcast ? 1 : Math.min(RADIO_TRIES, COLLISIONS + linkTries.applyAsDouble(to));
    spentNanos += (long) (tries * nanos);
    return nanos;
  }

  private void transmit(long to, int kind, Writer fields) {
    node.beginControl(Surveys.TYPE).u32(number).u8(kind).bytes(fields);
    node.count(SurveyCounter.SURVEY_FRAMES_SENT);
    node.sendControl(to);
  }

  private Optional<Parcel> find(int serial) {
    return open.stream().filter(each -> each.serial == serial).findFirst();
  }

  private final class Parcel {
    private final int serial = nextSerial++ & 0xff;
    private final Timers.Timer timer = node.timers().create(this::attempt);
    private final IntToLongFunction receiver;
    private final int kind;
    private final Writer fields;
    private final int tries;
    private int failed = -1;
    private long to;
    private long reportedNanos;

    Parcel(IntToLongFunction receiver, int kind, Writer fields, int tries) {
      this.receiver = receiver;
      this.kind = kind;
      this.fields = fields;
      this.tries = tries;
    }

    void attempt() {
      to = ++failed < tries ? receiver.applyAsLong(failed) : NodeId.NONE;
      if (to == NodeId.NONE) {
        end(false);
        return;
      }
      long waitNanos = LEAST_WAIT_NANOS + WAIT_FRAMES * charge(to, fields.length());
      Writer out = new Writer().u8(serial);
      if (kind == ANSWERS) {
        reportedNanos += takeSpentNanos();
        out.u24((int) Math.min(MAX_MICROS, reportedNanos / 1000));
      }
      transmit(to, kind, out.bytes(fields));
      if (node.linkStatus(LinkAddress.link(to)).reportsFailures()) {
        waitNanos += TRUSTING_NANOS;
      }
      waitNanos = (long) (waitNanos * StrictMath.pow(BACK_OFF, failed));
      timer.setIn(waitNanos + node.jitter(waitNanos / 2));
    }

    void onGivenUp() {
      long slowest = LinkAddress.broadcast(LinkAddress.link(to));
      spentNanos += RADIO_TRIES / 2 * AirEstimate.nanos(node, slowest, fields.length());
      timer.setWithin(node.jitter(LEAST_WAIT_NANOS));
    }

    void end(boolean received) {
      timer.cancel();
      open.remove(this);
      listener.onEnded(kind, received);
    }
  }
}
