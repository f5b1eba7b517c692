package spbm.lab.bench;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.Testbed;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.Topology;
import spbm.routing.node.Timers;

/** The CPU of six daemons that all hear each other and carry nothing. Each is one sample. */
final class RestCost {
  private static final int SETTLING_SAMPLES = 5;

  private RestCost() {}

  static List<Figure> measure(BenchOptions plan) {
    try (Testbed testbed = Testbed.create(Topology.grid(3, 2, 80))) {
      testbed.startDaemons(plan.daemonArguments());
      pause(SETTLING_SAMPLES * plan.seconds());
      List<Process> daemons = testbed.nodes().stream().map(TestbedNode::daemon).toList();
      List<Long> before = daemons.stream().map(Usage::cpuNanos).toList();
      long startNanos = System.nanoTime();
      pause(2 * plan.rounds() * plan.seconds());
      double spanNanos = System.nanoTime() - startNanos;
      List<Double> percent =
          IntStream.range(0, daemons.size())
              .mapToObj(i -> 100 * (Usage.cpuNanos(daemons.get(i)) - before.get(i)) / spanNanos)
              .toList();
      return List.of(Figure.of("rest_cpu", "% of core", percent));
    }
  }

  private static void pause(double seconds) {
    Commands.pause(Duration.ofNanos((long) (seconds * Timers.SECOND)));
  }
}
