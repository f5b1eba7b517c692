package spbm.system.harness;

import java.time.Duration;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ThrowingRunnable;

/** Waits for conditions, for so long that only a fault makes the time run out. */
public final class Wait {
  private Wait() {}

  public static void until(String what, Callable<Boolean> condition) {
    patiently().alias(what).until(condition);
  }

  public static void untilAsserted(ThrowingRunnable assertion) {
    patiently().untilAsserted(assertion);
  }

  public static ConditionFactory patiently() {
    return Awaitility.await()
        .atMost(Duration.ofSeconds(60))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50))
        .pollInSameThread()
        .dontCatchUncaughtExceptions();
  }
}
