package spbm.routing.protocols.classic;

import spbm.routing.settings.Settings;

/** How often the squares of each level are reported, and how long a report holds. */
final class LevelSchedule {
  /** With this, the earliest of some dozen timers falls near the middle of the spread. */
  private static final double STEEPNESS = 5;

  /** Keeps the top levels of a very deep tree within a long. */
  private static final double LONGEST_INTERVAL_NANOS = 1e15;

  private final long[] intervalNanos;
  private final double spread;
  private final double lifetime;

  LevelSchedule(Settings settings, int levels) {
    spread = settings.get(ClassicSettings.UPDATE_SPREAD);
    lifetime = settings.get(ClassicSettings.ENTRY_LIFETIME);
    intervalNanos = new long[levels];
    double nanos = settings.nanos(ClassicSettings.UPDATE_INTERVAL);
    for (int level = 0; level < levels; level++) {
      intervalNanos[level] = (long) Math.min(nanos, LONGEST_INTERVAL_NANOS);
      nanos /= settings.get(ClassicSettings.LEVEL_FACTOR);
    }
  }

  long intervalNanos(int level) {
    return intervalNanos[level];
  }

  long lifetimeNanos(int level) {
    return (long) (lifetime * intervalNanos[level]);
  }

  /** Turns a uniform draw into a timeout. Short ones are rare, so one node is clearly first. */
  long timeoutNanos(int level, double uniform) {
    double late = StrictMath.log1p(uniform * StrictMath.expm1(STEEPNESS)) / STEEPNESS;
    return (long) (intervalNanos[level] * (1 + spread * (late - 0.5)));
  }
}
