package spbm.routing.node;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;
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

  private static final int BITMAP_WORDS = GroupAddress.BITS / 16;

  /**
   * As on the air: a sorted list, or a bitmap of {@link #BITMAP_WORDS} words. So no vector that the
   * air brings takes more than 512 bytes.
   */
  private final char[] words;

  private GroupBits(char[] words) {
    this.words = words;
  }

  public static GroupBits of(int... bits) {
    char[] bitmap = new char[BITMAP_WORDS];
    for (int bit : bits) {
      set(bitmap, bit);
    }
    return ofBitmap(bitmap);
  }

  public static GroupBits of(GroupSet groups) {
    return of(groups.addresses().stream().mapToInt(GroupAddress::bit).toArray());
  }

  /** Fails the reader if the vector is malformed. */
  public static GroupBits read(Reader in) {
    int count = in.u8();
    char[] words = new char[count == BITMAP ? BITMAP_WORDS : count];
    for (int i = 0; i < words.length; i++) {
      words[i] = (char) in.u16();
      if (count != BITMAP
          && (words[i] >= GroupAddress.BITS || (i > 0 && words[i] <= words[i - 1]))) {
        in.fail();
      }
    }
    if (count == 0 || !in.ok()) {
      return EMPTY;
    }
    return count == BITMAP ? ofBitmap(words) : new GroupBits(words);
  }

  public void write(Writer out) {
    out.u8(Math.min(BITMAP, words.length));
    for (char word : words) {
      out.u16(word);
    }
  }

  public boolean has(int bit) {
    return isBitmap()
        ? (words[bit / 16] & 0x8000 >> bit % 16) != 0
        : Arrays.binarySearch(words, (char) bit) >= 0;
  }

  public boolean hasAll(GroupBits other) {
    if (other.words.length > words.length) {
      return false;
    }
    for (int i = 0; i < other.words.length; i++) {
      if (other.isBitmap() ? (other.words[i] & ~words[i]) != 0 : !has(other.words[i])) {
        return false;
      }
    }
    return true;
  }

  public GroupBits union(GroupBits other) {
    if (hasAll(other)) {
      return this;
    }
    return other.hasAll(this) ? other : combine(other, (ours, theirs) -> ours | theirs);
  }

  public GroupBits without(GroupBits other) {
    return combine(other, (ours, theirs) -> ours & ~theirs);
  }

  public boolean isEmpty() {
    return words.length == 0;
  }

  public int[] toArray() {
    return isBitmap()
        ? IntStream.range(0, GroupAddress.BITS).filter(this::has).toArray()
        : IntStream.range(0, words.length).map(i -> words[i]).toArray();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof GroupBits bits && Arrays.equals(words, bits.words);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(words);
  }

  @Override
  public String toString() {
    return Arrays.toString(toArray());
  }

  private boolean isBitmap() {
    return words.length == BITMAP_WORDS;
  }

  private GroupBits combine(GroupBits other, IntBinaryOperator operation) {
    char[] ours = toBitmap();
    char[] theirs = other.toBitmap();
    for (int i = 0; i < BITMAP_WORDS; i++) {
      ours[i] = (char) operation.applyAsInt(ours[i], theirs[i]);
    }
    return ofBitmap(ours);
  }

  private char[] toBitmap() {
    if (isBitmap()) {
      return words.clone();
    }
    char[] bitmap = new char[BITMAP_WORDS];
    for (char bit : words) {
      set(bitmap, bit);
    }
    return bitmap;
  }

  private static void set(char[] bitmap, int bit) {
    bitmap[bit / 16] |= (char) (0x8000 >> bit % 16);
  }

  /** Each set has one form, so that equal sets have equal words. */
  private static GroupBits ofBitmap(char[] bitmap) {
    int count = 0;
    for (char word : bitmap) {
      count += Integer.bitCount(word);
    }
    if (count >= BITMAP) {
      return new GroupBits(bitmap);
    }
    char[] sorted = new char[count];
    for (int i = BITMAP_WORDS - 1; count > 0; i--) {
      for (int rest = bitmap[i]; rest != 0; rest &= rest - 1) {
        sorted[--count] = (char) (16 * i + 15 - Integer.numberOfTrailingZeros(rest));
      }
    }
    return new GroupBits(sorted);
  }
}
