package spbm.lab.sim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.field.Channel;
import spbm.lab.sim.field.Field;
import spbm.lab.sim.field.LinkGraph;
import spbm.lab.sim.radio.AirtimeTotals;
import spbm.lab.sim.radio.Spectrum;
import spbm.lab.sim.results.DeliveryLog;
import spbm.lab.sim.time.EventQueue;

/** The parts of one run, through which they reach each other. */
final class World {
  final Scenario scenario;
  final Layout layout;
  final EventQueue agenda = new EventQueue();
  final AirtimeTotals tally = new AirtimeTotals();
  final Field field;
  final Channel channel;
  final Spectrum spectrum;
  final LinkGraph topology;
  final DeliveryLog ledger;
  final Station[] stations;
  final List<Observer> observers = new ArrayList<>();

  World(Layout layout) {
    this.layout = layout;
    scenario = layout.scenario();
    field = new Field(layout, agenda);
    channel = new Channel(layout, field);
    topology = new LinkGraph(agenda, field, channel);
    ledger = new DeliveryLog(layout, agenda, topology);
    spectrum = new Spectrum(scenario, layout.seed(), agenda, channel, tally);
    stations = new Station[layout.nodeCount()];
    Arrays.setAll(stations, node -> new Station(this, node));
  }

  /** Every router's counters, summed over all nodes and all their lives. */
  Map<String, Long> counters() {
    Map<String, Long> sums = new TreeMap<>();
    for (Station station : stations) {
      station.addCountersTo(sums);
    }
    return sums;
  }
}
