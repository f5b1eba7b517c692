package spbm.daemon;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Shim;
import spbm.routing.wire.NodeId;

/** One of the node's interfaces, as a monitor last saw it. Any thread may ask for its warnings. */
final class WatchedInterface {
  private static final Logger LOG = LoggerFactory.getLogger(WatchedInterface.class);

  final String name;

  private final Shim shim;
  private volatile @Nullable InterfaceState state;

  WatchedInterface(Shim shim, String name) {
    this.shim = shim;
    this.name = name;
    state = read();
  }

  /** Null while there is none that carries Ethernet frames. */
  @Nullable InterfaceState state() {
    return state;
  }

  /** What the kernel says now. */
  @Nullable InterfaceState read() {
    InterfaceState now = InterfaceState.of(shim, name);
    return now != null && now.ethernet() ? now : null;
  }

  boolean differsFrom(@Nullable InterfaceState now) {
    return now == null ? state != null : !now.sameAs(state);
  }

  void accept(@Nullable InterfaceState now) {
    state = now;
    if (now == null || !now.up()) {
      LOG.info("{} is {}", name, now == null ? "gone" : "down");
    } else {
      LOG.info(
          "{} is up, with address {} and MTU {}{}",
          name,
          NodeId.format(now.address()),
          now.mtu(),
          now.running() ? "" : ", but has no carrier");
    }
  }

  List<String> warnings() {
    InterfaceState last = state;
    if (last == null) {
      return List.of(
          "waiting for the interface " + name + "; plug it in, or check its name with ip link");
    } else if (!last.up()) {
      return List.of(
          name + " is down; run spbmctl radio up " + name + ", or ip link set " + name + " up");
    }
    return List.of();
  }
}
