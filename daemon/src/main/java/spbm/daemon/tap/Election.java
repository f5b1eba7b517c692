package spbm.daemon.tap;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.Timers;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * Chooses the one node that serves a LAN. The node that serves goes on serving, unless it has lost
 * the mesh and another has not. A vacancy goes to a node with neighbours, and then to the lowest
 * ID. It does no I/O.
 */
final class Election {
  static final long HELLO_NANOS = 500 * Timers.MILLISECOND;

  private static final long DEAD_NANOS = 5 * HELLO_NANOS;
  private static final long LISTEN_NANOS = 3 * HELLO_NANOS;
  private static final long HANDOVER_NANOS = 5 * Timers.SECOND;
  private static final int MAX_RIVALS = 64;

  /**
   * What a gateway tells the LAN.
   *
   * @param connected whether it has a neighbour in the mesh
   */
  record Hello(long node, boolean serving, boolean connected, boolean leaving) {
    private static final int MAGIC = 0x5350_424d;
    private static final int VERSION = 1;

    static @Nullable Hello read(Reader in) {
      boolean ours = in.i32() == MAGIC && in.u8() == VERSION;
      int flags = in.u8();
      Hello hello = new Hello(in.u48(), (flags & 1) != 0, (flags & 2) != 0, (flags & 4) != 0);
      return ours && in.ok() ? hello : null;
    }

    Writer write(Writer out) {
      return out.u32(MAGIC)
          .u8(VERSION)
          .u8((serving ? 1 : 0) | (connected ? 2 : 0) | (leaving ? 4 : 0))
          .u48(node);
    }
  }

  private record Rival(Hello hello, long heardNanos) {}

  private final long node;
  private final Map<Long, Rival> rivals = new HashMap<>();
  private boolean serving;
  private long listenUntilNanos;
  private long fittestNanos;
  private long decidedNanos;

  Election(long node, long nowNanos) {
    this.node = node;
    listenUntilNanos = nowNanos + LISTEN_NANOS;
    decidedNanos = nowNanos;
  }

  boolean isServing() {
    return serving;
  }

  void onHello(long nowNanos, Hello hello) {
    if (hello.leaving()) {
      rivals.remove(hello.node());
    } else if (hello.node() != node
        && (rivals.size() < MAX_RIVALS || rivals.containsKey(hello.node()))) {
      rivals.put(hello.node(), new Rival(hello, nowNanos));
    }
  }

  /** Call it at each {@link #HELLO_NANOS}, and send what it returns. */
  Hello decide(long nowNanos, boolean connected) {
    if (nowNanos - decidedNanos > DEAD_NANOS && !rivals.isEmpty()) {
      // This process was stopped for so long that all it knows is stale.
      serving = false;
      listenUntilNanos = nowNanos + LISTEN_NANOS;
    }
    decidedNanos = nowNanos;
    rivals.values().removeIf(rival -> nowNanos - rival.heardNanos() > DEAD_NANOS);
    if (connected || !any(Hello::connected) || !serving) {
      fittestNanos = nowNanos;
    }
    if (serving) {
      serving =
          !any(rival -> rival.serving() && rival.node() < node)
              && nowNanos - fittestNanos < HANDOVER_NANOS;
    } else if (nowNanos >= listenUntilNanos) {
      serving =
          !any(
              rival ->
                  rival.serving()
                      || (rival.connected() == connected
                          ? rival.node() < node
                          : rival.connected()));
    }
    return new Hello(node, serving, connected, false);
  }

  private boolean any(Predicate<Hello> test) {
    return rivals.values().stream().map(Rival::hello).anyMatch(test);
  }
}
