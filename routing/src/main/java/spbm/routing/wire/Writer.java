package spbm.routing.wire;

import java.util.Arrays;

/** A reusable buffer that grows to the largest message written and then allocates no more. */
public final class Writer {
  private byte[] bytes = new byte[128];
  private int length;

  public Writer clear() {
    length = 0;
    return this;
  }

  public Writer u8(int value) {
    return field(1, value);
  }

  public Writer u16(int value) {
    return field(2, value);
  }

  public Writer u24(int value) {
    return field(3, value);
  }

  /** Writes an int, or a position. */
  public Writer u32(long value) {
    return field(4, value);
  }

  /** Also writes a node's ID. */
  public Writer u48(long value) {
    return field(6, value);
  }

  public Writer i64(long value) {
    return field(8, value);
  }

  public Writer bytes(byte[] source, int offset, int count) {
    int at = reserve(count);
    System.arraycopy(source, offset, bytes, at, count);
    return this;
  }

  public Writer bytes(Writer source) {
    return bytes(source.bytes, 0, source.length);
  }

  /** Appends room for the caller to fill, and gives its index. It may replace {@link #array()}. */
  public int reserve(int count) {
    if (length + count > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(length + count, 2 * bytes.length));
    }
    length += count;
    return length - count;
  }

  /** Forgets what was written after the first {@code kept} bytes. */
  public void truncate(int kept) {
    length = Math.min(length, kept);
  }

  public byte[] array() {
    return bytes;
  }

  public int length() {
    return length;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, length);
  }

  private Writer field(int count, long value) {
    int at = reserve(count);
    Bytes.put(bytes, at, count, value);
    return this;
  }
}
