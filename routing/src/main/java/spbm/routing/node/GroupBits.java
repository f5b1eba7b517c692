package spbm.routing.node;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * An immutable membership vector. On the air it is a count and that many 16-bit numbers in rising
 * order; or, from 255 members on, the count 255 and a bitmap with bit 0 leftmost.
 */
public final class GroupBits {
  public static final GroupBits EMPTY = new GroupBits(new char[0]);

  private static final int BITMAP = 255;

  private final char[] sorted;

  private GroupBits(char[] sorted) {
    this.sorted = sorted;
  }

  public static GroupBits of(int... bits) {
    int[] distinct = IntStream.of(bits).distinct().sorted().toArray();
    char[] sorted = new char[distinct.length];
    for (int i = 0; i < sorted.length; i++) {
      sorted[i] = (char) distinct[i];
    }
    return new GroupBits(sorted);
  }

  public static GroupBits of(GroupSet groups) {
    return of(groups.addresses().stream().mapToInt(GroupAddress::bit).toArray());
  }

  /** Fails the reader if the vector is malformed. */
  public static GroupBits read(Reader in) {
    int count = in.u8();
    if (count == BITMAP) {
      return readBitmap(in);
    }
    char[] bits = new char[count];
    for (int i = 0; i < count; i++) {
      bits[i] = (char) in.u16();
      if (bits[i] >= GroupAddress.BITS || (i > 0 && bits[i] <= bits[i - 1])) {
        in.fail();
      }
    }
    return count == 0 || !in.ok() ? EMPTY : new GroupBits(bits);
  }

  private static GroupBits readBitmap(Reader in) {
    char[] bits = new char[GroupAddress.BITS];
    int count = 0;
    int octet = 0;
    for (int bit = 0; bit < GroupAddress.BITS; bit++) {
      octet = bit % 8 == 0 ? in.u8() : octet << 1;
      if ((octet & 0x80) != 0) {
        bits[count++] = (char) bit;
      }
    }
    return new GroupBits(Arrays.copyOf(bits, count));
  }

  public void write(Writer out) {
    out.u8(Math.min(BITMAP, sorted.length));
    if (sorted.length < BITMAP) {
      for (char bit : sorted) {
        out.u16(bit);
      }
      return;
    }
    int at = out.reserve(GroupAddress.BITS / 8);
    Arrays.fill(out.array(), at, out.length(), (byte) 0);
    for (char bit : sorted) {
      out.array()[at + bit / 8] |= (byte) (0x80 >> bit % 8);
    }
  }

  public boolean has(int bit) {
    return Arrays.binarySearch(sorted, (char) bit) >= 0;
  }

  public boolean hasAll(GroupBits other) {
    for (char bit : other.sorted) {
      if (!has(bit)) {
        return false;
      }
    }
    return true;
  }

  public GroupBits union(GroupBits other) {
    if (hasAll(other)) {
      return this;
    } else if (other.hasAll(this)) {
      return other;
    }
    char[] merged = Arrays.copyOf(sorted, sorted.length + other.sorted.length);
    int count = sorted.length;
    for (char bit : other.sorted) {
      if (!has(bit)) {
        merged[count++] = bit;
      }
    }
    Arrays.sort(merged, 0, count);
    return new GroupBits(Arrays.copyOf(merged, count));
  }

  public GroupBits without(GroupBits other) {
    return of(IntStream.of(toArray()).filter(bit -> !other.has(bit)).toArray());
  }

  public boolean isEmpty() {
    return sorted.length == 0;
  }

  public int[] toArray() {
    return IntStream.range(0, sorted.length).map(i -> sorted[i]).toArray();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof GroupBits bits && Arrays.equals(sorted, bits.sorted);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(sorted);
  }

  @Override
  public String toString() {
    return Arrays.toString(toArray());
  }
}
