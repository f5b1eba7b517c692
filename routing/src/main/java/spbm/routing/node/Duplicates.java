package spbm.routing.node;

import java.util.Arrays;
import spbm.routing.wire.DataPacket;

/** Remembers which sequence numbers of each origin and boot epoch have been seen. */
public final class Duplicates {
  public static final int MAX_ORIGINS = 8192;

  /** Packets may overtake each other by this many numbers. Older ones count as seen. */
  public static final int WINDOW = 4096;

  private static final long LIFETIME_NANOS = 60 * Timers.SECOND;

  private final SoftTable<Window> origins;
  private final Timers timers;
  private final int windowBits;
  private long sweptNanos;

  private static final class Window extends SoftTable.Entry {
    final long[] seen;
    int highest;

    Window(int bits, int first) {
      seen = new long[bits / 64];
      highest = first;
    }
  }

  /** The window is a power of two, at least 64. */
  public Duplicates(Timers timers, Counters counters, int windowBits) {
    this.timers = timers;
    this.windowBits = windowBits;
    origins = new SoftTable<>(MAX_ORIGINS, counters);
  }

  /** True for the first call with a packet. With the table full it is false, so nothing loops. */
  public boolean firstTime(DataPacket packet) {
    return firstTime(packet.origin(), packet.epoch(), packet.sequence());
  }

  public boolean firstTime(long origin, int epoch, int sequence) {
    long now = timers.nowNanos();
    if (now - sweptNanos > LIFETIME_NANOS / 4) {
      sweptNanos = now;
      origins.expire(now - LIFETIME_NANOS);
    }
    long key = key(origin, epoch);
    Window window = origins.get(key);
    if (window == null) {
      window = new Window(windowBits, sequence);
      if (!origins.add(key, window, now)) {
        return false;
      }
    } else if (has(window, sequence)) {
      return false;
    } else {
      window.refresh(now);
      slide(window, sequence);
    }
    window.seen[word(sequence)] |= 1L << sequence;
    return true;
  }

  /** Asks without remembering. */
  public boolean hasSeen(long origin, int epoch, int sequence) {
    Window window = origins.get(key(origin, epoch));
    return window != null && has(window, sequence);
  }

  public int size() {
    return origins.size();
  }

  /** Differences, not comparisons, so that numbers may wrap. */
  private boolean has(Window window, int sequence) {
    int ahead = sequence - window.highest;
    return ahead <= 0
        && (ahead <= -windowBits || (window.seen[word(sequence)] & 1L << sequence) != 0);
  }

  private void slide(Window window, int sequence) {
    if (sequence - window.highest >= windowBits) {
      Arrays.fill(window.seen, 0);
      window.highest = sequence;
    }
    while (sequence - window.highest > 0) {
      window.highest++;
      window.seen[word(window.highest)] &= ~(1L << window.highest);
    }
  }

  private int word(int sequence) {
    return (sequence & windowBits - 1) >>> 6;
  }

  private static long key(long origin, int epoch) {
    return origin * 0x9e3779b97f4a7c15L + epoch;
  }
}
