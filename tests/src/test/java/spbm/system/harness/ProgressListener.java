package spbm.system.harness;

import java.io.PrintStream;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;

/** Prints a line for each class as it ends, and the totals, when {@code spbm.progress} is set. */
public final class ProgressListener implements TestExecutionListener {
  private final Map<TestIdentifier, Long> startNanos = new HashMap<>();

  /** Kept, since a test may replace {@code System.out} while another class ends. */
  private final PrintStream out = System.out;

  private boolean enabled;
  private int passed;
  private int failed;
  private int skipped;

  @Override
  public void testPlanExecutionStarted(TestPlan plan) {
    enabled = plan.getConfigurationParameters().getBoolean("spbm.progress").orElse(false);
  }

  @Override
  public synchronized void executionStarted(TestIdentifier test) {
    startNanos.put(test, System.nanoTime());
  }

  @Override
  public synchronized void executionSkipped(TestIdentifier test, String reason) {
    skipped++;
    print("skipped " + test.getDisplayName() + ": " + reason);
  }

  @Override
  public synchronized void executionFinished(TestIdentifier test, TestExecutionResult result) {
    switch (result.getStatus()) {
      case SUCCESSFUL -> passed += test.isTest() ? 1 : 0;
      case ABORTED -> executionSkipped(test, result.getThrowable().orElseThrow().getMessage());
      case FAILED -> {
        failed++;
        print("FAILED " + test.getDisplayName() + ": " + result.getThrowable().orElse(null));
      }
    }
    if (test.getSource().orElse(null) instanceof ClassSource) {
      double seconds = (System.nanoTime() - startNanos.get(test)) / 1e9;
      print(String.format(Locale.ROOT, "%6.1f s  %s", seconds, test.getDisplayName()));
    }
  }

  @Override
  public synchronized void testPlanExecutionFinished(TestPlan plan) {
    print("%d passed, %d failed, %d skipped".formatted(passed, failed, skipped));
  }

  private void print(String line) {
    if (enabled) {
      out.println(line);
    }
  }
}
