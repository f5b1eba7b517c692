package spbm.lab.sim.radio;

import java.util.Arrays;
import java.util.SplittableRandom;
import spbm.lab.sim.phy.Rate;

/**
 * A receiver that judges a frame by its signal over the noise and the sum of all other signals, at
 * the worst moment. It locks on to a frame whose preamble it can read, and stays with that frame.
 *
 * <p>Bit errors fall tenfold with each dB, which is about the slope of 802.11's convolutional code.
 * So a frame that is ten times as long needs one dB more for the same chance.
 */
final class SinrReceiver extends CarrierSense {
  /** A preamble is read like a frame of a few bytes at the slowest rate. */
  private static final int PREAMBLE_BYTES = 6;

  /** Evenly likely factors on the power that a frame needs: where its first error happens to be. */
  private static final double[] LUCK = new double[1 << 12];

  static {
    Arrays.setAll(
        LUCK,
        i -> StrictMath.pow(StrictMath.log(0.5) / StrictMath.log((i + 0.5) / LUCK.length), 0.1));
  }

  private final PathLoss pathLoss;
  private final SplittableRandom random;
  private final double senseWeakness;
  private final double preamblePower;

  /** The signals on the air here, in no order. */
  private double[] powers = new double[8];

  private long[] endsNanos = new long[8];
  private int signals;
  private double lockedPower;
  private double lockedNeed;

  SinrReceiver(Phy phy, PathLoss pathLoss, double senseMetres, SplittableRandom random) {
    super(phy);
    this.pathLoss = pathLoss;
    this.random = random;
    senseWeakness = senseMetres * senseMetres;
    preamblePower = neededPower(phy.profile.slowest(), PREAMBLE_BYTES);
  }

  /** The power at which half of such frames arrive. */
  static double neededPower(Rate rate, int bytes) {
    return PathLoss.ratio(
        rate.neededDb() + StrictMath.log10((double) bytes / Rate.REFERENCE_BYTES));
  }

  @Override
  boolean notice(int speaker, double weakness, double neededPower, long nowNanos, long endNanos) {
    double power = pathLoss.power(weakness);
    double all = 1 + addSignal(power, nowNanos, endNanos);
    boolean locked = nowNanos < lockedUntilNanos;
    if (locked
        && nowNanos - lockedFromNanos <= TOGETHER_NANOS
        && lockedPower < preamblePower * (all - lockedPower)) {
      // Its preamble is drowned, so the radio never knew of it.
      locked = false;
      lockedUntilNanos = nowNanos;
      reading = NOBODY;
    }
    if (locked && reading != NOBODY && lockedPower < lockedNeed * (all - lockedPower)) {
      reading = NOBODY;
      occupy(nowNanos, lockedUntilNanos + eifsNanos - difsNanos);
    }
    boolean detectable = power >= preamblePower;
    if (detectable || weakness <= senseWeakness) {
      survey(nowNanos, endNanos);
      occupy(nowNanos, endNanos);
    }
    if (!detectable) {
      return false;
    }
    double need = neededPower * LUCK[random.nextInt(LUCK.length)];
    if (!locked && nowNanos >= sendingUntilNanos && power >= preamblePower * (all - power)) {
      lockedFromNanos = nowNanos;
      lockedUntilNanos = endNanos;
      lockedPower = power;
      lockedNeed = need;
      reading = power >= need * (all - power) ? speaker : NOBODY;
      if (reading == NOBODY) {
        occupy(nowNanos, endNanos + eifsNanos - difsNanos);
      }
    }
    return power >= need;
  }

  /** Gives the sum of all that are on the air now. */
  private double addSignal(double power, long nowNanos, long endNanos) {
    double sum = power;
    int kept = 0;
    for (int i = 0; i < signals; i++) {
      if (endsNanos[i] > nowNanos) {
        sum += powers[i];
        powers[kept] = powers[i];
        endsNanos[kept++] = endsNanos[i];
      }
    }
    if (kept == powers.length) {
      powers = Arrays.copyOf(powers, 2 * kept);
      endsNanos = Arrays.copyOf(endsNanos, 2 * kept);
    }
    powers[kept] = power;
    endsNanos[kept] = endNanos;
    signals = kept + 1;
    return sum;
  }
}
