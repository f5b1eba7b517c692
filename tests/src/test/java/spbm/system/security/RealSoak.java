package spbm.system.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.TestbedNode;
import spbm.system.harness.Flow;
import spbm.system.harness.KeyFiles;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;

/**
 * Ten minutes of churn round one relay of a sealed mesh, for {@code make soak}. Groups come and go,
 * a node wanders, and another keeps crashing. The relay's memory, tables and descriptors must be no
 * larger at the end than halfway through.
 */
@SystemTest
class RealSoak {
  private static final int MINUTES = 10;

  @TempDir Path folder;

  private record Sample(long megabytes, long entries, long descriptors) {}

  @Test
  void memoryAndTablesStayFlat() throws IOException {
    try (Mesh mesh =
        Mesh.at(5000, 5000, 5200, 5000, 5400, 5000, 5200, 5200)
            .set("security.key_file", KeyFiles.write(folder.resolve("key"), KeyFiles.FIRST))
            .start()) {
      TestbedNode relay = mesh.node(1);
      List<Sample> samples = new ArrayList<>();
      long startNanos = System.nanoTime();
      System.out.println("minute  resident MB  table entries  descriptors  packets relayed");
      for (int round = 0; samples.size() < MINUTES; round++) {
        churn(mesh, round);
        if (Duration.ofNanos(System.nanoTime() - startNanos).toMinutes() > samples.size()) {
          Sample sample = sample(relay);
          samples.add(sample);
          System.out.printf(
              "%6d %12d %14d %12d %16d%n",
              samples.size(),
              sample.megabytes,
              sample.entries,
              sample.descriptors,
              relay.counter("packets_relayed"));
        }
      }
      Sample halfway = samples.get(MINUTES / 2 - 1);
      Sample last = samples.get(MINUTES - 1);
      assertThat(last.megabytes).isLessThanOrEqualTo(halfway.megabytes + 4);
      assertThat(last.entries).isLessThanOrEqualTo(halfway.entries + 6);
      assertThat(last.descriptors).isLessThanOrEqualTo(halfway.descriptors + 2);
      assertThat(mesh.total("internal_errors")).isZero();
    }
  }

  private static void churn(Mesh mesh, int round) {
    mesh.move(3, 5100 + 50 * (round % 5), 5200);
    if (round % 8 == 0) {
      mesh.node(2).killDaemon();
      mesh.node(2).startDaemon();
    }
    String group = round % 2 == 0 ? Mesh.freshGroup() : Mesh.freshIpv6Group();
    try (Flow flow = mesh.flow(group, round % 3 == 0 ? 2 : 0, round % 3 == 0 ? 0 : 2, 3)) {
      flow.awaitRoute();
      for (int tick = 0; tick < 50; tick++) {
        flow.burst(10);
        flow.sender().send(new byte[5000]);
        Commands.pause(Duration.ofMillis(50));
      }
      flow.awaitRoute();
    }
  }

  private static Sample sample(TestbedNode node) throws IOException {
    try (Stream<Path> open = Files.list(Path.of("/proc/" + node.daemon().pid() + "/fd"))) {
      return new Sample(
          Memory.residentMegabytes(node), node.counter("table_entries"), open.count());
    }
  }
}
