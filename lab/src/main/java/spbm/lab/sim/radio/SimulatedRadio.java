package spbm.lab.sim.radio;

import java.util.Arrays;
import java.util.List;
import spbm.lab.rivals.Rivals;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.sim.phy.Rate;
import spbm.lab.sim.time.EventQueue;
import spbm.routing.link.Radio;
import spbm.routing.node.LinkType;

/** The driver of one radio: it tells a node only what the scenario lets it. A subclass sends. */
public abstract class SimulatedRadio implements Radio {
  final Spectrum spectrum;
  final EventQueue agenda;
  final Phy phy;
  final int node;
  final long address;
  final RadioOwner owner;
  final RateControl rates;

  private final int mtu;
  private final int unbilledDataBytes;
  private final int unbilledControlBytes;
  private final boolean feedback;
  private final boolean falseAcks;
  private final boolean tellsRates;
  private final boolean tellsSignal;
  private final boolean tellsBusy;

  SimulatedRadio(Spectrum spectrum, int node, long address, RadioOwner owner) {
    this.spectrum = spectrum;
    this.node = node;
    this.address = address;
    this.owner = owner;
    agenda = spectrum.agenda;
    phy = spectrum.phy;
    rates = new RateControl(phy, spectrum.pathLoss);
    Scenario scenario = spectrum.scenario;
    mtu = scenario.get(ScenarioKeys.MTU);
    unbilledDataBytes = Rivals.unbilledBytes(scenario.protocol(), true);
    unbilledControlBytes = Rivals.unbilledBytes(scenario.protocol(), false);
    feedback = scenario.get(ScenarioKeys.FEEDBACK);
    falseAcks = scenario.get(ScenarioKeys.FALSE_ACKS);
    List<String> tells = scenario.get(ScenarioKeys.TELLS);
    tellsRates = tells.contains("rates");
    tellsSignal = tells.contains("signal");
    tellsBusy = tells.contains("busy");
  }

  /** The node has failed: whatever waits, is under way or was learnt is lost. */
  public void reset() {
    rates.clear();
  }

  @Override
  public final void transmit(long to, byte[] frame, int offset, int length, boolean data) {
    int macBytes =
        phy.macBytes(Math.max(0, length - (data ? unbilledDataBytes : unbilledControlBytes)));
    send(new QueuedFrame(to, Arrays.copyOfRange(frame, offset, offset + length), data, macBytes));
  }

  @Override
  public final int mtu() {
    return mtu;
  }

  @Override
  public final LinkType type() {
    return phy.profile.type;
  }

  @Override
  public final boolean reportsFailures() {
    return feedback;
  }

  @Override
  public final int broadcastKbit() {
    return tellsRates ? phy.broadcastRate.kbit() : 0;
  }

  @Override
  public final int unicastKbit(long station) {
    return tellsRates ? rates.kbit(station, agenda.nowNanos()) : 0;
  }

  @Override
  public final int signalDbm(long station) {
    return tellsSignal ? rates.signalDbm(station, agenda.nowNanos()) : 0;
  }

  @Override
  public final double busyShare() {
    return tellsBusy ? surveyedShare() : Double.NaN;
  }

  abstract void send(QueuedFrame frame);

  abstract double surveyedShare();

  /** Counts a router's frame as it starts, and gives its airtime. */
  final long countFrame(QueuedFrame frame, Rate rate, boolean retry) {
    spectrum.tally.addFrame(frame, retry);
    owner.onAir(frame);
    return countBytes(frame, rate, frame.macBytes());
  }

  final long countBytes(QueuedFrame served, Rate rate, int macBytes) {
    long nanos = rate.frameNanos(macBytes);
    spectrum.tally.addBytes(served, macBytes + phy.preambleBytes, nanos);
    return nanos;
  }

  final void giveUp(QueuedFrame frame) {
    spectrum.tally.retryDrops++;
    if (feedback && !falseAcks) {
      owner.onUnicastFailed(frame);
    }
  }
}
