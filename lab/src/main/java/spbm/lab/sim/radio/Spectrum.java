package spbm.lab.sim.radio;

import java.util.SplittableRandom;
import spbm.lab.scenario.RandomStreams;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.sim.field.Channel;
import spbm.lab.sim.phy.RadioProfile;
import spbm.lab.sim.time.EventQueue;

/**
 * One frequency and the radios that are tuned to it, at most one a node. Radios on different ones
 * neither hear nor disturb each other.
 */
public final class Spectrum {
  final Scenario scenario;
  final EventQueue agenda;
  final Channel channel;
  final AirtimeTotals tally;
  final Phy phy;
  final PathLoss pathLoss;

  /** How far a frame has any effect. */
  final double noticeMetres;

  /** By node; null where a node has no radio here. */
  final SimulatedRadio[] radios;

  private final long seed;
  private final double senseMetres;

  /**
   * @param scenario gives the {@code radio} keys
   * @param seed draws backoffs and bit errors, and should differ between the frequencies of a run
   */
  public Spectrum(
      Scenario scenario, long seed, EventQueue agenda, Channel channel, AirtimeTotals tally) {
    this.scenario = scenario;
    this.seed = seed;
    this.agenda = agenda;
    this.channel = channel;
    this.tally = tally;
    phy = new Phy(scenario);
    pathLoss = new PathLoss(scenario, channel, phy.broadcastRate);
    senseMetres = scenario.range() * scenario.get(ScenarioKeys.SENSE_FACTOR);
    noticeMetres =
        hasBitErrors() ? Math.max(senseMetres, pathLoss.interferenceMetres) : senseMetres;
    radios = new SimulatedRadio[scenario.nodeCount()];
  }

  /** Gives a node a radio with that MAC address. */
  public SimulatedRadio attach(int node, long address, RadioOwner owner) {
    radios[node] =
        scenario.get(ScenarioKeys.RADIO_MODEL).equals("ideal")
            ? new IdealMac(this, node, address, owner)
            : new DcfMac(this, node, address, owner);
    return radios[node];
  }

  /** The air that a broadcast of that many bytes of a router's takes, with its mean wait. */
  public long broadcastNanos(int bytes) {
    return meanWaitNanos() + phy.broadcastRate.frameNanos(phy.macBytes(bytes));
  }

  /** The same for one try of a unicast and its acknowledgement, at the rate that suits a link. */
  public long unicastNanos(int bytes, double weakness) {
    int step = phy.fastestAt(pathLoss.decibels(weakness) - RateControl.FIRST_MARGIN_DB);
    return meanWaitNanos()
        + phy.unicastRates.get(step).frameNanos(phy.macBytes(bytes))
        + phy.sifsNanos
        + phy.replyRates.get(step).frameNanos(Phy.ACK_BYTES);
  }

  boolean hasBitErrors() {
    return phy.profile != RadioProfile.DOT11B;
  }

  CarrierSense newReceiver(int node) {
    return hasBitErrors()
        ? new SinrReceiver(phy, pathLoss, senseMetres, random("bit errors", node))
        : new ThresholdReceiver(channel, phy);
  }

  SplittableRandom random(String purpose, int node) {
    return RandomStreams.of(seed, purpose + " " + node);
  }

  private long meanWaitNanos() {
    return phy.difsNanos + phy.slotNanos * phy.profile.minWindow / 2;
  }
}
