package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.DistPrograms;
import spbm.system.harness.Release;
import spbm.system.harness.SystemTest;

/** The benchmark runs. What it finds is no test's business. */
@SystemTest
class BenchTest {
  @Test
  void printsATableAndJson() {
    String output =
        Commands.check(
            DistPrograms.path("spbm-lab"),
            "bench",
            "--only",
            "relay,key,start",
            "--rounds",
            "1",
            "--seconds",
            "0.1",
            "--protocol",
            "flood",
            "--release",
            Release.dist().toString());

    assertThat(output).containsPattern("(?m)^relay_cpu +us/packet +[0-9.]+$");
    assertThat(output).containsPattern("(?m)^sender_cpu_release .* release [0-9.]+ +[0-9.]+$");
    assertThat(output).containsPattern("(?m)^keyed_relay_cpu .* open [0-9.]+ +[0-9.]+$");
    assertThat(output).containsPattern("(?m)^start +ms .* bare JVM ");
    assertThat(output).containsPattern("(?m)^\\{.*\"resident_memory\":\\{\"unit\":\"MB\"");
  }

  @ParameterizedTest
  @CsvSource({
    "--only, speed, choose from relay",
    "--only, simulator, --ns2",
    "--peer, /nowhere, nrlsmf",
    "--release, /nowhere, dist/"
  })
  void refusesWrongUsageInOneLine(String option, String value, String remedy) {
    Commands.Result result =
        Commands.run(new ProcessBuilder(DistPrograms.path("spbm-lab"), "bench", option, value), "");

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err().lines()).singleElement().asString().contains(remedy);
  }
}
