package spbm.system.position;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import spbm.lab.testbed.DistPrograms;
import spbm.lab.testbed.TestbedNode;
import spbm.system.harness.Wait;

/** A running spbm-positiond, and the position that its node has from it. */
final class Positiond implements AutoCloseable {
  private final TestbedNode node;
  private final double metresPerUnit;
  private final Path logFile;
  private final Process process;

  /** Metres from the origin; NaN when the node has no position. */
  record Offset(double east, double north) {}

  Positiond(TestbedNode node, String... arguments) throws IOException {
    this.node = node;
    metresPerUnit =
        node.request("read config").stream()
                .filter(line -> line.startsWith("area.size"))
                .mapToDouble(line -> Double.parseDouble(line.replaceAll(".*[ =]", "")))
                .sum()
            / 65_536;
    logFile = Files.createTempFile(node.logFile().getParent(), "positiond", ".log");
    List<String> words = new ArrayList<>(List.of(DistPrograms.path("spbm-positiond")));
    words.addAll(List.of("--control", node.controlSocket().toString()));
    words.addAll(List.of(arguments));
    process = node.start(logFile, words);
  }

  Offset offset() {
    String[] words = node.request("read pos").get(0).split(" ");
    return words.length < 2
        ? new Offset(Double.NaN, Double.NaN)
        : new Offset(metres(words[0]), metres(words[1]));
  }

  void awaitAt(double east, double north) {
    Wait.until(
        "the node is " + east + " m east and " + north + " m north",
        () -> {
          Offset now = offset();
          return Math.hypot(now.east - east, now.north - north) < 1;
        });
  }

  void awaitNone() {
    Wait.until("the node has no position", () -> Double.isNaN(offset().east));
  }

  /** Waits for a line of the log, and gives all that hold that text. */
  List<String> awaitLogged(String text) throws IOException {
    Wait.until("spbm-positiond logs '" + text + "'", () -> log().contains(text));
    return log().lines().filter(line -> line.contains(text)).toList();
  }

  String log() throws IOException {
    return Files.readString(logFile);
  }

  @Override
  public void close() {
    kill();
  }

  /** Sends SIGTERM, and gives the exit code. */
  int stop() {
    process.destroy();
    return process.onExit().join().exitValue();
  }

  void kill() {
    process.destroyForcibly().onExit().join();
  }

  private double metres(String coordinate) {
    return (Integer.parseInt(coordinate, 16) - 0x5555) * metresPerUnit;
  }
}
