package spbm.lab.sim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import spbm.lab.scenario.Draws;
import spbm.lab.scenario.Keys;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;

/** The parts of one run, through which they reach each other. */
final class World {
  final Scenario scenario;
  final Layout layout;
  final Agenda agenda = new Agenda();
  final Phy phy;
  final Field field;
  final Channel channel;
  final Topology topology;
  final Ledger ledger;
  final Station[] stations;
  final List<Observer> observers = new ArrayList<>();

  /** Replaced when traffic starts, since that is when counting does. */
  Tally tally = new Tally();

  private final DcfMac[] macs;

  World(Layout layout) {
    this.layout = layout;
    scenario = layout.scenario();
    phy = new Phy(scenario);
    field = new Field(layout, agenda);
    channel = new Channel(layout, field);
    topology = new Topology(agenda, field, channel);
    ledger = new Ledger(layout, agenda, topology);
    macs = new DcfMac[layout.nodeCount()];
    stations = new Station[layout.nodeCount()];
    Arrays.setAll(stations, node -> new Station(this, node));
  }

  Mac newMac(Station station) {
    if (scenario.get(Keys.RADIO_MODEL).equals("ideal")) {
      return new IdealMac(this, station);
    }
    macs[station.index] =
        new DcfMac(this, station, macs, Draws.of(layout.seed(), "backoff " + station.index));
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
