package spbm.lab.sim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import spbm.lab.scenario.FurtherLinks;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Pair;
import spbm.lab.scenario.RandomStreams;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;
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
  final List<Channel> channels = new ArrayList<>();
  final Spectrum spectrum;
  final LinkGraph topology;
  final DeliveryLog ledger;
  final Station[] stations;
  final List<Observer> observers = new ArrayList<>();

  /** Like {@link #tally}, these count from the start of the traffic. */
  long secondRadioDataFrames;

  long wiredDataFrames;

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
    channels.add(channel);
    Scenario second = FurtherLinks.secondRadio(scenario);
    if (second != null) {
      addSecondRadios(second, FurtherLinks.withSecondRadio(layout));
    }
    scenario.get(ScenarioKeys.CABLES).forEach(pair -> addWire(pair, false));
    scenario.get(ScenarioKeys.TUNNELS).forEach(pair -> addWire(pair, true));
  }

  private void addSecondRadios(Scenario second, List<Integer> nodes) {
    Channel other = new Channel(layout, second, field);
    long seed = RandomStreams.of(layout.seed(), "second radio").nextLong();
    Spectrum frequency = new Spectrum(second, seed, agenda, other, tally);
    nodes.forEach(node -> stations[node].addRadio(frequency));
    channels.add(other);
    topology.addSecondRadio(other, nodes);
  }

  private void addWire(Pair ends, boolean tunnel) {
    stations[ends.first()].addCable(tunnel).connect(stations[ends.second()].addCable(tunnel));
    topology.addWire(ends.first(), ends.second());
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
