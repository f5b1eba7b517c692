package spbm.routing.node;

/**
 * A bounded table of state learned from the air. When it is full, an entry that was heard only once
 * makes room, or else one that has fallen silent; if there is none, the newcomer is refused and
 * counted. So made-up senders can neither push out established ones nor keep the table for long.
 */
public final class SoftTable<V extends SoftTable.Entry> extends LongMap<V> {
  /** An entry has fallen silent after this long, and three times its longest pause so far. */
  public static final long SILENCE_NANOS = 3 * Timers.SECOND;

  /** A newcomer costs at most this much searching, however large the table. */
  private static final int MAX_SEARCH_STEPS = 128;

  private final int limit;
  private final long leastLifeNanos;
  private final Counters counters;
  private int hand;

  /** What the table needs to know of a value. */
  public static class Entry {
    long heardNanos;
    long longestPauseNanos;
    boolean heardAgain;

    public final long heardNanos() {
      return heardNanos;
    }

    /** The entry had to make room for a newcomer. */
    protected void onEvicted() {}

    /** Notes that the entry was confirmed. */
    public final void refresh(long nowNanos) {
      longestPauseNanos = Math.max(longestPauseNanos, nowNanos - heardNanos);
      heardNanos = nowNanos;
      heardAgain = true;
    }
  }

  public SoftTable(int limit, Counters counters) {
    this(limit, 0, counters);
  }

  /** A table that keeps each entry for a least time, even under pressure. */
  public SoftTable(int limit, long leastLifeNanos, Counters counters) {
    this.limit = limit;
    this.leastLifeNanos = leastLifeNanos;
    this.counters = counters;
  }

  /** Adds or replaces an entry, and says whether there was room. */
  public boolean add(long key, V value, long nowNanos) {
    if (size() >= limit && get(key) == null && !evictOne(nowNanos)) {
      counters.increment(Counter.DROP_TABLE_FULL);
      return false;
    }
    value.heardNanos = nowNanos;
    value.longestPauseNanos = 0;
    put(key, value);
    return true;
  }

  /** Removes what was last heard before that time, and says whether there was any. */
  public boolean expire(long heardBeforeNanos) {
    int before = size();
    for (int i = before - 1; i >= 0; i--) {
      if (valueAt(i).heardNanos < heardBeforeNanos) {
        remove(keyAt(i));
      }
    }
    return size() < before;
  }

  /** The hand goes round, so a newcomer has a whole turn in which to be heard again. */
  private boolean evictOne(long nowNanos) {
    int victim = -1;
    for (int step = Math.min(MAX_SEARCH_STEPS, size()); step > 0; step--) {
      hand = (hand + 1) % size();
      Entry entry = valueAt(hand);
      long silentNanos = nowNanos - entry.heardNanos;
      if (!entry.heardAgain && silentNanos >= leastLifeNanos) {
        victim = hand;
        break;
      } else if (silentNanos > Math.max(SILENCE_NANOS, 3 * entry.longestPauseNanos)) {
        victim = hand;
      }
    }
    if (victim >= 0) {
      valueAt(victim).onEvicted();
      remove(keyAt(victim));
    }
    return victim >= 0;
  }
}
