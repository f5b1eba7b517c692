package spbm.lab.sim.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.scenario.TrafficFlow;
import spbm.routing.node.LongMap;

/** Sums up what became of the packets of some flows. */
public final class Deliveries {
  /** What it can tell. */
  public static final List<Measure> MEASURES =
      List.of(
          Measure.SENT,
          Measure.EXPECTED,
          Measure.DELIVERED,
          Measure.DELIVERY_RATIO,
          Measure.PATH_RATIO,
          Measure.DELIVERY_RATIO_WITH_PATH,
          Measure.DELIVERY_RATIO_IN_TIME,
          Measure.GOODPUT_KBIT,
          Measure.DELAY_MS_MEDIAN,
          Measure.DELAY_MS_MEAN,
          Measure.DELAY_MS_P99,
          Measure.LONGEST_GAP_S);

  private final DeliveryLog log;
  private final List<TrafficFlow> flows;
  private final BitSet groups = new BitSet();
  private final BitSet senders = new BitSet();
  private long sent;
  private long expected;
  private long withPath;
  private long deliveredWithPath;
  private long withDeadline;
  private long inTime;
  private double longestGapSeconds = Double.NaN;

  /** Sorted. */
  private final int[] delaysMicros;

  /** One sender's packets to one group, as one receiver sees them. */
  private static final class Wait {
    double sinceSeconds;
    int lastPacket = -1;
  }

  public Deliveries(Layout layout, DeliveryLog log, List<TrafficFlow> flows) {
    this.log = log;
    this.flows = flows;
    List<Layout.Group> all = layout.groups();
    long[] deadlinesMicros = new long[all.size()];
    for (int group = 0; group < all.size(); group++) {
      TrafficFlow flow = all.get(group).flow();
      groups.set(group, flows.contains(flow));
      deadlinesMicros[group] = Math.round(flow.get(ScenarioKeys.DEADLINE) * 1e6);
    }
    IntStream.Builder delays = IntStream.builder();
    Map<List<Integer>, List<Packet>> streams = new LinkedHashMap<>();
    for (Packet packet : log.packets) {
      if (groups.get(packet.group())) {
        streams
            .computeIfAbsent(List.of(packet.group(), packet.sender()), key -> new ArrayList<>())
            .add(packet);
        count(packet, deadlinesMicros[packet.group()], delays);
      }
    }
    delaysMicros = delays.build().toArray();
    Arrays.sort(delaysMicros);
    streams.values().forEach(this::findGaps);
  }

  /** One of {@link #MEASURES}. */
  public double get(Measure measure) {
    return switch (measure) {
      case SENT -> sent;
      case EXPECTED -> expected;
      case DELIVERED -> delaysMicros.length;
      case DELIVERY_RATIO -> Numbers.ratio(delaysMicros.length, expected);
      case PATH_RATIO -> Numbers.ratio(withPath, expected);
      case DELIVERY_RATIO_WITH_PATH -> Numbers.ratio(deliveredWithPath, withPath);
      case DELIVERY_RATIO_IN_TIME -> Numbers.ratio(inTime, withDeadline);
      case GOODPUT_KBIT -> goodputKbit();
      case DELAY_MS_MEDIAN -> delayMillis(0.5);
      case DELAY_MS_MEAN -> Arrays.stream(delaysMicros).average().orElse(Double.NaN) / 1e3;
      case DELAY_MS_P99 -> delayMillis(0.99);
      case LONGEST_GAP_S -> longestGapSeconds;
      default -> throw new IllegalArgumentException(measure + " is not about deliveries");
    };
  }

  /** A deadline of zero is none. */
  private void count(Packet packet, long deadlineMicros, IntStream.Builder delays) {
    sent++;
    senders.set(packet.sender());
    for (int slot = 0; slot < packet.members.length; slot++) {
      if (packet.members[slot] != packet.sender()) {
        int path = packet.hadPathAt(slot) ? 1 : 0;
        expected++;
        withPath += path;
        withDeadline += deadlineMicros > 0 ? path : 0;
        if (packet.arrivedAt(slot)) {
          deliveredWithPath += path;
          inTime += deadlineMicros > 0 && packet.delayMicrosAt(slot) <= deadlineMicros ? path : 0;
          delays.add(packet.delayMicrosAt(slot));
        }
      }
    }
  }

  private double goodputKbit() {
    BitSet receivers = new BitSet();
    groups.stream().flatMap(log::everMembers).forEach(receivers::set);
    // A lone sender that listens has nothing to receive.
    if (senders.cardinality() == 1) {
      receivers.andNot(senders);
    }
    double seconds =
        flows.stream().mapToDouble(TrafficFlow::stop).max().orElseThrow()
            - flows.stream().mapToDouble(TrafficFlow::start).min().orElseThrow();
    double kilobits = groups.stream().mapToLong(log::bytesBeforeStop).sum() * 8e-3;
    return Numbers.ratio(kilobits, receivers.cardinality() * seconds);
  }

  private double delayMillis(double quantile) {
    int count = delaysMicros.length;
    return count == 0 ? Double.NaN : delaysMicros[(int) (quantile * (count - 1))] / 1e3;
  }

  /**
   * A wait starts with the first packet that could have come, and again at each arrival. A time
   * without a path, without membership or in which the sender is silent is no part of it.
   */
  private void findGaps(List<Packet> stream) {
    LongMap<Wait> waits = new LongMap<>();
    for (int index = 0; index < stream.size(); index++) {
      Packet packet = stream.get(index);
      for (int slot = 0; slot < packet.members.length; slot++) {
        if (packet.members[slot] != packet.sender() && packet.hadPathAt(slot)) {
          Wait wait = waits.get(packet.members[slot]);
          if (wait == null || wait.lastPacket != index - 1 || packet.opensSpurt) {
            wait = new Wait();
            wait.sinceSeconds = packet.sentSeconds();
            waits.put(packet.members[slot], wait);
          }
          wait.lastPacket = index;
          extend(wait, packet, slot);
        }
      }
    }
  }

  private void extend(Wait wait, Packet packet, int slot) {
    boolean arrived = packet.arrivedAt(slot);
    double seconds = packet.sentSeconds() + (arrived ? packet.delayMicrosAt(slot) / 1e6 : 0);
    if (Double.isNaN(longestGapSeconds) || seconds - wait.sinceSeconds > longestGapSeconds) {
      longestGapSeconds = seconds - wait.sinceSeconds;
    }
    if (arrived) {
      wait.sinceSeconds = Math.max(wait.sinceSeconds, seconds);
    }
  }
}
