package spbm.daemon.shim;

import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Memory into which the kernel puts a packet socket's frames, so that reading them takes no system
 * call. Each slot starts with a {@code struct tpacket2_hdr}. Unlike version 3, this kind of ring
 * hands over every frame at once.
 */
public final class FrameRing {
  /** What {@link #take} returns for a frame that outgrew its slot, and waits in the socket. */
  public static final int IN_SOCKET = -1;

  /** What it returns for such a frame if the socket had no room for it. */
  public static final int LOST = -2;

  /** The rings of one daemon share so many slots, since all of a ring is always resident. */
  private static final int SHARED_SLOTS = 1024;

  private static final int MIN_SLOTS = 256;
  private static final int SLOT_BYTES = 2048;
  private static final int STATUS_AT = 0;
  private static final int LENGTH_AT = 4;
  private static final int KEPT_LENGTH_AT = 8;
  private static final int FRAME_OFFSET_AT = 12;
  private static final int STATUS_FILLED = 1;
  private static final int STATUS_COPIED = 2;

  private final Shim shim;
  private final NativeMemory memory;
  private int slotAt;

  private FrameRing(Shim shim, long address, int slots) {
    this.shim = shim;
    memory = new NativeMemory(address, slots * SLOT_BYTES);
  }

  /** One of so many rings. Null if the kernel gives no ring, as under user-mode emulation. */
  public static @Nullable FrameRing on(Shim shim, int socket, int rings) {
    int slots = Math.max(MIN_SLOTS, Integer.highestOneBit(SHARED_SLOTS / rings));
    Int64Array address = new Int64Array(1);
    return shim.ringOpen(socket, slots, SLOT_BYTES, address.bytes) < 0
        ? null
        : new FrameRing(shim, address.get(0), slots);
  }

  public boolean hasFrame() {
    return (memory.getInt(slotAt + STATUS_AT) & STATUS_FILLED) != 0;
  }

  /** After {@link #hasFrame}: copies the frame out, frees its slot, and returns its length. */
  public int take(byte[] into) {
    VarHandle.acquireFence();
    int length = memory.getInt(slotAt + LENGTH_AT);
    if (length == memory.getInt(slotAt + KEPT_LENGTH_AT)) {
      memory.get(slotAt + memory.getUnsignedShort(slotAt + FRAME_OFFSET_AT), into, length);
    } else {
      length = (memory.getInt(slotAt + STATUS_AT) & STATUS_COPIED) != 0 ? IN_SOCKET : LOST;
    }
    VarHandle.releaseFence();
    memory.putInt(slotAt + STATUS_AT, 0);
    slotAt = (slotAt + SLOT_BYTES) % memory.capacity;
    return length;
  }

  /** The ring must not be used after this. */
  public void close() {
    shim.ringClose(memory.address, memory.capacity);
  }
}
