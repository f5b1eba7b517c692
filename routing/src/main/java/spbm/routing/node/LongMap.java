package spbm.routing.node;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A map from longs that neither boxes nor allocates to look up or to iterate. Entries have indices
 * from 0 to size - 1, in an order that depends on the calls alone. Removal moves the last entry
 * into the gap, so remove while counting down.
 */
public sealed class LongMap<V> permits SoftTable {
  private @Nullable Object[] values = new Object[4];
  private long[] keys = new long[4];

  /** Open addressing: an entry's index plus one, or zero for a free slot. */
  private int[] slots = new int[8];

  private int size;

  /** The entry that was found last: a stream asks for the same one again and again. */
  private @Nullable V found;

  private long foundKey;

  public int size() {
    return size;
  }

  public long keyAt(int index) {
    return keys[index];
  }

  @SuppressWarnings("unchecked") // Only put() fills the array.
  public V valueAt(int index) {
    return (V) Objects.requireNonNull(values[index]);
  }

  public @Nullable V get(long key) {
    if (found != null && key == foundKey) {
      return found;
    }
    int entry = size == 0 ? 0 : slots[slotOf(key)];
    if (entry == 0) {
      return null;
    }
    foundKey = key;
    found = valueAt(entry - 1);
    return found;
  }

  public void put(long key, V value) {
    foundKey = key;
    found = value;
    int slot = slotOf(key);
    if (slots[slot] != 0) {
      values[slots[slot] - 1] = value;
      return;
    }
    if (size() == keys.length) {
      keys = Arrays.copyOf(keys, 2 * keys.length);
      values = Arrays.copyOf(values, keys.length);
      slots = new int[2 * keys.length];
      for (int i = 0; i < size(); i++) {
        slots[slotOf(keys[i])] = i + 1;
      }
      slot = slotOf(key);
    }
    keys[size()] = key;
    values[size++] = value;
    slots[slot] = size;
  }

  public @Nullable V remove(long key) {
    int slot = slotOf(key);
    int index = slots[slot] - 1;
    if (index < 0) {
      return null;
    }
    found = null;
    free(slot);
    V removed = valueAt(index);
    int last = size() - 1;
    if (index != last) {
      slots[slotOf(keys[last])] = index + 1;
      keys[index] = keys[last];
      values[index] = values[last];
    }
    values[--size] = null;
    return removed;
  }

  /** Whether anything was removed. */
  public boolean removeIf(Predicate<V> condition) {
    int before = size();
    for (int i = before - 1; i >= 0; i--) {
      if (condition.test(valueAt(i))) {
        remove(keys[i]);
      }
    }
    return size() < before;
  }

  public void clear() {
    Arrays.fill(values, 0, size, null);
    size = 0;
    found = null;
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
