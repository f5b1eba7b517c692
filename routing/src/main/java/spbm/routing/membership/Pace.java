package spbm.routing.membership;

import spbm.routing.node.Node;
import spbm.routing.settings.Setting;

/** Every membership time, as a multiple of the update interval. */
public record Pace(long intervalNanos) {
  public static final Setting<Double> INTERVAL =
      Setting.number(
          "spbm.update_interval",
          3,
          0.05,
          60,
          "seconds between a node's periodic updates; the same on every node");

  static final int MISSES_TO_FORGET = 4;

  /** The wait between two updates is drawn within this share of the interval, either way. */
  private static final double SPREAD = 0.1;

  long drawIntervalNanos(Node node) {
    return times(1 - SPREAD) + node.jitter(times(2 * SPREAD));
  }

  int updatesMissedIn(long silenceNanos) {
    return (int) Math.min(MISSES_TO_FORGET, silenceNanos / times(1 + 1.5 * SPREAD));
  }

  public long neighbourLifetimeNanos() {
    return MISSES_TO_FORGET * times(1 + 1.5 * SPREAD);
  }

  long greetingNanos() {
    return times(2.5);
  }

  long confirmationNanos() {
    return times(10);
  }

  /** When a claim is doubted. A new version waits at each hop, so patience grows with distance. */
  long patienceNanos(int distance) {
    return times(3 + 0.7 * distance);
  }

  /** How long a doubted member has to answer. */
  long doubtNanos() {
    return times(2);
  }

  /** Setbacks for one member within this time count as one series. */
  long seriesNanos() {
    return times(2);
  }

  /** How long a dead claim's version is remembered, so that its echo does not revive it. */
  long tombstoneNanos() {
    return times(10);
  }

  /** How long a claim that left its scope is still passed on: for at least one update. */
  long farewellNanos() {
    return times(1 + 2 * SPREAD);
  }

  /**
   * How long packets still follow a claim's former scope, while the news spreads. Each goes twice
   * meanwhile.
   */
  long overlapNanos() {
    return times(0.2);
  }

  /** How long a member keeps a wider scope than it needs. */
  long holdNanos() {
    return times(0.7);
  }

  private long times(double factor) {
    return (long) (intervalNanos * factor);
  }
}
