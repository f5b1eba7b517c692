package spbm.routing.membership;

import java.util.Arrays;
import spbm.routing.distance.Budget;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * A reusable list of a packet's destinations. Each is a piece, named by its leader and its tier. On
 * the air it is {@code | member:32 | tier | budget |}.
 */
public final class Targets {
  public static final int BYTES_EACH = 6;

  /** Each as it is on the air. */
  private long[] entries = new long[8];

  private int size;
  private boolean crowded;

  public Targets clear() {
    size = 0;
    crowded = false;
    return this;
  }

  /** Adds a destination. If its leader is listed already, the larger piece stays. */
  public void add(int member, int tier, int budget) {
    for (int i = 0; i < size; i++) {
      if (member(i) == member) {
        entries[i] -= Math.max(0, tier(i) - tier) << 8;
        return;
      }
    }
    append((long) member << 16 | tier << 8 | budget);
  }

  public void add(Targets other, int index) {
    add(other.member(index), other.tier(index), other.budget(index));
  }

  public void copyFrom(Targets other) {
    clear().crowded = other.crowded;
    for (int i = 0; i < other.size; i++) {
      append(other.entries[i]);
    }
  }

  /** The leader, the tier and the budget of a destination as one number. */
  public long entry(int index) {
    return entries[index];
  }

  public int size() {
    return size;
  }

  public int member(int index) {
    return (int) (entries[index] >> 16);
  }

  public int tier(int index) {
    return (int) entries[index] >> 8 & 0xff;
  }

  /** The distance that the packet may still travel for this destination. It ends every loop. */
  public int budget(int index) {
    return (int) entries[index] & 0xff;
  }

  /** Whether this node's smallest piece has so many members that it is flooded, and not listed. */
  public boolean crowded() {
    return crowded;
  }

  public void setCrowded() {
    crowded = true;
  }

  public void write(Writer out) {
    for (int i = 0; i < size; i++) {
      out.u48(entries[i]);
    }
  }

  /** Appends that many destinations. It fails the reader if they are malformed. */
  public void read(Reader in, int count) {
    for (int i = 0; i < count && in.ok(); i++) {
      int member = in.i32();
      int tier = in.u8();
      if (tier <= Tiers.MESH_TIER || tier > Tiers.NODE_TIER) {
        in.fail();
      }
      add(member, tier, Math.min(Budget.FRESH - 1, in.u8()));
    }
  }

  private void append(long entry) {
    if (size == entries.length) {
      entries = Arrays.copyOf(entries, 2 * size);
    }
    entries[size++] = entry;
  }
}
