package spbm.routing.node;

import java.util.Arrays;

/**
 * The latest sequence numbers of one origin. Older ones count as seen.
 *
 * <p>A forged or damaged number can move the window past the origin, or mark numbers that it has
 * yet to use. The window notices when, after such disorder, nothing new comes while refused numbers
 * keep rising, and starts again from there. Late copies come in a burst, or among new packets.
 */
final class SequenceWindow extends SoftTable.Entry {
  private static final long[] ONLY_HIGHEST = new long[0];
  private static final int DISORDER = 32;
  private static final long STALL_NANOS = 2 * Timers.SECOND;
  private static final long RISE_NANOS = Timers.SECOND;

  private final int bits;

  /** Made for the second number, so that made-up origins stay small. */
  private long[] seen = ONLY_HIGHEST;

  private int highest;
  private boolean disordered;
  private int lastRefused;
  private long risingSinceNanos = Timers.NEVER;

  SequenceWindow(int bits, int first) {
    this.bits = bits;
    highest = first;
  }

  boolean isNew(int sequence, long nowNanos) {
    return !has(sequence) || isOvertaken(sequence, nowNanos);
  }

  boolean firstTime(int sequence, long nowNanos) {
    if (!isNew(sequence, nowNanos)) {
      refuse(sequence, nowNanos);
      return false;
    }
    if (seen == ONLY_HIGHEST) {
      seen = new long[bits / 64];
      mark(highest);
    }
    if (has(sequence)) {
      Arrays.fill(seen, -1);
      highest = sequence;
      disordered = false;
    }
    disordered |= highest - sequence > DISORDER;
    slideTo(sequence);
    mark(sequence);
    risingSinceNanos = Timers.NEVER;
    refresh(nowNanos);
    return true;
  }

  private boolean has(int sequence) {
    int behind = highest - sequence;
    return behind == 0
        || behind >= bits
        || (behind > 0 && seen != ONLY_HIGHEST && (seen[word(sequence)] & 1L << sequence) != 0);
  }

  private boolean isOvertaken(int sequence, long nowNanos) {
    return disordered
        && nowNanos - heardNanos > STALL_NANOS
        && nowNanos - RISE_NANOS > risingSinceNanos
        && sequence != highest
        && sequence - lastRefused > 0;
  }

  private void refuse(int sequence, long nowNanos) {
    disordered |= highest - sequence >= bits;
    // A small step back is a late copy of the run's own packets.
    if (risingSinceNanos == Timers.NEVER || lastRefused - sequence > DISORDER) {
      risingSinceNanos = nowNanos;
      lastRefused = sequence;
    } else if (sequence - lastRefused > 0) {
      lastRefused = sequence;
    }
  }

  private void slideTo(int sequence) {
    if (sequence - highest >= bits) {
      Arrays.fill(seen, 0);
      highest = sequence;
    }
    while (sequence - highest > 0) {
      highest++;
      seen[word(highest)] &= ~(1L << highest);
    }
  }

  private void mark(int sequence) {
    seen[word(sequence)] |= 1L << sequence;
  }

  private int word(int sequence) {
    return (sequence & bits - 1) >>> 6;
  }
}
