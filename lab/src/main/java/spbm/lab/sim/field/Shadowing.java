package spbm.lab.sim.field;

import java.util.SplittableRandom;
import spbm.lab.scenario.RandomStreams;
import spbm.lab.scenario.ScenarioKeys;

/**
 * Log-normal shadowing, as a factor on the squared distance. Half of its variance belongs to a pair
 * of nodes, a quarter to each direction between them, and a quarter is drawn anew for each frame.
 * So range is no disc, some links work one way, and those near the threshold lose frames.
 */
public final class Shadowing {
  private static final int TABLE_BITS = 12;

  /** Gains beyond this many standard deviations are not looked for. */
  private static final double REACH_SIGMAS = 3;

  private final double[] pairFactors;
  private final double[] quarterFactors;
  private final double reachFactor;
  private final long salt;
  private final SplittableRandom random;

  public Shadowing(double exponent, double sigma, SplittableRandom random) {
    this.random = random;
    salt = random.nextLong();
    double logSigma = sigma * StrictMath.log(10) / (5 * exponent);
    pairFactors = table(logSigma * Math.sqrt(0.5));
    quarterFactors = table(logSigma * 0.5);
    reachFactor = StrictMath.exp(REACH_SIGMAS * logSigma / 2);
  }

  /** By how much the best of links outreach the nominal range. */
  double reachFactor() {
    return reachFactor;
  }

  public double steady(int listener, int speaker) {
    long pair =
        (long) Math.min(listener, speaker) * ScenarioKeys.MAX_NODES + Math.max(listener, speaker);
    long bits = RandomStreams.mix(salt + pair);
    long direction = bits >>> (listener < speaker ? TABLE_BITS : 2 * TABLE_BITS);
    return pairFactors[index(bits)] * quarterFactors[index(direction)];
  }

  public double fading() {
    return quarterFactors[index(random.nextLong())];
  }

  private static int index(long bits) {
    return (int) bits & (1 << TABLE_BITS) - 1;
  }

  /** Each value comes with its inverse, so that the median is exactly one. */
  private double[] table(double logSigma) {
    double[] factors = new double[1 << TABLE_BITS];
    for (int i = 0; i < factors.length; i += 2) {
      factors[i] = StrictMath.exp(logSigma * RandomStreams.normal(random));
      factors[i + 1] = 1 / factors[i];
    }
    return factors;
  }
}
