package spbm.routing.survey;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.routing.geo.Position;
import spbm.routing.node.AirEstimate;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.survey.NodeReport.Heard;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * One node's part in one survey. It repeats the question, takes as its parent the neighbour with
 * the cheapest way to the asker, and passes its own report and its children's to that parent, many
 * in a frame.
 */
final class Branch {
  /** A way's cost is the airtime of a parcel of this size, in these units. */
  private static final int USUAL_BYTES = 500;

  private static final long COST_NANOS = 100_000;
  private static final int MAX_COST = 0xffff;

  /** Neighbours repeat a question within the time of this many, so that few repeats collide. */
  private static final int SPREAD_FRAMES = 40;

  private static final int ID_BYTES = 6;
  private static final int QUESTION_BYTES = 21;
  private static final long LEAST_SPREAD_NANOS = 20 * Timers.MILLISECOND;

  /** With fewer neighbours than this taking part, one lost question may hide much of the mesh. */
  private static final int ENOUGH_SPEAKERS = 3;

  private static final int MAX_QUESTIONS = 4;
  private static final int MAX_SPEAKERS = 256;
  private static final int ANSWER_TRIES = 10;
  private static final int SUMMONS_TRIES = 5;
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

  private final Parents parents = new Parents();
  private final ArrayDeque<byte[]> waiting = new ArrayDeque<>();

  /** A parcel whose receipt was lost may come again by another way, and must not multiply. */
  private final Set<Long> passed = new HashSet<>();

  private final Map<Long, Heard> neighbours;
  private final boolean measured;
  private int waitingBytes;
  private int cost;
  private int questions;

  /** At the asker, which is the root, reports go to the consumer. */
  Branch(Reporter reporter, int number, @Nullable Consumer<byte[]> asker) {
    this.reporter = reporter;
    this.asker = asker;
    node = reporter.node();
    neighbours = reporter.neighbours(speakers);
    measured = !reporter.links().get().isEmpty();
    step = node.timers().create(this::step);
    flush = node.timers().create(this::flush);
    parcels = new Parcels(node, number, to -> tries(to, Position.NONE), this::onParcelEnded);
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

  void onQuestion(long from, long position, long id, int theirCost) {
    if (speakers.size() >= MAX_SPEAKERS || speakers.put(from, id) != null) {
      return;
    }
    double hopNanos = tries(from, position) * AirEstimate.nanos(node, from, USUAL_BYTES);
    int through = (int) Math.min(MAX_COST, theirCost + 1 + hopNanos / COST_NANOS);
    parents.offer(from, theirCost, through);
    if (questions == 0 && through < cost) {
      cost = through;
      // Waiting longer after a poor link lets a better way arrive first.
      long broadcast = LinkAddress.broadcast(LinkAddress.link(from));
      double slowness = Math.min(3, hopNanos / AirEstimate.nanos(node, broadcast, USUAL_BYTES));
      step.setWithin(node.jitter(spreadNanos) + (long) (slowness * spreadNanos));
    }
  }

  void onAnswers(long from, Reader in) {
    if (parents.onAnswers(from)) {
      passed.clear();
    }
    parcels.addSpent(in.u24() * 1000L);
    while (in.remaining() > 0) {
      int length = in.u16();
      int start = in.offset();
      if (length < ID_BYTES) {
        in.fail();
      } else if (in.skip(length)
          && passed.size() < Surveyor.MAX_NODES
          && passed.add(Bytes.u48(in.array(), start))) {
        pass(Arrays.copyOfRange(in.array(), start, start + length));
      }
    }
  }

  /** The asker has missed the route's last node, and has found this way from itself to there. */
  void onSummons(long from, List<Long> route) {
    if (asker != null) {
      return;
    }
    parents.offer(from, 0, 0);
    scheduleFlush();
    if (!route.isEmpty()) {
      summon(route);
    } else if (!step.isSet()) {
      // The way by which it came may be long, so others should not prefer it.
      cost = Math.min(cost, MAX_COST / 2);
      step.setIn(0);
    }
  }

  void summon(List<Long> route) {
    passed.remove(route.get(route.size() - 1));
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

  /**
   * How often a frame must be sent to a neighbour. With no measure, distance gives a guess: at the
   * radio's range half of the frames arrive each way. A link that a Router has not measured both
   * ways, though it measures others, is hardly one.
   */
  private double tries(long neighbour, long position) {
    if (measured) {
      Heard link = neighbours.get(neighbour);
      return link == null || Double.isNaN(link.deliveryOut()) ? 100 : link.cost();
    } else if (position == Position.NONE || node.position() == Position.NONE) {
      return 1;
    }
    double reach =
        node.area().distanceMetres(position, node.position()) / node.area().rangeMetres();
    return Math.min(100, 1 + 3 * StrictMath.pow(reach, 6));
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
      step.setIn(2 * spreadNanos + node.jitter(spreadNanos));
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
      scheduleFlush();
    }
  }

  private void scheduleFlush() {
    if (!flush.isSet() || waitingBytes >= PARCEL_BYTES) {
      flush.setIn(waitingBytes >= PARCEL_BYTES ? 0 : node.jitter(3 * spreadNanos));
    }
  }

  private void flush() {
    // One parcel at a time: the busier the air, the fuller the next one.
    if (!waiting.isEmpty()
        && !parcels.awaits(Parcels.ANSWERS)
        && parents.choose(cost) != NodeId.NONE) {
      Writer fields = new Writer();
      do {
        byte[] report = waiting.remove();
        waitingBytes -= report.length + 2;
        fields.u16(report.length).bytes(report, 0, report.length);
      } while (!waiting.isEmpty() && fields.length() + waiting.element().length <= PARCEL_BYTES);
      parcels.post(this::parentAfter, Parcels.ANSWERS, fields, ANSWER_TRIES);
    }
  }

  private long parentAfter(int failed) {
    if (failed > 0) {
      parents.onTry(false);
    }
    return parents.choose(cost);
  }

  private void onParcelEnded(int kind, boolean received) {
    if (kind == Parcels.ANSWERS) {
      parents.onTry(received);
      scheduleFlush();
    }
  }
}
