package spbm.lab.sim;

import java.util.SplittableRandom;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.scenario.TrafficFlow;

/** When one sender sends: at a steady rate, but for silences of exponential length. */
final class Schedule {
  private final double start;
  private final double stop;
  private final double rate;
  private final double offset;
  private final double meanSpurt;
  private final double meanSilence;
  private final SplittableRandom random;
  private long round = -1;
  private double spurtStart;
  private double spurtEnd = Double.POSITIVE_INFINITY;
  private boolean opensSpurt;

  /** The offset is a share of the interval between packets. */
  Schedule(TrafficFlow flow, double rate, double offset, SplittableRandom random) {
    this.rate = rate;
    this.offset = offset;
    this.random = random;
    start = flow.start();
    stop = flow.stop();
    meanSpurt = flow.get(ScenarioKeys.SPURT);
    meanSilence = flow.get(ScenarioKeys.SILENCE);
    if (flow.pauses()) {
      // Several talkers must not all start at once.
      boolean talking = random.nextDouble() * (meanSpurt + meanSilence) < meanSpurt;
      spurtStart = start + (talking ? 0 : draw(meanSilence));
      spurtEnd = spurtStart + draw(meanSpurt);
    }
  }

  /** Moves on to the next packet. False if there is none. */
  boolean advance() {
    opensSpurt = false;
    for (round++; seconds() < stop; round++) {
      while (seconds() >= spurtEnd) {
        spurtStart = spurtEnd + draw(meanSilence);
        spurtEnd = spurtStart + draw(meanSpurt);
      }
      if (seconds() >= spurtStart) {
        return true;
      }
      opensSpurt = true;
    }
    return false;
  }

  double seconds() {
    return start + (round + offset) / rate;
  }

  /** How many intervals have passed. */
  long round() {
    return round;
  }

  /** Whether the packet is the first after a silence. */
  boolean opensSpurt() {
    return opensSpurt;
  }

  private double draw(double mean) {
    return -mean * StrictMath.log(1 - random.nextDouble());
  }
}
