package spbm.routing.node;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A bounded table of state learned from the air. When it is full, an entry that was heard only once
 * makes room; if there is none, the newcomer is refused and counted. So made-up senders cannot push
 * out established ones.
 */
public final class SoftTable<V extends SoftTable.Entry> {
  private final LongMap<V> entries = new LongMap<>();
  private final int limit;
  private final Counters counters;
  private int hand;

  /** What the table needs to know of a value. */
  public static class Entry {
    long heardNanos;
    boolean heardAgain;

    public final long heardNanos() {
      return heardNanos;
    }

    /** Notes that the entry was confirmed. */
    public final void refresh(long nowNanos) {
      heardNanos = nowNanos;
      heardAgain = true;
    }
  }

  public SoftTable(int limit, Counters counters) {
    this.limit = limit;
    this.counters = counters;
  }

  public @Nullable V get(long key) {
    return entries.get(key);
  }

  /** Adds or replaces an entry, and says whether there was room. */
  public boolean add(long key, V value, long nowNanos) {
    if (entries.size() >= limit && entries.get(key) == null && !evictOne()) {
      counters.increment(Counter.DROP_TABLE_FULL);
      return false;
    }
    value.heardNanos = nowNanos;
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
  private boolean evictOne() {
    for (int step = 0; step < entries.size(); step++) {
      hand = (hand + 1) % entries.size();
      if (!entries.valueAt(hand).heardAgain) {
        entries.remove(entries.keyAt(hand));
        return true;
      }
    }
    return false;
  }
}
