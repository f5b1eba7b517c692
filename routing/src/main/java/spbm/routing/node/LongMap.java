package spbm.routing.node;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A map from longs that neither boxes nor allocates to look up or to iterate. Entries have indices
 * from 0 to size - 1, in an order that depends on the calls alone. Removal moves the last entry
 * into the gap, so remove while counting down.
 */
public final class LongMap<V> {
  private final ArrayList<V> values = new ArrayList<>();
  private long[] keys = new long[4];

  /** Open addressing: an entry's index plus one, or zero for a free slot. */
  private int[] slots = new int[8];

  public int size() {
    return values.size();
  }

  public long keyAt(int index) {
    return keys[index];
  }

  public V valueAt(int index) {
    return values.get(index);
  }

  public @Nullable V get(long key) {
    int entry = slots[slotOf(key)];
    return entry == 0 ? null : values.get(entry - 1);
  }

  public void put(long key, V value) {
    int entry = slots[slotOf(key)];
    if (entry != 0) {
      values.set(entry - 1, value);
      return;
    }
    if (size() == keys.length) {
      keys = Arrays.copyOf(keys, 2 * keys.length);
      slots = new int[2 * keys.length];
      for (int i = 0; i < size(); i++) {
        slots[slotOf(keys[i])] = i + 1;
      }
    }
    keys[size()] = key;
    values.add(value);
    slots[slotOf(key)] = size();
  }

  public @Nullable V remove(long key) {
    int slot = slotOf(key);
    int index = slots[slot] - 1;
    if (index < 0) {
      return null;
    }
    free(slot);
    V removed = values.get(index);
    int last = size() - 1;
    if (index != last) {
      slots[slotOf(keys[last])] = index + 1;
      keys[index] = keys[last];
      values.set(index, values.get(last));
    }
    values.remove(last);
    return removed;
  }

  /** Whether anything was removed. */
  public boolean removeIf(Predicate<V> condition) {
    int before = size();
    for (int i = before - 1; i >= 0; i--) {
      if (condition.test(values.get(i))) {
        remove(keys[i]);
      }
    }
    return size() < before;
  }

  public void clear() {
    values.clear();
    Arrays.fill(slots, 0);
  }

  private int slotOf(long key) {
    int slot = home(key);
    while (slots[slot] != 0 && keys[slots[slot] - 1] != key) {
      slot = slot + 1 & slots.length - 1;
    }
    return slot;
  }

  /** Closes the gap, so that no later entry of the same run is cut off from its home slot. */
  private void free(int gap) {
    int mask = slots.length - 1;
    for (int next = gap + 1 & mask; slots[next] != 0; next = next + 1 & mask) {
      if ((next - home(keys[slots[next] - 1]) & mask) >= (next - gap & mask)) {
        slots[gap] = slots[next];
        gap = next;
      }
    }
    slots[gap] = 0;
  }

  private int home(long key) {
    return (int) ((key ^ key >>> 32) * 0x9e3779b97f4a7c15L >>> 40) & slots.length - 1;
  }
}
