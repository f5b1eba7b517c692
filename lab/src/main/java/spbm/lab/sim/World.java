package spbm.lab.sim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.RandomStreams;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.sim.field.Channel;
import spbm.lab.sim.field.Field;
import spbm.lab.sim.field.LinkGraph;
import spbm.lab.sim.results.DeliveryLog;
import spbm.lab.sim.time.EventQueue;

/** The parts of one run, through which they reach each other. */
final class World {
  final Scenario scenario;
  final Layout layout;
  final EventQueue agenda = new EventQueue();
  final Phy phy;
  final Field field;
  final Channel channel;
  final LinkGraph topology;
  final DeliveryLog ledger;
  final Station[] stations;
  final List<Observer> observers = new ArrayList<>();

  /** Replaced when traffic starts, since that is when counting does. */
  AirtimeTotals tally = new AirtimeTotals();

  private final DcfMac[] macs;

  World(Layout layout) {
    this.layout = layout;
    scenario = layout.scenario();
    phy = new Phy(scenario);
    field = new Field(layout, agenda);
    channel = new Channel(layout, field);
    topology = new LinkGraph(agenda, field, channel);
    ledger = new DeliveryLog(layout, agenda, topology);
    macs = new DcfMac[layout.nodeCount()];
    stations = new Station[layout.nodeCount()];
    Arrays.setAll(stations, node -> new Station(this, node));
  }

  Mac newMac(Station station) {
    if (scenario.get(ScenarioKeys.RADIO_MODEL).equals("ideal")) {
      return new IdealMac(this, station);
    }
    macs[station.index] =
        new DcfMac(
            this, station, macs, RandomStreams.of(layout.seed(), "backoff " + station.index));
    return macs[station.index];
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
