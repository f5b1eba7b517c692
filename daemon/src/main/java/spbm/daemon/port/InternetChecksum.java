package spbm.daemon.port;

import spbm.routing.wire.Bytes;

/** RFC 1071's checksum, over an even number of bytes. */
public final class InternetChecksum {
  private InternetChecksum() {}

  /** The 16-bit words added up, with no carry folded in yet. */
  public static int sum(byte[] bytes, int offset, int length) {
    int sum = 0;
    for (int at = offset; at < offset + length; at += 2) {
      sum += Bytes.u16(bytes, at);
    }
    return sum;
  }

  /**
   * Writes a message's checksum into its field, counting in the {@link #sum} of a pseudo-header.
   */
  public static void fill(byte[] bytes, int offset, int length, int field, int pseudoHeaderSum) {
    Bytes.put(bytes, offset + field, 2, 0);
    int sum = pseudoHeaderSum + sum(bytes, offset, length);
    sum = (sum & 0xffff) + (sum >>> 16);
    Bytes.put(bytes, offset + field, 2, ~(sum + (sum >>> 16)));
  }

  /** Mends a checksum after the words that it covers have grown by so much in all. Never 0. */
  public static void adjust(byte[] bytes, int field, int growth) {
    Bytes.put(bytes, field, 2, 1 + Math.floorMod(Bytes.u16(bytes, field) - growth - 1, 0xffff));
  }
}
