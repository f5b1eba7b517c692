package spbm.routing.node;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A bounded table of state learned from the air. When it is full, an entry that was heard only once
 * makes room, or else one that has fallen silent; if there is none, the newcomer is refused and
 * counted. So made-up senders can neither push out established ones nor keep the table for long.
 */
public final class SoftTable<V extends SoftTable.Entry> {
  /** An entry has fallen silent after this long, and three times its longest pause so far. */
  public static final long SILENCE_NANOS = 3 * Timers.SECOND;

  /** A newcomer costs at most this much searching, however large the table. */
  private static final int MAX_SEARCH_STEPS = 128;

  private final LongMap<V> entries = new LongMap<>();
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

  public @Nullable V get(long key) {
    return entries.get(key);
  }

  /** Adds or replaces an entry, and says whether there was room. */
  public boolean add(long key, V value, long nowNanos) {
    if (entries.size() >= limit && entries.get(key) == null && !evictOne(nowNanos)) {
      counters.increment(Counter.DROP_TABLE_FULL);
      return false;
    }
    value.heardNanos = nowNanos;
    value.longestPauseNanos = 0;
    entries.put(key, value);
    return true;
  }

  public @Nullable V remove(long key) {
    return entries.remove(key);
  }

  public boolean removeIf(Predicate<V> condition) {
    return entries.removeIf(condition);
  }

  /** Removes what was last heard before that time, and says whether there was any. */
  public boolean expire(long heardBeforeNanos) {
    int before = size();
    for (int i = before - 1; i >= 0; i--) {
      if (entries.valueAt(i).heardNanos < heardBeforeNanos) {
        entries.remove(entries.keyAt(i));
      }
    }
    return size() < before;
  }

  public int size() {
    return entries.size();
  }

  public long keyAt(int index) {
    return entries.keyAt(index);
  }

  public V valueAt(int index) {
    return entries.valueAt(index);
  }

  /** The hand goes round, so a newcomer has a whole turn in which to be heard again. */
  private boolean evictOne(long nowNanos) {
    int victim = -1;
    for (int step = Math.min(MAX_SEARCH_STEPS, entries.size()); step > 0; step--) {
      hand = (hand + 1) % entries.size();
      Entry entry = entries.valueAt(hand);
      long silentNanos = nowNanos - entry.heardNanos;
      if (!entry.heardAgain && silentNanos >= leastLifeNanos) {
        victim = hand;
        break;
      } else if (silentNanos > Math.max(SILENCE_NANOS, 3 * entry.longestPauseNanos)) {
        victim = hand;
      }
    }
    if (victim >= 0) {
      entries.valueAt(victim).onEvicted();
      entries.remove(entries.keyAt(victim));
    }
    return victim >= 0;
  }
}
