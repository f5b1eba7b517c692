package spbm.lab.sim;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.Map;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.sim.results.Deliveries;
import spbm.lab.sim.results.DeliveryLog;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Packet;
import spbm.routing.stack.MeshNode;

/** Works out each {@link Measure} at the end of a run. */
final class Summary {
  private final World world;
  private final DeliveryLog ledger;
  private final AirtimeTotals tally;
  private final Deliveries deliveries;
  private final DoubleSummaryStatistics joins;
  private final int eventsSkipped;

  private Summary(World world, int eventsSkipped) {
    this.world = world;
    this.eventsSkipped = eventsSkipped;
    ledger = world.ledger;
    tally = world.tally;
    deliveries = new Deliveries(ledger.packets);
    joins = ledger.joinLatencies();
  }

  static Map<Measure, Double> of(World world, int eventsSkipped) {
    Summary summary = new Summary(world, eventsSkipped);
    Map<Measure, Double> values = new EnumMap<>(Measure.class);
    for (Measure measure : Measure.values()) {
      values.put(measure, summary.value(measure));
    }
    return Collections.unmodifiableMap(values);
  }

  private double value(Measure measure) {
    int delivered = deliveries.delaysMicros.length;
    return switch (measure) {
      case SENT -> ledger.packets.size();
      case EXPECTED -> deliveries.expected;
      case DELIVERED -> delivered;
      case DELIVERY_RATIO -> ratio(delivered, deliveries.expected);
      case PATH_RATIO -> ratio(deliveries.withPath, deliveries.expected);
      case DELIVERY_RATIO_WITH_PATH -> ratio(deliveries.deliveredWithPath, deliveries.withPath);
      case DUPLICATES -> ledger.duplicates;
      case GOODPUT_KBIT -> goodputKbit();
      case DELAY_MS_MEDIAN -> deliveries.delayMillis(0.5);
      case DELAY_MS_MEAN ->
          Arrays.stream(deliveries.delaysMicros).average().orElse(Double.NaN) / 1e3;
      case DELAY_MS_P99 -> deliveries.delayMillis(0.99);
      case HOPS_MEAN -> ratio(ledger.hops, delivered);
      case LONGEST_GAP_S -> deliveries.longestGapSeconds;
      case JOIN_LATENCY_S_MEAN -> mean(joins);
      case JOIN_LATENCY_S_MAX -> joins.getCount() == 0 ? Double.NaN : joins.getMax();
      case JOINS_UNSERVED -> ledger.joinsUnserved();
      case DATA_FRAMES -> tally.dataFrames;
      case CONTROL_FRAMES -> tally.controlFrames;
      case TOTAL_FRAMES -> tally.dataFrames + tally.controlFrames;
      case MAC_BYTES -> tally.dataBytes + tally.controlBytes;
      case CONTROL_BYTES -> tally.controlBytes;
      case AIRTIME_S -> tally.airtimeNanos / 1e9;
      case DATA_FRAMES_PER_PACKET -> ratio(tally.dataFrames, ledger.packets.size());
      case GOOD_TREE_FRAMES -> mean(ledger.goodTrees);
      case CONTROL_FRAMES_PER_NODE_S -> ratio(tally.controlFrames, nodeSeconds());
      case CONTROL_BYTES_PER_NODE_S -> ratio(tally.controlBytes, nodeSeconds());
      case NON_MEMBER_FRAMES -> ledger.nonMemberFrames;
      case NON_MEMBER_FRAMES_PER_PACKET -> ratio(ledger.nonMemberFrames, ledger.nonMembers);
      case COLLISIONS -> tally.collisions;
      case RETRIES -> tally.retries;
      case RETRY_DROPS -> tally.retryDrops;
      case QUEUE_DROPS -> tally.queueDrops;
      case NEIGHBOURS_MEAN ->
          ledger.packets.isEmpty() ? world.topology.meanNeighbours() : mean(ledger.neighbours);
      case TABLE_ENTRIES_MAX -> fullestTables();
      case EVENTS_SKIPPED -> eventsSkipped;
    };
  }

  private double goodputKbit() {
    Scenario scenario = world.scenario;
    BitSet receivers = (BitSet) ledger.everMembers.clone();
    // A lone sender that listens has nothing to receive.
    int[] senders = ledger.packets.stream().mapToInt(Packet::sender).distinct().limit(2).toArray();
    if (senders.length == 1) {
      receivers.clear(senders[0]);
    }
    double kilobits = ledger.arrivedBeforeStop * 8e-3 * scenario.get(ScenarioKeys.PAYLOAD);
    return ratio(
        kilobits, receivers.cardinality() * (scenario.trafficStop() - scenario.trafficStart()));
  }

  private double nodeSeconds() {
    return world.stations.length * (world.agenda.nowSeconds() - world.scenario.trafficStart());
  }

  private int fullestTables() {
    int most = 0;
    for (Station station : world.stations) {
      MeshNode node = station.node();
      most = Math.max(most, node == null ? 0 : node.tableEntries());
    }
    return most;
  }

  private static double mean(DoubleSummaryStatistics values) {
    return ratio(values.getSum(), values.getCount());
  }

  private static double ratio(double part, double whole) {
    return whole > 0 ? part / whole : Double.NaN;
  }
}
