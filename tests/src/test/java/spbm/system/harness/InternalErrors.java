package spbm.system.harness;

import java.util.ArrayList;
import java.util.List;
import spbm.common.FailureException;
import spbm.lab.testbed.TestbedNode;

/** The faults in their own code that daemons have met, which no test may leave unnoticed. */
public final class InternalErrors {
  private static final int LOG_LINES = 60;

  private InternalErrors() {}

  /** The log also speaks for daemons that have ended, and the counter for lines left out of it. */
  public static List<String> of(List<TestbedNode> nodes) {
    List<String> errors = new ArrayList<>();
    for (TestbedNode node : nodes) {
      long counted = counted(node);
      List<String> logged =
          node.log().lines().dropWhile(line -> !isFault(line)).limit(LOG_LINES).toList();
      if (counted > 0 || !logged.isEmpty()) {
        errors.add(node + " counted " + counted + ", and logged:\n" + String.join("\n", logged));
      }
    }
    return errors;
  }

  private static boolean isFault(String line) {
    return line.contains("internal error") || line.startsWith("Exception in thread");
  }

  private static long counted(TestbedNode node) {
    try {
      return node.counter("internal_errors");
    } catch (FailureException noDaemonAnswers) {
      return 0;
    }
  }
}
