package spbm.daemon;

import org.jspecify.annotations.Nullable;
import spbm.daemon.shim.Shim;
import spbm.routing.node.Timers;

/** Tells systemd that the daemon is ready, alive or stopping, as sd_notify(3) describes. */
final class ServiceManager {
  private final Shim shim;
  private final @Nullable String socket = System.getenv("NOTIFY_SOCKET");
  private final long intervalNanos = watchdogIntervalNanos();
  private long nextWakeNanos;

  ServiceManager(Shim shim) {
    this.shim = shim;
    nextWakeNanos = intervalNanos == 0 ? Timers.NEVER : 0;
  }

  void send(String state) {
    if (socket != null) {
      shim.notifySocket(Shim.text(socket), Shim.text(state));
    }
  }

  long nextWakeNanos() {
    return nextWakeNanos;
  }

  /** Called by the packet thread, so that the watchdog bites if that thread hangs. */
  void poll(long nowNanos) {
    if (nowNanos >= nextWakeNanos) {
      nextWakeNanos = nowNanos + intervalNanos;
      send("WATCHDOG=1");
    }
  }

  /** A third of the timeout, or 0 if no watchdog watches this process. */
  private static long watchdogIntervalNanos() {
    String micros = System.getenv("WATCHDOG_USEC");
    String pid = System.getenv("WATCHDOG_PID");
    boolean watched =
        micros != null
            && micros.matches("[1-9]\\d{0,14}")
            && (pid == null || pid.equals(Long.toString(ProcessHandle.current().pid())));
    return watched ? Math.max(Timers.MILLISECOND, Long.parseLong(micros) * 1000 / 3) : 0;
  }
}
