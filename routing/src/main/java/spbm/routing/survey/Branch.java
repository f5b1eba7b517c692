package spbm.routing.survey;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.routing.flows.AirEstimate;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.survey.NodeReport.Heard;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * One node's part in one survey. It repeats the question, takes as its parent the neighbour with
 * the cheapest way to the asker, and passes its own report and its children's to that parent, many
 * in a frame. Only neighbours that are nearer to the asker can be parents, so answers never circle.
 */
final class Branch {
  /** The cost of a link that loses nothing. */
  private static final int PERFECT_COST = 16;

  private static final int MAX_COST = 0xffff;

  /** Neighbours repeat a question within the time of this many, so that few repeats collide. */
  private static final int SPREAD_FRAMES = 40;

  private static final int QUESTION_BYTES = 21;
  private static final long LEAST_SPREAD_NANOS = 20 * Timers.MILLISECOND;

  /** With fewer neighbours than this taking part, one lost question may hide much of the mesh. */
  private static final int ENOUGH_SPEAKERS = 3;

  private static final int MAX_QUESTIONS = 4;
  private static final int MAX_SPEAKERS = 256;
  private static final int ANSWER_TRIES = 10;
  private static final int SUMMONS_TRIES = 5;
  private static final int TRIES_PER_PARENT = 2;
  private static final int PARCELS_AT_ONCE = 3;
  private static final int PARCEL_BYTES = 1200;
  private static final int MAX_WAITING_BYTES = 256 * 1024;

  final Parcels parcels;

  private final Node node;
  private final Reporter reporter;
  private final @Nullable Consumer<byte[]> asker;
  private final Timers.Timer step;
  private final Timers.Timer flush;
  private final long spreadNanos;

  /** The IDs of the neighbours that take part, by link address. */
  private final Map<Long, Long> speakers = new LinkedHashMap<>();

  private final List<Way> parents = new ArrayList<>();
  private final ArrayDeque<byte[]> waiting = new ArrayDeque<>();
  private final Map<Long, Heard> neighbours;
  private final boolean measured;
  private int waitingBytes;
  private int cost;
  private int questions;
  private int parent;

  private record Way(long address, int theirCost, int cost) {}

  /** At the asker, which is the root, reports go to the consumer. */
  Branch(Reporter reporter, int number, @Nullable Consumer<byte[]> asker) {
    this.reporter = reporter;
    this.asker = asker;
    node = reporter.node();
    neighbours = reporter.neighbours(speakers);
    measured = !reporter.links().get().isEmpty();
    step = node.timers().create(this::step);
    flush = node.timers().create(this::flush);
    parcels = new Parcels(node, number, () -> flush.setWithin(0));
    long slowestNanos = 0;
    for (int link = 0; link < node.linkCount(); link++) {
      long nanos = AirEstimate.nanos(node, LinkAddress.broadcast(link), QUESTION_BYTES);
      slowestNanos = Math.max(slowestNanos, nanos);
    }
    spreadNanos = Math.max(LEAST_SPREAD_NANOS, SPREAD_FRAMES * slowestNanos);
    if (asker != null) {
      step.setIn(0);
    } else {
      cost = MAX_COST;
    }
  }

  void onQuestion(long from, long id, int theirCost) {
    if (speakers.size() >= MAX_SPEAKERS || speakers.put(from, id) != null) {
      return;
    }
    Heard link = neighbours.get(from);
    // A link that a Router has not measured, though it measures others, is hardly one.
    double tries = link != null ? link.cost() : measured ? 100 : 1;
    int through = (int) Math.min(MAX_COST, theirCost + PERFECT_COST * tries);
    if (theirCost < cost) {
      parents.add(new Way(from, theirCost, through));
    }
    if (questions == 0 && through < cost) {
      cost = through;
      parents.removeIf(way -> way.theirCost >= through);
      // Waiting longer after a poor link lets a better way arrive first.
      step.setWithin(node.jitter(spreadNanos) + (long) (Math.min(3, tries - 1) * spreadNanos));
    }
    parents.sort(Comparator.comparingInt(Way::cost));
  }

  void onAnswers(Reader in) {
    parcels.addSpent(in.u24() * 1000L);
    while (in.remaining() > 0) {
      int length = in.u16();
      int start = in.offset();
      if (in.skip(length)) {
        pass(new Writer().bytes(in.array(), start, length).toBytes());
      }
    }
  }

  /** The asker has missed the route's last node, and has found this way from itself to there. */
  void onSummons(long from, List<Long> route) {
    if (asker != null) {
      return;
    }
    parents.clear();
    parents.add(new Way(from, 0, 0));
    parent = 0;
    if (!route.isEmpty()) {
      summon(route);
    } else if (!step.isSet()) {
      // The way by which it came may be long, so others should not prefer it.
      cost = Math.min(cost, MAX_COST / 2);
      step.setIn(0);
    }
  }

  void summon(List<Long> route) {
    Writer rest = new Writer();
    route.subList(1, route.size()).forEach(rest::u48);
    reporter.neighbours(speakers).entrySet().stream()
        .filter(each -> each.getValue().node() == route.get(0))
        .min(Comparator.comparingDouble(each -> each.getValue().cost()))
        .ifPresent(to -> parcels.post(failed -> to.getKey(), Parcels.SUMMONS, rest, SUMMONS_TRIES));
  }

  NodeReport report() {
    return reporter.report(speakers);
  }

  void close() {
    step.cancel();
    flush.cancel();
    parcels.close();
  }

  private void step() {
    boolean allHeard = !neighbours.isEmpty() && speakers.keySet().containsAll(neighbours.keySet());
    if (questions == 0
        || (questions < MAX_QUESTIONS && speakers.size() < ENOUGH_SPEAKERS && !allHeard)) {
      questions++;
      for (int link = 0; link < node.linkCount(); link++) {
        Writer fields = new Writer().u48(node.id()).u16(cost);
        parcels.send(LinkAddress.broadcast(link), Parcels.QUESTION, fields);
      }
      step.setIn(spreadNanos + node.jitter(spreadNanos));
    } else {
      pass(ReportFormat.write(report(), node.area().fingerprint()));
    }
  }

  private void pass(byte[] report) {
    if (asker != null) {
      asker.accept(report);
    } else if (waitingBytes + report.length > MAX_WAITING_BYTES) {
      node.count(Counter.DROP_TABLE_FULL);
    } else {
      waiting.add(report);
      waitingBytes += report.length + 2;
      flush.setWithin(waitingBytes >= PARCEL_BYTES ? 0 : spreadNanos);
    }
  }

  private void flush() {
    while (!waiting.isEmpty() && !parents.isEmpty() && parcels.openCount() < PARCELS_AT_ONCE) {
      Writer fields = new Writer().u24((int) Math.min(0xffffff, parcels.takeSpentNanos() / 1000));
      do {
        byte[] report = waiting.remove();
        waitingBytes -= report.length + 2;
        fields.u16(report.length).bytes(report, 0, report.length);
      } while (!waiting.isEmpty() && fields.length() + waiting.element().length <= PARCEL_BYTES);
      parcels.post(this::parentAfter, Parcels.ANSWERS, fields, ANSWER_TRIES);
    }
  }

  private long parentAfter(int failed) {
    if (failed > 0 && failed % TRIES_PER_PARENT == 0) {
      parent++;
    }
    return parents.get(parent % parents.size()).address;
  }
}
