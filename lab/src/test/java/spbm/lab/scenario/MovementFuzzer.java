package spbm.lab.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import spbm.common.TextFiles;
import spbm.common.UsageException;
import spbm.routing.settings.SettingsException;

/** The Jazzer target for ns-2 movement files. A file is refused, or gives routes that end. */
public final class MovementFuzzer {
  private static final int MAX_LEGS = 100_000;
  private static final String SEED =
      """
      # two nodes
      $node_(0) set X_ 100.5
      $node_(0) set Y_ 2e2
      $node_(0) set Z_ 0
      $node_(1) set X_ 0
      $node_(1) set Y_ 0
      $god_ set-dist 0 1 1
      $ns_ at 1.0 "$node_(0) setdest 300 400 5.0"
      $ns_ at 2.5 "$node_(0) setdest 10 40 0"
      $ns_ at 2.7 "$node_(1) set X_ -7"
      $ns_ at 2.8 "$node_(5) setdest 1 2 3 4"
      $ns_ at 3 "$god_ set-dist 0 1 2"
      """;

  private MovementFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    MovementFile file;
    try {
      file = MovementFile.parse("trace", TextFiles.decode(input, "trace"));
    } catch (SettingsException | UsageException refusal) {
      assertThat(refusal.getMessage()).startsWith("trace").doesNotContain("\n");
      return;
    }
    for (int node = 0; node < file.starts().size(); node++) {
      walk(file.route(node), file.starts().get(node));
    }
  }

  /** Writes a first corpus into a folder. */
  public static void main(String[] arguments) throws IOException {
    Files.writeString(Path.of(arguments[0], "seed"), SEED);
    Files.writeString(Path.of(arguments[0], "seed-waypoints"), "0 5 5 2 5 5 12 45 5\n0 1 1\n");
    Files.writeString(Path.of(arguments[0], "seed-wide"), SEED, StandardCharsets.UTF_16);
  }

  private static void walk(Trajectory route, Point start) {
    Trajectory.Leg leg = route.next(0, start);
    for (int legs = 0; Double.isFinite(leg.endSeconds()); legs++) {
      Point reached = leg.at(leg.endSeconds());
      assertThat(reached.x() + reached.y()).isFinite();
      assertThat(legs).isLessThan(MAX_LEGS);
      leg = route.next(leg.endSeconds(), reached);
    }
  }
}
