package spbm.routing.survey;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import spbm.routing.geo.Position;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.survey.NodeReport.Heard;
import spbm.routing.survey.Sighting.State;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * The asker's side: starts surveys within a share of the air, asks again while nodes that others
 * hear have not answered, and remembers what it learned.
 */
public final class Surveyor {
  /** The airtime of all nodes' frames for this node's surveys, over the time that passes. */
  public static final double AIR_SHARE = 0.01;

  public static final int MAX_NODES = 1024;

  /** How much of its share a person's request may spend in advance: half a second of air. */
  public static final long ADVANCE_NANOS = 50 * Timers.SECOND;

  private static final long TICK_NANOS = 200 * Timers.MILLISECOND;
  private static final int LAST_TICK = 13;

  /** The mesh learns of a reply group in this time. */
  private static final int JOIN_TICKS = 3;

  /** On a slow radio, answers that are on their way leave shorter gaps than this. */
  private static final int STALLED_TICKS = 2;

  /** A round is given this long to cross the mesh, and twice as long while answers still come. */
  private static final int ROUND_TICKS = 4;

  /** The tries of a missing node's neighbours to reach it. */
  private static final int SEEKING_FRAMES = 7;

  private static final int DATA_HEADER_BYTES = 67;
  private static final long MEMORY_NANOS = 3600 * Timers.SECOND;

  /** Neighbours forget a dead node sooner. One that stays silent for longer may run 1.0 again. */
  private static final long ROLLED_BACK_NANOS = 60 * Timers.SECOND;

  /** Forged costs must not end all surveys for good. */
  private static final long MAX_DEBT_NANOS = 600 * Timers.SECOND;

  private final Node node;
  private final Surveys surveys;
  private final Timers.Timer tick;
  private final List<Runnable> listeners = new ArrayList<>();

  /** The oldest first. */
  private final Map<Long, Known> known = new LinkedHashMap<>();

  private @Nullable Survey latest;
  private long paidUntilNanos;

  /** It has been in that state since {@code sinceNanos}. */
  private record Known(
      NodeReport report, State state, long sinceNanos, long seenNanos, int survey) {}

  Surveyor(Surveys surveys) {
    this.surveys = surveys;
    node = surveys.reporter().node();
    tick = node.timers().create(this::tick);
  }

  /**
   * Runs the listener when {@link #sightings} is as fresh as the share of the air allows: at once,
   * or within 3 s. It must not ask again.
   *
   * @param advanceNanos how far ahead of its share this request may be
   */
  public void ask(long advanceNanos, Runnable listener) {
    settle();
    if (!tick.isSet() && latest != null && paidUntilNanos - node.nowNanos() > advanceNanos) {
      listener.run();
      return;
    }
    listeners.add(listener);
    if (!tick.isSet()) {
      node.count(SurveyCounter.SURVEYS_STARTED);
      paidUntilNanos = Math.max(paidUntilNanos, node.nowNanos());
      latest = new Survey();
      latest.root.ask(List.of());
      tick.setIn(TICK_NANOS);
    }
  }

  /** Every node of the last hour. */
  public List<Sighting> sightings() {
    known.values().removeIf(each -> node.nowNanos() - each.seenNanos > MEMORY_NANOS);
    List<Sighting> all = new ArrayList<>();
    for (Known each : known.values()) {
      State state = latest != null && each.survey == latest.number ? each.state : State.GONE;
      all.add(new Sighting(each.report, state, node.nowNanos() - each.seenNanos));
    }
    return all;
  }

  /** Ends the wait of all listeners, as when the node is replaced. */
  public void finish() {
    tick.cancel();
    List<Runnable> waited = List.copyOf(listeners);
    listeners.clear();
    waited.forEach(Runnable::run);
  }

  private void tick() {
    if (latest != null && latest.goesOn()) {
      tick.setIn(TICK_NANOS);
    } else {
      finish();
    }
  }

  private void settle() {
    if (latest != null) {
      long costNanos = (long) (latest.root.sender.takeSpentNanos() / AIR_SHARE);
      paidUntilNanos = Math.min(paidUntilNanos + costNanos, latest.startNanos + MAX_DEBT_NANOS);
    }
  }

  /** One survey. Answers that come after its listeners have been told still count. */
  private final class Survey {
    private final int number = node.random().nextInt();
    private final long startNanos = node.nowNanos();
    private final Branch root = surveys.begin(number, this::onReport);

    /** The nodes that others hear and that have not answered. Those sought last come last. */
    private final Set<Long> missing = new LinkedHashSet<>();

