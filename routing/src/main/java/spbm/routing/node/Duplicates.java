package spbm.routing.node;

import spbm.routing.wire.DataPacket;

/** Remembers which sequence numbers of each origin and boot epoch have been seen. */
public final class Duplicates {
  public static final int MAX_ORIGINS = 8192;

  /** Packets may overtake each other by this many numbers. Older ones count as seen. */
  public static final int WINDOW = 4096;

  private static final long LIFETIME_NANOS = 60 * Timers.SECOND;

  /** Forgetting a packet whose copies are still on their way would flood it again. */
  private static final long LEAST_LIFE_NANOS = 2 * Timers.SECOND;

  /**
   * Numbers that differ above these bits get a window each. Within a window numbers then only rise;
   * otherwise three forged ones, each ahead of the last round the circle, would be new for ever.
   */
  private static final int RUN_BITS = 24;

  private final SoftTable<SequenceWindow> origins;
  private final Timers timers;
  private final int windowBits;
  private long sweptNanos;

  /** The window is a power of two, at least 64. */
  public Duplicates(Timers timers, Counters counters, int windowBits) {
    this.timers = timers;
    this.windowBits = windowBits;
    origins = new SoftTable<>(MAX_ORIGINS, LEAST_LIFE_NANOS, counters);
  }

  /** True for the first call with a packet. With the table full it is false, so nothing loops. */
  public boolean firstTime(DataPacket packet) {
    return firstTime(packet.origin(), packet.epoch(), packet.sequence());
  }

  public boolean firstTime(long origin, int epoch, int sequence) {
    long now = timers.nowNanos();
    sweep(now);
    long key = key(origin, epoch, sequence);
    SequenceWindow window = origins.get(key);
    return window == null
        ? origins.add(key, new SequenceWindow(windowBits, sequence), now)
        : window.firstTime(sequence, now);
  }

  /** Asks without remembering. */
  public boolean hasSeen(long origin, int epoch, int sequence) {
    SequenceWindow window = origins.get(key(origin, epoch, sequence));
    return window != null && !window.isNew(sequence, timers.nowNanos());
  }

  public int size() {
    sweep(timers.nowNanos());
    return origins.size();
  }

  private void sweep(long now) {
    if (now - sweptNanos > LIFETIME_NANOS / 4) {
      sweptNanos = now;
      origins.expire(now - LIFETIME_NANOS);
    }
  }

  private static long key(long origin, int epoch, int sequence) {
    return (origin << 8 | sequence >>> RUN_BITS) * 0x9e3779b97f4a7c15L + epoch;
  }
}
