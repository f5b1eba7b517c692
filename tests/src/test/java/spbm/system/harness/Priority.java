package spbm.system.harness;

import spbm.lab.testbed.Commands;

/**
 * Lets a daemon that has started go before the programs that other tests are starting. Those would
 * keep it from the processor for most of a second, and its neighbours would take it for gone.
 */
final class Priority {
  /** Linux weighs sessions against each other where it has autogroups, and otherwise threads. */
  private static final String RAISE =
      "echo -15 >/proc/$0/autogroup; cd /proc/$0/task && renice --priority -15 --pid *";

  private Priority() {}

  /** Does nothing if the daemon has ended, or where root lacks {@code CAP_SYS_NICE}. */
  static void raise(Process daemon) {
    if (daemon.isAlive()) {
      Commands.run(new ProcessBuilder("sh", "-c", RAISE, Long.toString(daemon.pid())), "");
    }
  }
}
