package spbm.daemon.shim;

/** Waits for up to ten descriptors, each known by a token from 0 to 9. Closing one unwatches it. */
public final class Poller {
  public static final int TOKENS = 10;

  public static final int READABLE = 1;
  public static final int WRITABLE = 2;
  public static final int FAULTED = 4;

  /** Reports each event once, so that a timer or a bell need never be read. */
  public static final int EDGE = 8;

  public static final int FOREVER = -1;

  private static final int BITS_PER_TOKEN = 3;

  private final Shim shim;
  private final int descriptor;
  private int ready;

  public Poller(Shim shim) {
    this.shim = shim;
    descriptor = Errno.check(shim.pollerOpen(), "open an epoll descriptor");
  }

  /** Starts to watch a descriptor, or changes what it is watched for. */
  public void watch(int watched, int token, int events) {
    Errno.check(shim.pollerWatch(descriptor, watched, token, events), "watch a descriptor");
  }

  public void await(int timeoutMillis) {
    ready = Errno.check(shim.pollerWait(descriptor, timeoutMillis), "wait for packets");
  }

  /** Whether the last wait found any of these events for a token. */
  public boolean found(int token, int events) {
    return (ready >> BITS_PER_TOKEN * token & events) != 0;
  }
}
