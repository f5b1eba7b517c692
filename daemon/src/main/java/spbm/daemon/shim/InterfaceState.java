package spbm.daemon.shim;

import org.jspecify.annotations.Nullable;

/** What the kernel says of a network interface at one moment. */
public record InterfaceState(
    int index, boolean up, boolean running, int mtu, boolean ethernet, long address) {
  private static final int FLAG_UP = 1;
  private static final int FLAG_RUNNING = 0x40;
  private static final int HARDWARE_ETHERNET = 1;

  /** Null if there is no such interface. */
  public static @Nullable InterfaceState of(Shim shim, String name) {
    Int64Array state = new Int64Array(5);
    int result = shim.interfaceState(Shim.text(name), state.bytes);
    if (result == Errno.NO_DEVICE) {
      return null;
    }
    Errno.check(result, "read the state of " + name);
    return new InterfaceState(
        (int) state.get(0),
        (state.get(1) & FLAG_UP) != 0,
        (state.get(1) & FLAG_RUNNING) != 0,
        (int) state.get(2),
        state.get(3) == HARDWARE_ETHERNET,
        state.get(4));
  }

  /** Unlike a record's own {@code equals}, this sets up no method handles at the first call. */
  public boolean sameAs(@Nullable InterfaceState other) {
    return other != null
        && index == other.index
        && up == other.up
        && running == other.running
        && mtu == other.mtu
        && ethernet == other.ethernet
        && address == other.address;
  }
}
