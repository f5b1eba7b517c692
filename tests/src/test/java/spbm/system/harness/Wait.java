package spbm.system.harness;

import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ThrowingRunnable;
import spbm.lab.testbed.Commands;

/** Waits for conditions, for so long that only a fault makes the time run out. */
public final class Wait {
  private Wait() {}

  public static void until(String what, Callable<Boolean> condition) {
    patiently().alias(what).until(condition);
  }

  public static void untilAsserted(ThrowingRunnable assertion) {
    patiently().untilAsserted(assertion);
  }

  /** Prints how long a wait took. That depends on the machine's load, so it is not asserted. */
  public static void timed(String what, Runnable wait) {
    long startNanos = System.nanoTime();
    wait.run();
    System.out.printf(
        Locale.ROOT, "%10s%s: %.1f s%n", "", what, (System.nanoTime() - startNanos) / 1e9);
  }

  /** For a condition that is cheap to test, and is waited for many times over. */
  public static ConditionFactory briskly() {
    return patiently().pollInterval(Duration.ofMillis(2));
  }

  public static ConditionFactory patiently() {
    return Awaitility.await()
        .atMost(Commands.PATIENCE.dividedBy(3))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50))
        .pollInSameThread()
        .dontCatchUncaughtExceptions();
  }
}
