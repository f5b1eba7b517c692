package spbm.lab.sim.radio;

import spbm.lab.scenario.Scenario;
import spbm.lab.sim.field.Channel;
import spbm.lab.sim.phy.Rate;

/** Turns a {@link Channel}'s weakness into power, as a multiple of the receiver's noise. */
final class PathLoss {
  /** A signal this far under the noise raises it by less than 1 dB, and is left out. */
  private static final double FAINTEST_DB = -6;

  /** Two antennas at one spot are still a metre apart. */
  private static final double LEAST_WEAKNESS = 1;

  /** How far a signal matters as interference. */
  final double interferenceMetres;

  private final double exponent;
  private final double crossoverSquare;
  private final double scale;

  /** At the scenario's range, a signal is just strong enough for the given rate. */
  PathLoss(Scenario scenario, Channel channel, Rate broadcastRate) {
    exponent = channel.exponent();
    crossoverSquare = channel.crossoverSquare();
    double range = scenario.range();
    scale = ratio(broadcastRate.neededDb()) * loss(range * range);
    interferenceMetres = range * ratio((broadcastRate.neededDb() - FAINTEST_DB) / exponent);
  }

  static double ratio(double decibels) {
    return StrictMath.pow(10, decibels / 10);
  }

  double power(double weakness) {
    return scale / loss(Math.max(LEAST_WEAKNESS, weakness));
  }

  double decibels(double weakness) {
    return 10 * StrictMath.log10(power(weakness));
  }

  private double loss(double weakness) {
    if (exponent == 3) {
      return weakness * Math.sqrt(weakness);
    } else if (exponent == 4) {
      return weakness * Math.max(weakness, crossoverSquare);
    }
    return StrictMath.pow(weakness, exponent / 2);
  }
}
