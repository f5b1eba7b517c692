package spbm.routing.survey;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import spbm.routing.geo.Position;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/**
 * Passes reports on to the parent, many in a parcel and one parcel at a time. A report is kept
 * until its receipt comes, since many radios do not tell of a lost unicast.
 */
final class Parcels {
  private static final int PARCEL_BYTES = 1200;
  private static final int MAX_WAITING_BYTES = 256 * 1024;
  private static final long LEAST_WAIT_NANOS = 40 * Timers.MILLISECOND;

  /** A parcel shares the air with others, and one that is repeated too soon only adds to them. */
  private static final int WAIT_FRAMES = 16;

  /** Having wasted this much air since its last receipt, a node tries only once in each round. */
  private static final long PATIENCE_NANOS = 200 * Timers.MILLISECOND;

  private final Node node;
  private final SurveySender sender;
  private final SurveyLinks links;
  private final Parents parents;
  private final long gatherNanos;
  private final Timers.Timer timer;

  /** By their nodes' IDs, the oldest first. */
  private final Map<Long, Answer> waiting = new LinkedHashMap<>();

  /** By serial. A receipt may come after its parcel was given up. */
  private final Map<Integer, Parcel> unanswered = new HashMap<>();

  private @Nullable Parcel open;
  private int nextSerial;
  private int waitingBytes;
  private long wastedNanos;

  private record Parcel(long to, List<Answer> answers, int bytes) {}

  /** A parcel that is not full waits for more reports, up to that time. */
  Parcels(Node node, SurveySender sender, SurveyLinks links, Parents parents, long gatherNanos) {
    this.node = node;
    this.sender = sender;
    this.links = links;
    this.parents = parents;
    this.gatherNanos = gatherNanos;
    timer = node.timers().create(this::onTimer);
  }

  void add(Answer answer) {
    if (waitingBytes + answer.bytes() > MAX_WAITING_BYTES) {
      node.count(Counter.DROP_TABLE_FULL);
    } else if (waiting.putIfAbsent(answer.id(), answer) == null) {
      waitingBytes += answer.bytes();
      schedule();
    }
  }

  /** The node has told a new cost, so reports that were stuck get another try. */
  void onNewWay() {
    wastedNanos = Math.min(wastedNanos, PATIENCE_NANOS - 1);
    schedule();
  }

  void onReceipt(int serial) {
    Parcel parcel = unanswered.remove(serial);
    if (parcel == null) {
      return;
    }
    for (Answer sent : parcel.answers) {
      Answer answer = waiting.remove(sent.id());
      waitingBytes -= answer == null ? 0 : answer.bytes();
    }
    wastedNanos = 0;
    parents.onReceived(parcel.to);
    if (parcel == open) {
      open = null;
      timer.cancel();
    }
    schedule();
  }

  /** The radio has given a parcel up, so the next try need not wait long. */
  void onFailed(int serial) {
    if (open != null && open == unanswered.get(serial)) {
      timer.setWithin(node.jitter(LEAST_WAIT_NANOS));
    }
  }

  void close() {
    timer.cancel();
  }

  private void schedule() {
    if (open == null && !waiting.isEmpty() && (!timer.isSet() || waitingBytes >= PARCEL_BYTES)) {
      timer.setIn(waitingBytes >= PARCEL_BYTES ? 0 : node.jitter(gatherNanos));
    }
  }

  private void onTimer() {
    if (open != null) {
      long nanos = SurveySender.wastedNanos(node, open.to, open.bytes);
      wastedNanos += nanos;
      // The first tries were faster, and were counted when it left.
      sender.addSpent(nanos / 2);
      parents.onLost(open.to, links.wastedCost(open.to));
      open = null;
    }
    long to = parents.hasTold() ? parents.best() : NodeId.NONE;
    if (to != NodeId.NONE && !waiting.isEmpty() && wastedNanos < PATIENCE_NANOS) {
      send(to);
    }
  }

  private void send(long to) {
    List<Answer> answers = new ArrayList<>();
    int bytes = 0;
    for (Answer each : waiting.values()) {
      // After a loss one answer goes alone, which wastes less air if the way is dead.
      if (bytes > 0 && (wastedNanos > 0 || bytes + each.bytes() > PARCEL_BYTES)) {
        break;
      }
      answers.add(each);
      bytes += each.bytes();
    }
    double tries = links.tries(to, Position.NONE);
    sender.charge(to, bytes, tries);
    // The parent may have no parcel left in which to tell of its receipt.
    sender.charge(to, 1, tries);
    answers.get(0).addSpent(sender.takeSpentNanos());
    int serial = nextSerial++ & 0xff;
    open = new Parcel(to, answers, bytes);
    unanswered.put(serial, open);
    long waitNanos = LEAST_WAIT_NANOS + WAIT_FRAMES * SurveySender.slowNanos(node, to, bytes);
    timer.setIn(waitNanos + node.jitter(waitNanos / 2));
    Writer fields = new Writer().u8(serial);
    answers.forEach(each -> each.write(fields));
    sender.send(to, SurveySender.ANSWERS, fields);
  }
}
