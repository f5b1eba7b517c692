package spbm.lab.sim;

import static spbm.lab.sim.results.Numbers.ratio;

import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import spbm.lab.scenario.TrafficFlow;
import spbm.lab.sim.radio.AirtimeTotals;
import spbm.lab.sim.results.Deliveries;
import spbm.lab.sim.results.DeliveryLog;
import spbm.lab.sim.results.Measure;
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
    deliveries = new Deliveries(world.layout, ledger, world.scenario.flows());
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

  static Map<String, Map<Measure, Double>> ofFlows(World world) {
    Map<String, Map<Measure, Double>> flows = new LinkedHashMap<>();
    for (TrafficFlow flow : world.scenario.flows()) {
      if (!flow.name().isEmpty()) {
        Deliveries own = new Deliveries(world.layout, world.ledger, List.of(flow));
        Map<Measure, Double> values = new EnumMap<>(Measure.class);
        Deliveries.MEASURES.forEach(measure -> values.put(measure, own.get(measure)));
        flows.put(flow.name(), Collections.unmodifiableMap(values));
      }
    }
    return Collections.unmodifiableMap(flows);
  }

  private double value(Measure measure) {
    return switch (measure) {
      case DUPLICATES -> ledger.duplicates;
      case HOPS_MEAN -> ratio(ledger.hops, deliveries.get(Measure.DELIVERED));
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
      case SECOND_RADIO_DATA_FRAMES -> world.secondRadioDataFrames;
      case WIRED_DATA_FRAMES -> world.wiredDataFrames;
      default -> deliveries.get(measure);
    };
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
}
