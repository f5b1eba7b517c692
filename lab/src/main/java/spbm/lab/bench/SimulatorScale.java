package spbm.lab.bench;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import spbm.common.FailureException;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.DistPrograms;
import spbm.routing.stack.Protocols;

/** {@code spbm-lab simulate} from start to exit: the paper's scenario, and fifty times its size. */
final class SimulatorScale {
  private static final Duration POLL = Duration.ofMillis(20);

  private SimulatorScale() {}

  static List<Figure> measure(BenchOptions plan) {
    String protocol = "--protocol=" + plan.nodeSettings().get(Protocols.PROTOCOL);
    List<Double> seconds =
        Stream.generate(() -> run(protocol).seconds).limit(plan.rounds()).toList();
    Cost large = run(protocol, "--set=nodes.count=5000", "--set=area.size=7071");
    return List.of(
        Figure.of("simulate_100_nodes", "s", seconds),
        Figure.of("simulate_5000_nodes", "s", large.seconds),
        Figure.of("simulate_5000_nodes_memory", "MB", large.megabytes));
  }

  private record Cost(double seconds, double megabytes) {}

  private static Cost run(String... options) {
    Path scenario = DistPrograms.folder().resolveSibling("share/conf/scenarios/paper.toml");
    List<String> command =
        new ArrayList<>(List.of(DistPrograms.path("spbm-lab"), "simulate", scenario.toString()));
    command.addAll(List.of(options));
    long startNanos = System.nanoTime();
    Process process =
        Commands.start(
            new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT));
    double megabytes = 0;
    while (process.isAlive()) {
      try {
        megabytes = Usage.peakResidentMegabytes(process);
      } catch (FailureException | UncheckedIOException e) {
        // It has just ended, and the last reading stands.
      }
      Commands.pause(POLL);
    }
    if (process.exitValue() != 0) {
      throw new FailureException("spbm-lab simulate failed; see its message above");
    }
    return new Cost((System.nanoTime() - startNanos) / 1e9, megabytes);
  }
}
