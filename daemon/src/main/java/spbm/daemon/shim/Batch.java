package spbm.daemon.shim;

import spbm.routing.wire.Writer;

/**
 * Packets that cross into the shim in one call: {@code struct spbm_batch}. The memory lasts as long
 * as the process, and only the pages that packets have touched are resident.
 */
public final class Batch {
  public static final int MAX_ENTRIES = 64;

  /** The largest IP packet with Ethernet's header. Odd, to spread over the cache. */
  public static final int SLOT_BYTES = 65_536 + 1_088;

  private static final int CUT_SHORT = 1;
  private static final int ACKNOWLEDGED = 2;
  private static final int UNACKNOWLEDGED = 4;

  private static final int ENTRIES_AT = 8;
  private static final int ENTRY_BYTES = 12;
  private static final int BYTES_AT = ENTRIES_AT + MAX_ENTRIES * ENTRY_BYTES;
  private static final int OFFSET = 0;
  private static final int LENGTH = 4;
  private static final int FLAGS = 8;

  private final NativeMemory memory;

  /** Packets to send collect here and cross over together, since each crossing is a native call. */
  private final Writer collected = new Writer();

  private int size;
  private int crossedBytes;

  /** Receives up to {@code slots} packets at once, or collects as many bytes to send. */
  public Batch(int slots) {
    memory = NativeMemory.allocate(BYTES_AT + slots * SLOT_BYTES);
    setSlots(slots);
    memory.putInt(4, SLOT_BYTES);
  }

  /** Receives at most that many from now on. They must not be more than the batch was made for. */
  public void setSlots(int slots) {
    memory.putInt(0, slots);
  }

  /** For the shim, which then finds there all that was added. */
  public long address() {
    if (crossedBytes < collected.length()) {
      crossedBytes = collected.length();
      memory.put(BYTES_AT, collected.array(), 0, crossedBytes);
    }
    return memory.address;
  }

  public int length(int entry) {
    return field(entry, LENGTH);
  }

  public boolean isCutShort(int entry) {
    return (field(entry, FLAGS) & CUT_SHORT) != 0;
  }

  public boolean isAcknowledged(int entry) {
    return (field(entry, FLAGS) & ACKNOWLEDGED) != 0;
  }

  public boolean isUnacknowledged(int entry) {
    return (field(entry, FLAGS) & UNACKNOWLEDGED) != 0;
  }

  /** Copies an entry to the start of an array of {@link #SLOT_BYTES}, and returns its length. */
  public int copy(int entry, byte[] into) {
    int length = length(entry);
    memory.get(BYTES_AT + field(entry, OFFSET), into, length);
    return length;
  }

  /** How many entries were added. */
  public int size() {
    return size;
  }

  public boolean hasRoomFor(int bytes) {
    return size < MAX_ENTRIES && BYTES_AT + collected.length() + bytes <= memory.capacity;
  }

  /** Adds one packet to send, made of a header and a body. There must be room for it. */
  public void add(byte[] header, int headerBytes, byte[] body, int offset, int bodyBytes) {
    int entry = ENTRIES_AT + size++ * ENTRY_BYTES;
    memory.putInt(entry + OFFSET, collected.length());
    memory.putInt(entry + LENGTH, headerBytes + bodyBytes);
    collected.bytes(header, 0, headerBytes).bytes(body, offset, bodyBytes);
  }

  public void clear() {
    size = 0;
    crossedBytes = 0;
    collected.clear();
  }

  private int field(int entry, int field) {
    return memory.getInt(ENTRIES_AT + entry * ENTRY_BYTES + field);
  }
}
