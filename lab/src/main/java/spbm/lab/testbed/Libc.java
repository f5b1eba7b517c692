package spbm.lab.testbed;

import java.nio.file.Path;
import jnr.ffi.LibraryLoader;
import jnr.ffi.Pointer;
import jnr.ffi.Runtime;
import jnr.ffi.annotations.In;
import jnr.ffi.annotations.Out;
import jnr.ffi.types.size_t;
import jnr.ffi.types.ssize_t;
import spbm.common.FailureException;

/**
 * The C library's socket calls. Java's own sockets cannot enter a namespace, see the interfaces in
 * it, or turn {@code IP_MULTICAST_ALL} off.
 */
final class Libc {
  static final Calls CALLS = LibraryLoader.create(Calls.class).load("c");
  static final Runtime RUNTIME = Runtime.getRuntime(CALLS);

  /** The size of a pointer and of a C long. */
  static final int WORD_BYTES = RUNTIME.addressSize();

  static final int CLOSE_ON_EXEC = 0x80000;

  private static final int CLONE_NEWNET = 0x40000000;

  /** Public, because jnr-ffi implements it from a class loader of its own. */
  public interface Calls {
    int open(String path, int flags);

    int close(int descriptor);

    int setns(int descriptor, int type);

    int socket(int family, int type, int protocol);

    int bind(int socket, @In byte[] address, int length);

    int ioctl(int socket, @size_t long request, @In @Out byte[] argument);

    int setsockopt(int socket, int level, int option, @In byte[] value, int length);

    @ssize_t
    long sendto(
        int socket, @In byte[] data, @size_t long size, int flags, @In byte[] to, int toLength);

    @ssize_t
    long recvmsg(int socket, Pointer message, int flags);

    String strerror(int error);
  }

  private Libc() {}

  /** Moves the calling thread, and no other. */
  static void enterNetworkNamespace(Path file) {
    int descriptor = check(CALLS.open(file.toString(), CLOSE_ON_EXEC), "open " + file);
    try {
      check(CALLS.setns(descriptor, CLONE_NEWNET), "enter " + file);
    } finally {
      CALLS.close(descriptor);
    }
  }

  static int check(long result, String action) {
    if (result < 0) {
      throw new FailureException(
          "cannot " + action + ": " + CALLS.strerror(RUNTIME.getLastError()));
    }
    return (int) result;
  }
}
