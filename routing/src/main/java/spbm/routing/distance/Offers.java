package spbm.routing.distance;

import java.util.Arrays;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.parameters.Parameters;

/**
 * The neighbours' routes to one member, by index. They lie in arrays, because every update goes
 * through those of every member.
 */
public final class Offers {
  private Adjacency[] neighbours = new Adjacency[0];

  /** {@code | distance:8 | shared tier:8 | detour:8 |} */
  private int[] terms = new int[0];

  private int size;

  public int size() {
    return size;
  }

  /** Negative if the neighbour offers none. */
  public int indexOf(Adjacency neighbour) {
    int index = size - 1;
    while (index >= 0 && neighbours[index] != neighbour) {
      index--;
    }
    return index;
  }

  public Adjacency neighbour(int index) {
    return neighbours[index];
  }

  /** From the neighbour on; zero if it is the member. */
  public int distance(int index) {
    return terms[index] >> 16;
  }

  /** From this node, through the neighbour. */
  public int total(int index) {
    int total = distance(index) + neighbours[index].cost();
    int far = Math.max(distance(index), Parameters.LONG_DISTANCE);
    return total <= far ? total : far + (total - far + 7) / 8;
  }

  int sharedTier(int index) {
    return terms[index] >> 8 & 0xff;
  }

  int detour(int index) {
    return terms[index] & 0xff;
  }

  /** Notes a neighbour's offer, and says whether it differs from its last. */
  public boolean put(Adjacency from, int distance, int sharedTier, int detour) {
    int index = indexOf(from);
    int offered = distance << 16 | sharedTier << 8 | detour;
    boolean changed = index < 0 || terms[index] != offered;
    if (index < 0) {
      if (size == Parameters.MAX_OFFERS && !dropWorseThan(rank(from, distance, sharedTier))) {
        return false;
      }
      index = append(from);
    }
    terms[index] = offered;
    return changed;
  }

  /** Removes a neighbour's offer, and says whether it had one. */
  public boolean withdraw(Adjacency from) {
    int index = indexOf(from);
    return index >= 0 && remove(index);
  }

  /** Removes those of neighbours that have left the table, and says whether there were any. */
  public boolean dropForgotten() {
    int before = size;
    for (int i = size - 1; i >= 0; i--) {
      if (neighbours[i].isForgotten()) {
        remove(i);
      }
    }
    return size < before;
  }

  public void clear() {
    size = 0;
  }

  /**
   * After the member moved, old routes are known to stay only in the square that it did not leave.
   */
  public void limitSharedTiers(int tier) {
    for (int i = 0; i < size; i++) {
      terms[i] -= distance(i) == 0 ? 0 : Math.max(0, sharedTier(i) - tier) << 8;
    }
  }

  private int append(Adjacency from) {
    if (size == terms.length) {
      neighbours = Arrays.copyOf(neighbours, size + 8);
      terms = Arrays.copyOf(terms, size + 8);
    }
    neighbours[size] = from;
    return size++;
  }

  private boolean remove(int index) {
    int after = --size - index;
    System.arraycopy(neighbours, index + 1, neighbours, index, after);
    System.arraycopy(terms, index + 1, terms, index, after);
    return true;
  }

  private boolean dropWorseThan(int rank) {
    int worst = -1;
    for (int i = 0; i < size; i++) {
      int each = rank(neighbours[i], distance(i), sharedTier(i));
      if (each > rank) {
        rank = each;
        worst = i;
      }
    }
    return worst >= 0 && remove(worst);
  }

  /** Lower is better: shorter, and then inside a smaller piece. */
  private static int rank(Adjacency neighbour, int distance, int sharedTier) {
    return neighbour.isUp() ? (distance + neighbour.cost()) * 32 - sharedTier : Integer.MAX_VALUE;
  }
}