    /** The nodes whose question a neighbour has heard. */
    private final Set<Long> spoke = new HashSet<>();

    private int ticks;
    private int detourTick;
    private int quietTicks;
    private int answers;
    private int answersAtLastTick;
    private int roundTick;

    /**
     * Only a Router that measures links knows all neighbours. Under another, a node that is slow to
     * answer may be known to nobody, so the survey takes its full time.
     */
    boolean goesOn() {
      quietTicks = answers == answersAtLastTick && answers > 0 ? quietTicks + 1 : 0;
      answersAtLastTick = answers;
      if (++ticks == LAST_TICK
          || (quietTicks > 0 && missing.isEmpty() && !surveys.reporter().links().get().isEmpty())) {
        note(root.report());
        return false;
      } else if (missing.isEmpty()) {
        return true;
      }
      boolean stalled = quietTicks >= STALLED_TICKS;
      if (detourTick == 0 && stalled && missesAStranger()) {
        detourTick = ticks + JOIN_TICKS;
        surveys.detour().listen(this::onDetoured);
      } else if (ticks == detourTick && missesAStranger()) {
        surveys.detour().ask(number);
        charge(answers, DATA_HEADER_BYTES);
      }
      if (ticks - roundTick >= (stalled ? ROUND_TICKS : 2 * ROUND_TICKS)
          && ticks + ROUND_TICKS / 2 < LAST_TICK) {
        roundTick = ticks;
        askAgain();
      }
      return true;
    }

    /**
     * A node that takes part, or has answered before, is no reason for a detour. That is dear: its
     * reply group lengthens every node's hellos.
     */
    private boolean missesAStranger() {
      return missing.stream()
          .filter(id -> !spoke.contains(id))
          .map(known::get)
          .anyMatch(each -> each != null && !each.report.takesPart());
    }

    private void askAgain() {
      List<Long> sought = missing.stream().limit(Question.MAX_SOUGHT).toList();
      sought.forEach(missing::remove);
      missing.addAll(sought);
      root.ask(sought.stream().map(Question::tagOf).toList());
      // A node whose answer has left cannot tell of these.
      charge(answers + SEEKING_FRAMES * sought.size(), Question.BYTES + 2 * sought.size());
    }

    private void onDetoured(Reader in) {
      if (in.i32() == number && in.ok()) {
        charge(answers, DATA_HEADER_BYTES + in.remaining());
        onReport(new Writer().bytes(in.array(), in.offset(), in.remaining()).toBytes());
      }
    }

    /** For frames whose senders do not report their airtime. */
    private void charge(int frames, int bytes) {
      root.sender.addSpent(frames * SurveySender.slowNanos(node, LinkAddress.broadcast(0), bytes));
    }

    private void onReport(byte[] bytes) {
      NodeReport report = ReportFormat.read(bytes, node.area().fingerprint());
      if (report == null) {
        node.count(Counter.DROP_MALFORMED);
      } else if (latest == this) {
        answers++;
        note(report);
      }
    }

    private void note(NodeReport report) {
      missing.remove(report.id());
      keep(report, State.UP);
      for (Heard link : report.links()) {
        if (!link.mute() && spoke.size() < MAX_NODES) {
          spoke.add(link.node());
        }
        Known before = known.get(link.node());
        if (before != null
            && before.survey == number
            && (before.state == State.UP || link.position() == Position.NONE)) {
          continue;
        }
        NodeReport last =
            before == null ? NodeReport.bare(link.node(), Position.NONE) : before.report;
        if (keep(
            link.position() == Position.NONE ? last : last.at(link.position()), State.SILENT)) {
          missing.add(link.node());
        }
      }
    }

    /** A full table gives up a node that has gone, and else refuses the new one. */
    private boolean keep(NodeReport report, State state) {
      Known before = known.remove(report.id());
      if (before == null && known.size() >= MAX_NODES) {
        Iterator<Known> oldest = known.values().iterator();
        if (oldest.next().survey == number) {
          node.count(Counter.DROP_TABLE_FULL);
          return false;
        }
        oldest.remove();
      }
      long nowNanos = node.nowNanos();
      long sinceNanos = before != null && before.state == state ? before.sinceNanos : nowNanos;
      boolean rolledBack = state == State.SILENT && nowNanos - sinceNanos > ROLLED_BACK_NANOS;
      NodeReport kept = rolledBack ? report.ofUnknownRelease() : report;
      known.put(report.id(), new Known(kept, state, sinceNanos, nowNanos, number));
      return true;
    }
  }
}
