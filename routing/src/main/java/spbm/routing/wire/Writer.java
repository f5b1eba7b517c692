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
    int at = reserve(1);
    bytes[at] = (byte) value;
    return this;
  }

  public Writer u16(int value) {
    int at = reserve(2);
    Bytes.put16(bytes, at, value);
    return this;
  }

  public Writer u24(int value) {
    return u8(value >> 16).u16(value);
  }

  /** Writes an int, or a position. */
  public Writer u32(long value) {
    return u16((int) (value >> 16)).u16((int) value);
  }

  /** Also writes a node's ID. */
  public Writer u48(long value) {
    int at = reserve(6);
    Bytes.put48(bytes, at, value);
    return this;
  }

  public Writer i64(long value) {
    return u16((int) (value >> 48)).u48(value);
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
    int at = length;
    length += count;
    if (length > bytes.length) {
      grow();
    }
    return at;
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

  /** Apart, so that {@link #reserve} is small enough for the quick compiler to inline. */
  private void grow() {
    bytes = Arrays.copyOf(bytes, Math.max(length, 2 * bytes.length));
  }
}
