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

  private int[] members = new int[8];
  private int[] tiers = new int[8];
  private int[] budgets = new int[8];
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
      if (members[i] == member) {
        tiers[i] = Math.min(tiers[i], tier);
        return;
      }
    }
    if (size == members.length) {
      members = Arrays.copyOf(members, 2 * size);
      tiers = Arrays.copyOf(tiers, 2 * size);
      budgets = Arrays.copyOf(budgets, 2 * size);
    }
    members[size] = member;
    tiers[size] = tier;
    budgets[size++] = budget;
  }

  public void add(Targets other, int index) {
    add(other.members[index], other.tiers[index], other.budgets[index]);
  }

  public void copyFrom(Targets other) {
    clear().crowded = other.crowded;
    for (int i = 0; i < other.size; i++) {
      add(other, i);
    }
  }

  public int size() {
    return size;
  }

  public int member(int index) {
    return members[index];
  }

  public int tier(int index) {
    return tiers[index];
  }

  /** The distance that the packet may still travel for this destination. It ends every loop. */
  public int budget(int index) {
    return budgets[index];
  }

  /** Whether this node's smallest piece has so many members that it is flooded, and not listed. */
  public boolean crowded() {
    return crowded;
  }

  public void setCrowded() {
    crowded = true;
  }

  public void write(Writer out, int index, int budget) {
    out.u32(members[index]).u8(tiers[index]).u8(budget);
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
}
