package spbm.daemon;

import java.util.Arrays;

/** How late the most recent timers fired. */
final class TimerDelays {
  static final int KEPT = 1000;

  private final long[] micros = new long[KEPT];
  private long count;

  void add(long lateMicros) {
    micros[(int) (count++ % KEPT)] = lateMicros;
  }

  /** Of all timers so far. */
  long count() {
    return count;
  }

  /** The least value that this percentage of the kept ones does not exceed; 0 with none. */
  long percentile(int percent) {
    long[] sorted = Arrays.copyOf(micros, (int) Math.min(count, KEPT));
    Arrays.sort(sorted);
    return count == 0 ? 0 : sorted[(sorted.length * percent + 99) / 100 - 1];
  }
}
