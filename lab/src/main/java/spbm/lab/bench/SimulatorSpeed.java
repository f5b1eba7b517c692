package spbm.lab.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import spbm.common.FailureException;
import spbm.common.UsageException;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.Simulation;
import spbm.lab.sim.results.Measure;
import spbm.lab.testbed.Commands;

/** The simulator against ns-2: 100 moving nodes, of which 10 flood 60 packets each. */
final class SimulatorSpeed {
  private static final int WARM_UP_RUNS = 15;
  private static final int RUNS_PER_ROUND = 5;
  private static final int MAX_ROUNDS = 3;
  private static final String MOVEMENT = "100-nodes.movement";
  private static final String SCRIPT = "scripts/flood.tcl";

  /** Makes every node's traces off, whatever the script asks for, and then runs the script. */
  private static final String WITHOUT_TRACING =
      """
      Simulator instproc configure-as-asked [Simulator info instargs node-config] [Simulator info instbody node-config]
      Simulator instproc node-config args {
        eval $self configure-as-asked $args -macTrace OFF -agentTrace OFF -routerTrace OFF -movementTrace OFF
      }
      set script [lindex $argv 0]
      set argv [lrange $argv 1 end]
      source $script
      """;

  private SimulatorSpeed() {}

  static void check(Path folder) {
    for (String name : List.of(MOVEMENT, SCRIPT)) {
      if (!Files.isReadable(folder.resolve(name))) {
        throw new UsageException(
            folder + " has no " + name + "; give --ns2 the folder of the reference scenario");
      }
    }
  }

  static List<Figure> measure(BenchOptions plan) {
    Path folder = Objects.requireNonNull(plan.ns2());
    Scenario scenario =
        Scenario.of("protocol=flood", "duration=70", "traffic.start=5", "traffic.stop=65")
            .set("nodes.trace", folder.resolve(MOVEMENT).toAbsolutePath().toString())
            .with("traffic.senders=0,1,2,3,4,5,6,7,8,9", "traffic.receivers=all");
    IntStream.range(0, WARM_UP_RUNS).forEach(seed -> Simulation.run(scenario, seed));
    List<Double> ourSeconds = new ArrayList<>();
    List<Double> ourDeliveries = new ArrayList<>();
    List<Double> theirSeconds = new ArrayList<>();
    List<Double> theirDeliveries = new ArrayList<>();
    for (int round = 1; round <= Math.min(MAX_ROUNDS, plan.rounds()); round++) {
      long startNanos = System.nanoTime();
      double delivered = 0;
      for (int run = 0; run < RUNS_PER_ROUND; run++) {
        delivered += Simulation.run(scenario, round * RUNS_PER_ROUND + run).get(Measure.DELIVERED);
      }
      ourSeconds.add((System.nanoTime() - startNanos) / 1e9 / RUNS_PER_ROUND);
      ourDeliveries.add(delivered / RUNS_PER_ROUND);
      startNanos = System.nanoTime();
      theirDeliveries.add(runNs2(folder, round));
      theirSeconds.add((System.nanoTime() - startNanos) / 1e9);
    }
    return List.of(
        Figure.of("simulator_speed", "runs/min", perMinute(ourSeconds))
            .against("ns-2", perMinute(theirSeconds)),
        Figure.of("simulator_deliveries", "packets", ourDeliveries)
            .against("ns-2", theirDeliveries));
  }

  private static List<Double> perMinute(List<Double> seconds) {
    return seconds.stream().map(each -> 60 / each).toList();
  }

  /** Returns how many packets it delivered. */
  private static double runNs2(Path folder, int seed) {
    String script = folder.resolve(SCRIPT).toAbsolutePath().toString();
    Commands.Result result =
        Commands.run(
            new ProcessBuilder("ns", "/dev/stdin", script, "random", "10", "" + seed),
            WITHOUT_TRACING);
    if (result.out().contains(" MAC ")) {
      throw new FailureException("ns-2 traced its MAC, which would slow it; use Debian's ns2");
    }
    String mark = "RESULT delivered ";
    return result
        .out()
        .lines()
        .filter(line -> line.startsWith(mark))
        .mapToDouble(line -> Double.parseDouble(line.substring(mark.length())))
        .findFirst()
        .orElseThrow(
            () -> new FailureException("ns-2 gave no result (apt install ns2): " + result.err()));
  }
}
