package spbm.routing.survey;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import spbm.routing.geo.Position;
import spbm.routing.node.AirEstimate;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.survey.NodeReport.Heard;
import spbm.routing.survey.Sighting.State;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * The asker's side: starts surveys within a share of the air, summons the nodes that others hear
 * but whose answers have not come, and remembers what it learned.
 */
public final class Surveyor {
  /** The airtime of all nodes' frames for this node's surveys, over the time that passes. */
  public static final double AIR_SHARE = 0.01;

  public static final int MAX_NODES = 1024;

  /** How much of its share a person's request may spend in advance: half a second of air. */
  public static final long ADVANCE_NANOS = 50 * Timers.SECOND;

  private static final long TICK_NANOS = 200 * Timers.MILLISECOND;
  private static final int LAST_TICK = 13;

  /** By now even a large mesh has answered, so whoever is still missing needs help. */
  private static final int LATE_TICK = 8;

  private static final int MAX_SUMMONS_PER_TICK = 8;
  private static final int MAX_SUMMONS_PER_NODE = 3;
  private static final int TICKS_PER_SUMMONS = 3;

  /** A summons and its receipt on each hop, or the tries on a last hop that does not answer. */
  private static final int SUMMONS_BYTES = 32;

  private static final int DATA_HEADER_BYTES = 80;
  private static final long MEMORY_NANOS = 3600 * Timers.SECOND;

  /** Forged costs must not end all surveys for good. */
  private static final long MAX_DEBT_NANOS = 600 * Timers.SECOND;

  private final Node node;
  private final Surveys surveys;
  private final Timers.Timer tick;
  private final List<Runnable> listeners = new ArrayList<>();

  /** The oldest first. */
  private final Map<Long, Known> known = new LinkedHashMap<>();

  private @Nullable Round round;
  private long paidUntilNanos;

  private record Known(NodeReport report, State state, long seenNanos, int survey) {}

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
    if (!tick.isSet() && round != null && paidUntilNanos - node.nowNanos() > advanceNanos) {
      listener.run();
      return;
    }
    listeners.add(listener);
    if (!tick.isSet()) {
      node.count(SurveyCounter.SURVEYS_STARTED);
      paidUntilNanos = Math.max(paidUntilNanos, node.nowNanos());
      round = new Round();
      tick.setIn(TICK_NANOS);
    }
  }

  /** Every node of the last hour. */
  public List<Sighting> sightings() {
    known.values().removeIf(each -> node.nowNanos() - each.seenNanos > MEMORY_NANOS);
    List<Sighting> all = new ArrayList<>();
    for (Known each : known.values()) {
      State state = round != null && each.survey == round.number ? each.state : State.GONE;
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
    if (round != null && round.goesOn()) {
      tick.setIn(TICK_NANOS);
    } else {
      finish();
    }
  }

  private void settle() {
    if (round != null) {
      long costNanos = (long) (round.root.parcels.takeSpentNanos() / AIR_SHARE);
      paidUntilNanos = Math.min(paidUntilNanos + costNanos, round.startNanos + MAX_DEBT_NANOS);
    }
  }

  /** One survey. Answers that come after its listeners have been told still count. */
  private final class Round {
    private final int number = node.random().nextInt();
    private final long startNanos = node.nowNanos();
    private final Branch root = surveys.begin(number, this::onReport);

    /** The nodes that others hear and that have not answered, and how often each was summoned. */
    private final Map<Long, Integer> missing = new HashMap<>();

    private int ticks;
    private boolean listens;
    private int quietTicks;
    private int answers;
    private int answersAtLastTick;
    private int nextSummonsTick;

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
      if (ticks == LATE_TICK && listens && missesAStranger()) {
        surveys.detour().ask(number);
        charge(answers, DATA_HEADER_BYTES);
      }
      if (ticks >= nextSummonsTick && quietTicks >= (ticks < LATE_TICK ? 2 : 1)) {
        nextSummonsTick = ticks + TICKS_PER_SUMMONS;
        if (missesAStranger()) {
          listens = true;
          surveys.detour().listen(this::onDetoured);
        }
        summon();
      }
      return true;
    }

    /** A node that has answered before passes surveys on, and so is no reason for a detour. */
    private boolean missesAStranger() {
      return missing.keySet().stream()
          .map(known::get)
          .anyMatch(each -> each != null && each.report.profile().release().isEmpty());
    }

    private void summon() {
      MeshGraph graph = new MeshGraph(node.id(), sightings());
      int sent = 0;
      for (Map.Entry<Long, Integer> each : missing.entrySet()) {
        List<Long> route = graph.routeTo(each.getKey());
        if (each.getValue() < MAX_SUMMONS_PER_NODE
            && !route.isEmpty()
            && sent++ < MAX_SUMMONS_PER_TICK) {
          each.setValue(each.getValue() + 1);
          root.summon(route);
          charge(2 * route.size() + 3, SUMMONS_BYTES);
        }
      }
    }

    private void onDetoured(Reader in) {
      if (in.i32() == number && in.ok()) {
        charge(answers, DATA_HEADER_BYTES + in.remaining());
        onReport(new Writer().bytes(in.array(), in.offset(), in.remaining()).toBytes());
      }
    }

    /** For frames whose senders do not report their airtime. */
    private void charge(int frames, int bytes) {
      root.parcels.addSpent(frames * AirEstimate.nanos(node, LinkAddress.broadcast(0), bytes));
    }

    private void onReport(byte[] bytes) {
      NodeReport report = ReportFormat.read(bytes, node.area().fingerprint());
      if (report == null) {
        node.count(Counter.DROP_MALFORMED);
      } else if (round == this) {
        answers++;
        note(report);
      }
    }

    private void note(NodeReport report) {
      missing.remove(report.id());
      keep(report, State.UP);
      for (Heard link : report.links()) {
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
          missing.putIfAbsent(link.node(), 0);
        }
      }
    }

    /** A full table gives up a node that has gone, and else refuses the new one. */
    private boolean keep(NodeReport report, State state) {
      if (known.remove(report.id()) == null && known.size() >= MAX_NODES) {
        Iterator<Known> oldest = known.values().iterator();
        if (oldest.next().survey == number) {
          node.count(Counter.DROP_TABLE_FULL);
          return false;
        }
        oldest.remove();
      }
      known.put(report.id(), new Known(report, state, node.nowNanos(), number));
      return true;
    }
  }
}
