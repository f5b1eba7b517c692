package spbm.lab.testbed;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import jnr.ffi.Memory;
import jnr.ffi.Pointer;

/** A socket in another namespace. What arrives waits in the kernel until it is asked for. */
final class KernelSocket implements AutoCloseable {
  private static final int SOL_SOCKET = 1;
  private static final int SO_REUSEADDR = 2;
  private static final int SO_SNDBUFFORCE = 32;
  private static final int SO_RCVBUFFORCE = 33;
  private static final int SO_TIMESTAMPNS = 35;
  private static final int SIOCGIFINDEX = 0x8933;
  private static final int MSG_DONTWAIT = 0x40;
  private static final int EINTR = 4;
  private static final int EAGAIN = 11;
  private static final int ENETDOWN = 100;

  /** A limit, not an allocation. It lets a whole experiment queue up with no thread reading. */
  private static final int BUFFER_BYTES = 256 << 20;

  private static final int WORD = Libc.WORD_BYTES;
  private static final int ADDRESS_BYTES = 128;
  private static final int CONTROL_BYTES = 64;
  private static final int DATA_BYTES = 1 << 16;

  private final Pointer address = Memory.allocateDirect(Libc.RUNTIME, ADDRESS_BYTES, true);
  private final Pointer control = Memory.allocateDirect(Libc.RUNTIME, CONTROL_BYTES, true);
  private final Pointer data = Memory.allocateDirect(Libc.RUNTIME, DATA_BYTES, true);
  private final Pointer vector = Memory.allocateDirect(Libc.RUNTIME, 2 * WORD, true);
  private final Pointer header = Memory.allocateDirect(Libc.RUNTIME, 7 * WORD, true);
  private int descriptor;

  /** The bytes, the sender's {@code sockaddr}, and the value of the first control message. */
  record Message(byte[] data, byte[] address, int controlValue) {}

  KernelSocket(Namespace namespace, int family, int type) {
    descriptor =
        namespace.inside(
            () ->
                Libc.check(
                    Libc.CALLS.socket(family, type | Libc.CLOSE_ON_EXEC, 0), "open a socket"));
    option(SOL_SOCKET, SO_REUSEADDR, 1);
    option(SOL_SOCKET, SO_RCVBUFFORCE, BUFFER_BYTES);
    option(SOL_SOCKET, SO_SNDBUFFORCE, BUFFER_BYTES);
    vector.putPointer(0, data);
    vector.putNativeLong(WORD, DATA_BYTES);
    // struct msghdr: name, its length, vectors, their count, control, its length, flags.
    header.putPointer(0, address);
    header.putPointer(2L * WORD, vector);
    header.putNativeLong(3L * WORD, 1);
    header.putPointer(4L * WORD, control);
  }

  static ByteBuffer struct(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
  }

  int interfaceIndex(String name) {
    ByteBuffer request = struct(40).put(name.getBytes(StandardCharsets.US_ASCII));
    Libc.check(Libc.CALLS.ioctl(descriptor, SIOCGIFINDEX, request.array()), "find " + name);
    return request.getInt(16);
  }

  void option(int level, int option, int value) {
    option(level, option, struct(Integer.BYTES).putInt(value));
  }

  void option(int level, int option, ByteBuffer value) {
    Libc.check(
        Libc.CALLS.setsockopt(descriptor, level, option, value.array(), value.capacity()),
        "set socket option " + option);
  }

  void bind(byte[] local) {
    Libc.check(Libc.CALLS.bind(descriptor, local, local.length), "bind a socket");
  }

  void send(byte[] bytes, byte[] to) {
    Libc.check(Libc.CALLS.sendto(descriptor, bytes, bytes.length, 0, to, to.length), "send");
  }

  void stampArrivals() {
    option(SOL_SOCKET, SO_TIMESTAMPNS, 1);
  }

  /** After {@link #stampArrivals}: when the message that {@link #drain} is handing over arrived. */
  long arrivalNanos() {
    long at = WORD + 2L * Integer.BYTES;
    return control.getNativeLong(at) * 1_000_000_000 + control.getNativeLong(at + WORD);
  }

  /** Takes all that waits. */
  void drain(Consumer<Message> consumer) {
    while (descriptor >= 0) {
      header.putInt(WORD, ADDRESS_BYTES);
      header.putNativeLong(5L * WORD, CONTROL_BYTES);
      long length = Libc.CALLS.recvmsg(descriptor, header, MSG_DONTWAIT);
      int error = length < 0 ? Libc.RUNTIME.getLastError() : 0;
      if (error == EAGAIN) {
        return;
      } else if (error != EINTR && error != ENETDOWN) {
        consumer.accept(
            new Message(
                copy(data, Libc.check(length, "receive")),
                copy(address, header.getInt(WORD)),
                control.getInt(WORD + 2L * Integer.BYTES)));
      }
    }
  }

  @Override
  public void close() {
    if (descriptor >= 0) {
      Libc.CALLS.close(descriptor);
      descriptor = -1;
    }
  }

  private static byte[] copy(Pointer memory, int length) {
    byte[] bytes = new byte[length];
    memory.get(0, bytes, 0, length);
    return bytes;
  }
}
