package spbm.daemon.shim;

import com.kenai.jffi.MemoryIO;

/**
 * A checked view of memory outside the heap, in the processor's byte order. A direct ByteBuffer
 * would do, but under the quick compiler each of its copies is three calls into the JVM.
 */
final class NativeMemory {
  private static final MemoryIO IO = MemoryIO.getInstance();

  final long address;
  final int capacity;

  private NativeMemory(long address, int capacity) {
    this.address = address;
    this.capacity = capacity;
  }

  /** It is never freed. */
  static NativeMemory allocate(int capacity) {
    long address = IO.allocateMemory(capacity, false);
    if (address == 0) {
      throw new OutOfMemoryError("no memory for packet buffers");
    }
    return new NativeMemory(address, capacity);
  }

  int getInt(int at) {
    return IO.getInt(addressOf(at, Integer.BYTES));
  }

  void putInt(int at, int value) {
    IO.putInt(addressOf(at, Integer.BYTES), value);
  }

  void get(int at, byte[] into, int length) {
    get(at, into, 0, length);
  }

  void get(int at, byte[] into, int offset, int length) {
    IO.getByteArray(addressOf(at, length), into, offset, length);
  }

  void put(int at, byte[] bytes, int offset, int length) {
    IO.putByteArray(addressOf(at, length), bytes, offset, length);
  }

  private long addressOf(int at, int length) {
    if (at < 0 || length < 0 || length > capacity - at) {
      throw new IndexOutOfBoundsException(at);
    }
    return address + at;
  }
}
