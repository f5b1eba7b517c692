package spbm.routing.sealing;

import java.util.Arrays;

/** The newest stamps that were accepted from one sender. Anything older counts as seen. */
public final class ReplayWindow {
  /** How many later frames may overtake one. */
  public static final int DEPTH = 16;

  private final long[] stamps = new long[DEPTH];
  private long floor = -1;

  ReplayWindow() {
    Arrays.fill(stamps, -1);
  }

  boolean hasSeen(long stamp) {
    for (long each : stamps) {
      if (each == stamp) {
        return true;
      }
    }
    return stamp <= floor;
  }

  void add(long stamp) {
    int oldest = 0;
    for (int i = 1; i < DEPTH; i++) {
      if (stamps[i] < stamps[oldest]) {
        oldest = i;
      }
    }
    floor = Math.min(stamp, stamps[oldest]);
    stamps[oldest] = Math.max(stamp, stamps[oldest]);
  }
}
