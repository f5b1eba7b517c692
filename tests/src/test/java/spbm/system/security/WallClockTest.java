package spbm.system.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spbm.system.harness.Flow;
import spbm.system.harness.KeyFiles;
import spbm.system.harness.Mesh;
import spbm.system.harness.Needs;
import spbm.system.harness.SystemTest;

/** One daemon of a sealed pair runs under libfaketime, which steps its wall clock alone. */
@SystemTest
class WallClockTest {
  @TempDir Path folder;

  @Test
  void steppingByAYearEitherWayChangesNothing() throws IOException {
    Path offset = KeyFiles.write(folder.resolve("offset"), "+0");
    String library = findLibrary();
    try (Mesh mesh =
            Mesh.chain(2)
                .set("security.key_file", KeyFiles.write(folder.resolve("key"), KeyFiles.FIRST))
                .prepare(
                    fresh ->
                        fresh
                            .node(0)
                            .environment("LD_PRELOAD", library)
                            .environment("FAKETIME_TIMESTAMP_FILE", offset.toString())
                            .environment("FAKETIME_NO_CACHE", "1")
                            .environment("FAKETIME_DONT_FAKE_MONOTONIC", "1")
                            .environment("FAKETIME_FORCE_MONOTONIC_FIX", "0"))
                .start();
        Flow out = mesh.flow(0, 1).awaitRoute();
        Flow in = mesh.flow(1, 0).awaitRoute()) {
      for (String step : List.of("+365d", "-365d")) {
        KeyFiles.write(offset, step);
        out.assertDeliveredOnce(out.send(10));
        in.assertDeliveredOnce(in.send(10));
      }
      try (Flow later = mesh.flow(1, 0).awaitRoute()) {
        later.send(1);
      }
      assertThat(mesh.node(0).stopDaemon()).isZero();
      String stopped =
          mesh.node(0)
              .log()
              .lines()
              .filter(line -> line.endsWith("stopped"))
              .findAny()
              .orElseThrow();
      assertThat(Instant.parse(stopped.split(" ")[0]))
          .as("the daemon's wall clock")
          .isBefore(Instant.now().minus(Duration.ofDays(360)));
    }
  }

  private static String findLibrary() throws IOException {
    try (Stream<Path> folders = Files.list(Path.of("/usr/lib"))) {
      Optional<Path> found =
          folders
              .map(each -> each.resolve("faketime/libfaketimeMT.so.1"))
              .filter(Files::exists)
              .findAny();
      Needs.that(found.isPresent(), "the package libfaketime, which 'make test' installs");
      return found.orElseThrow().toString();
    }
  }
}
