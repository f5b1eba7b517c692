package spbm.system.security;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import spbm.lab.testbed.TestbedNode;

/** What the kernel says of a daemon's memory. */
final class Memory {
  private Memory() {}

  static long residentMegabytes(TestbedNode node) {
    return kilobytes(node, "VmRSS:") / 1024;
  }

  static long peakMegabytes(TestbedNode node) {
    return kilobytes(node, "VmHWM:") / 1024;
  }

  private static long kilobytes(TestbedNode node, String field) {
    try (Stream<String> lines = Files.lines(Path.of("/proc/" + node.daemon().pid() + "/status"))) {
      String line = lines.filter(each -> each.startsWith(field)).findFirst().orElseThrow();
      return Long.parseLong(line.replaceAll("\\D", ""));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
