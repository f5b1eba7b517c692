package spbm.routing.link;

import java.util.ArrayDeque;
import spbm.routing.node.LongMap;

/** Reuses byte arrays by size, so that a steady load allocates none, and keeps only so many. */
final class Buffers {
  private static final int SMALLEST_BYTES = 128;
  private static final int MAX_IDLE_BYTES = 2 << 20;

  private final LongMap<ArrayDeque<byte[]>> idleBySize = new LongMap<>();
  private int idleBytes;

  /** An array of at least that length, with arbitrary content. */
  byte[] take(int length) {
    int powerOfTwo = Integer.highestOneBit(Math.max(SMALLEST_BYTES, length) - 1) << 1;
    int size = Math.min(Link.MAX_BODY_BYTES, powerOfTwo);
    byte[] buffer = idle(size).pollLast();
    if (buffer == null) {
      return new byte[size];
    }
    idleBytes -= size;
    return buffer;
  }

  byte[] copyOf(byte[] bytes, int offset, int length) {
    byte[] buffer = take(length);
    System.arraycopy(bytes, offset, buffer, 0, length);
    return buffer;
  }

  void give(byte[] buffer) {
    if (idleBytes + buffer.length > MAX_IDLE_BYTES) {
      // Starting again lets the sizes in use replace those of an earlier load.
      idleBySize.clear();
      idleBytes = 0;
    }
    idle(buffer.length).add(buffer);
    idleBytes += buffer.length;
  }

  private ArrayDeque<byte[]> idle(int size) {
    ArrayDeque<byte[]> idle = idleBySize.get(size);
    if (idle == null) {
      idle = new ArrayDeque<>();
      idleBySize.put(size, idle);
    }
    return idle;
  }
}
