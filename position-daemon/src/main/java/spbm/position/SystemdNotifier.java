package spbm.position;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import spbm.common.Errors;
import spbm.position.feed.StateLog;

/**
 * Tells systemd that the daemon is ready, and then that it is alive.
 *
 * <p>That takes a Unix datagram socket, which the JDK lacks, so systemd-notify does the sending.
 */
final class SystemdNotifier {
  private final StateLog log;
  private final boolean present = System.getenv("NOTIFY_SOCKET") != null;
  private final long intervalNanos = watchdogNanos() / 3;
  private boolean ready;
  private long lastNanos;

  SystemdNotifier(StateLog log) {
    this.log = log;
  }

  /** Call on every turn of the main loop. */
  void beat() {
    long nowNanos = System.nanoTime();
    if (present && (!ready || (intervalNanos > 0 && nowNanos - lastNanos > intervalNanos))) {
      send(ready ? "WATCHDOG=1" : "READY=1");
      ready = true;
      lastNanos = nowNanos;
    }
  }

  private void send(String message) {
    try {
      new ProcessBuilder("systemd-notify", message)
          .redirectInput(Redirect.INHERIT)
          .redirectOutput(Redirect.DISCARD)
          .redirectError(Redirect.INHERIT)
          .start();
    } catch (IOException e) {
      log.enter("systemd", "cannot notify systemd: " + Errors.reason(e));
    }
  }

  private static long watchdogNanos() {
    String micros = System.getenv("WATCHDOG_USEC");
    return micros != null && micros.matches("\\d{1,15}") ? Long.parseLong(micros) * 1000 : 0;
  }
}
