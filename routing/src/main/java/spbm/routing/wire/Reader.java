package spbm.routing.wire;

/**
 * A reusable cursor over untrusted bytes. Reading past the end gives zeros and marks the reader as
 * failed, so a parser reads all its fields and asks {@link #ok()} once, before it acts.
 */
public final class Reader {
  private byte[] bytes = new byte[0];
  private int at;
  private int end;
  private boolean failed;

  public Reader wrap(byte[] bytes, int offset, int length) {
    this.bytes = bytes;
    at = offset;
    end = offset + length;
    failed = false;
    return this;
  }

  public int u8() {
    return skip(1) ? Bytes.u8(bytes, at - 1) : 0;
  }

  public int u16() {
    return skip(2) ? Bytes.u16(bytes, at - 2) : 0;
  }

  public int u24() {
    return u8() << 16 | u16();
  }

  public int i32() {
    return skip(4) ? Bytes.i32(bytes, at - 4) : 0;
  }

  /** Also reads a position. */
  public long u32() {
    return i32() & 0xffffffffL;
  }

  /** Also reads a node's ID. */
  public long u48() {
    return skip(6) ? Bytes.u48(bytes, at - 6) : 0;
  }

  public long i64() {
    return skip(8) ? Bytes.i64(bytes, at - 8) : 0;
  }

  public boolean skip(int count) {
    if (count < 0 || count > end - at) {
      fail();
      return false;
    }
    at += count;
    return true;
  }

  /** Marks the input as malformed, for a field whose value is impossible. */
  public void fail() {
    failed = true;
    at = end;
  }

  public boolean ok() {
    return !failed;
  }

  public int remaining() {
    return end - at;
  }

  public byte[] array() {
    return bytes;
  }

  /** The index in {@link #array()} of the next byte. */
  public int offset() {
    return at;
  }
}
