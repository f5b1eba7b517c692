package spbm.lab.sim.radio;

import java.util.ArrayList;
import java.util.List;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.field.Channel;
import spbm.lab.sim.field.Field;
import spbm.lab.sim.time.EventQueue;

/** Radios with no routers. Signals fall with the cube of the distance, and do not fade. */
final class RadioBench {
  final EventQueue agenda = new EventQueue();
  final AirtimeTotals tally = new AirtimeTotals();
  final Spectrum spectrum;
  final Field field;
  private final Scenario scenario;
  private final Channel channel;

  /** Two nodes, that far apart. */
  RadioBench(String profile, double metres, String... keys) {
    scenario =
        Scenario.of("radio.propagation=shadowing", "radio.shadowing_sigma=0")
            .with("radio.profile=" + profile, "nodes.positions=[[0,0],[" + metres + ",0]]")
            .with(keys);
    Layout layout = scenario.layout(1);
    field = new Field(layout, agenda);
    channel = new Channel(layout, field);
    spectrum = newSpectrum();
  }

  Spectrum newSpectrum() {
    return new Spectrum(scenario, 1, agenda, channel, tally);
  }

  void pass(double seconds) {
    agenda.runUntil(agenda.nowNanos() + EventQueue.nanos(seconds));
  }

  Host host(int node) {
    return new Host(spectrum, node);
  }

  /** Counts what its radio reports. */
  final class Host implements RadioOwner {
    final SimulatedRadio radio;
    final long address;

    /** When each of its frames and retries started, in the airtime that all had used by then. */
    final List<Long> airtimeAtTries = new ArrayList<>();

    int received;
    int failures;

    Host(Spectrum on, int node) {
      address = Layout.id(node);
      radio = on.attach(node, address, this);
    }

    /** One at a time, each with room for all its retries. */
    void send(long to, int bytes, int count) {
      for (int i = 0; i < count; i++) {
        radio.transmit(to, new byte[bytes], 0, bytes, true);
        pass(0.5);
      }
    }

    @Override
    public void onFrame(long from, boolean broadcast, byte[] bytes) {
      received++;
    }

    @Override
    public void onUnicastFailed(QueuedFrame frame) {
      failures++;
    }

    @Override
    public void onRadioReady() {}

    @Override
    public void onAir(QueuedFrame frame) {
      airtimeAtTries.add(tally.airtimeNanos);
    }
  }
}
