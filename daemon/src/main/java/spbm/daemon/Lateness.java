package spbm.daemon;

/** A histogram of how late timers fire, exact to an eighth of the value. */
final class Lateness {
  private static final int FRACTION_BITS = 3;
  private static final int STEPS = 1 << FRACTION_BITS;

  private final long[] counts = new long[Long.SIZE * STEPS];
  private long total;

  void add(long micros) {
    int shift = Math.max(0, Long.SIZE - 1 - FRACTION_BITS - Long.numberOfLeadingZeros(micros));
    counts[shift * STEPS + (int) (micros >> shift)]++;
    total++;
  }

  long count() {
    return total;
  }

  /** An upper bound for this percentage of the values; 0 if there are none. */
  long percentile(int percent) {
    int bucket = 0;
    for (long seen = counts[0]; seen * 100 < total * percent; seen += counts[bucket]) {
      bucket++;
    }
    int shift = Math.max(0, bucket / STEPS - 1);
    return (bucket - shift * STEPS + 1L << shift) - 1;
  }
}
