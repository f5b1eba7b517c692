package spbm.lab.bench;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import spbm.common.FailureException;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.DistPrograms;
import spbm.lab.testbed.Testbed;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.Topology;

/** From launch until the control socket answers, with the rules in place, against a bare JVM. */
final class StartTime {
  private static final Duration POLL_INTERVAL = Duration.ofMillis(2);

  private StartTime() {}

  static List<Figure> measure(BenchOptions plan) {
    List<Double> ours = new ArrayList<>();
    List<Double> bare = new ArrayList<>();
    try (Testbed testbed = Testbed.create(Topology.chain(1))) {
      TestbedNode node = testbed.node(0);
      // The first round fills the page cache.
      for (int round = 0; round <= 2 * plan.rounds(); round++) {
        ours.add(daemonMillis(node, plan));
        bare.add(bareMillis(testbed, node));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return List.of(
        Figure.of("start", "ms", ours.subList(1, ours.size()))
            .against("bare JVM", bare.subList(1, bare.size())));
  }

  private static double daemonMillis(TestbedNode node, BenchOptions plan) {
    long startNanos = System.nanoTime();
    node.launchDaemon(plan.daemonArguments());
    while (node.daemon().isAlive() && !(Files.exists(node.controlSocket()) && node.answers())) {
      Commands.pause(POLL_INTERVAL);
    }
    double millis = (System.nanoTime() - startNanos) / 1e6;
    node.awaitDaemon();
    node.stopDaemon();
    return millis;
  }

  /** It gets the daemon's collector and compiler, which start faster than the default ones. */
  private static double bareMillis(Testbed testbed, TestbedNode node) throws IOException {
    Path library = DistPrograms.folder().resolveSibling("lib");
    ProcessBuilder command =
        node.command(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + library.resolve("common.jvm"),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                jars(library, "{jnr-,jffi-,asm-}*.jar")
                    + File.pathSeparator
                    + jars(library, "spbm-lab-*.jar"),
                BareJvm.class.getName(),
                library.resolve("libspbm.so").toString()));
    long startNanos = System.nanoTime();
    Process process = testbed.start(command);
    try (InputStream output = process.getInputStream()) {
      if (output.read() < 0) {
        throw new FailureException("a bare JVM could not load the shim; run make");
      }
      double millis = (System.nanoTime() - startNanos) / 1e6;
      process.onExit().join();
      return millis;
    }
  }

  private static String jars(Path folder, String pattern) throws IOException {
    StringJoiner path = new StringJoiner(File.pathSeparator);
    try (var jars = Files.newDirectoryStream(folder, pattern)) {
      jars.forEach(jar -> path.add(jar.toString()));
    }
    return path.toString();
  }
}
