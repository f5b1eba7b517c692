package spbm.routing.node;

import java.util.Arrays;

/**
 * The latest sequence numbers of one origin. Older ones count as seen.
 *
 * <p>A forged or damaged number can move the window past the origin, or mark numbers that it has
 * yet to use. The sign is that the window stands still while the numbers that arrive keep rising,
 * and the window then starts again from there. Late copies in a congested mesh look the same, and a
 * second delivery is the worse fault, so it also takes a number that was off by a whole window.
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
  private long advancedNanos;
  private boolean overshot;
  private boolean jumped;
  private int risenTo;
  private long risenNanos;
  private long risingSinceNanos = Timers.NEVER;

  SequenceWindow(int bits, int first) {
    this.bits = bits;
    highest = first;
  }

  boolean isNew(int sequence, long nowNanos) {
    return !has(sequence) || isOvertaken(sequence, nowNanos);
  }

  boolean firstTime(int sequence, long nowNanos) {
    boolean overtaken = isOvertaken(sequence, nowNanos);
    if (!overtaken && has(sequence)) {
      overshot |= highest - sequence >= bits;
      followRise(sequence, nowNanos);
      return false;
    }
    if (seen == ONLY_HIGHEST) {
      seen = new long[bits / 64];
      mark(highest);
    }
    if (overtaken) {
      Arrays.fill(seen, -1);
      highest = sequence;
      overshot |= jumped;
      jumped = false;
    }
    slideTo(sequence);
    mark(sequence);
    if (sequence == highest) {
      advancedNanos = nowNanos;
      risingSinceNanos = Timers.NEVER;
    } else {
      followRise(sequence, nowNanos);
    }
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
    int behind = highest - sequence;
    if (behind <= 0 || nowNanos - advancedNanos <= STALL_NANOS) {
      return false;
    }
    // Each relay that waited for a rise would add a second to the recovery of those behind it.
    return (jumped && behind >= bits)
        || (overshot && nowNanos - RISE_NANOS > risingSinceNanos && sequence - risenTo > 0);
  }

  private void followRise(int sequence, long nowNanos) {
    // A small step back is a late copy of the rising packets themselves, unless those have ceased.
    int back = risenTo - sequence;
    boolean anew =
        risingSinceNanos == Timers.NEVER
            || back > DISORDER
            || (back > 0 && nowNanos - risenNanos > RISE_NANOS);
    if (anew) {
      risingSinceNanos = nowNanos;
    }
    if (anew || back < 0) {
      risenTo = sequence;
      risenNanos = nowNanos;
    }
  }

  private void slideTo(int sequence) {
    if (sequence - highest >= bits) {
      Arrays.fill(seen, 0);
      jumped = true;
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
