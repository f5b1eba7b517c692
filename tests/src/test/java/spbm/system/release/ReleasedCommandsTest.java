package spbm.system.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.DistPrograms;
import spbm.system.harness.Release;

/** What users typed for the release still works, and prints all that it printed. */
class ReleasedCommandsTest {
  private static final String STUDY =
      """
      title = "Range"
      seeds = 2
      base = { duration = 12, nodes.count = 8, area.size = 400, traffic.receivers = 2, traffic.start = 5 }
      series.spbm.protocol = "spbm"
      series.flood.protocol = "flood"
      experiment.range = { vary = "radio.range", values = [200, 300], charts = ["delivery_ratio"] }
      claim.some = { experiment = "range", says = "Some arrives.", test = "delivered[flood] > 0" }
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "spbm.daemon.settings.SpbmdOptions",
        "spbm.control.Spbmctl",
        "spbm.position.PositionDaemon",
        "spbm.lab.Lab"
      })
  void everyCommandFlagAndExitCodeIsStillThere(String program) throws Exception {
    try (URLClassLoader release = Release.classes()) {
      Class<?> released = release.loadClass(program);
      assertThat(released).isNotSameAs(Class.forName(program));
      assertThat(grammar(Class.forName(program))).containsAll(grammar(released));
    }
  }

  @Test
  void simulatePrintsEveryField() {
    String scenario = Release.dist().resolve("share/conf/scenarios/chain.toml").toString();
    assertThat(JsonShape.of(current("spbm-lab", "simulate", scenario, "--json")))
        .containsAll(JsonShape.of(released("spbm-lab", "simulate", scenario, "--json")));
  }

  @Test
  void aStudyWritesEveryColumnAndTakesReleasedRuns() throws IOException {
    String study = Files.writeString(folder.resolve("study.toml"), STUDY).toString();
    Path old = folder.resolve("old");
    Path fresh = folder.resolve("fresh");
    released("spbm-lab", "study", study, "--out", old.toString());
    current("spbm-lab", "study", study, "--out", fresh.toString());
    for (String file : List.of("runs.csv", "summary.csv", "claims.csv")) {
      assertThat(columns(fresh.resolve(file))).as(file).containsAll(columns(old.resolve(file)));
    }

    current("spbm-lab", "study", study, "--out", old.toString(), "--reuse");
    assertThat(Files.readAllLines(old.resolve("runs.csv"))).hasSize(1 + 2 * 2 * 2);
  }

  @Test
  void positiondPrintsTheSameCsv() {
    String[] words = {"--fixed", "49.49,8.47", "--origin", "49.4875,8.466", "--print"};
    assertThat(current("spbm-positiond", words)).isEqualTo(released("spbm-positiond", words));
  }

  /** Each way to begin a command line, with the number of values that it needs. */
  private static List<String> grammar(Class<?> program) throws Exception {
    Object command = CommandLine.defaultFactory().create(program);
    CommandLine line =
        (CommandLine)
            program
                .getClassLoader()
                .loadClass("spbm.common.Cli")
                .getMethod("commandLine", Object.class)
                .invoke(null, command);
    List<String> grammar = new ArrayList<>();
    describe(line.getCommandName(), line.getCommandSpec(), grammar);
    return grammar;
  }

  private static void describe(String words, CommandSpec command, List<String> grammar) {
    grammar.add(words);
    for (OptionSpec option : command.options()) {
      Stream.of(option.names())
          .forEach(name -> grammar.add(words + " " + name + " takes " + option.arity().min()));
    }
    command
        .usageMessage()
        .exitCodeList()
        .keySet()
        .forEach(each -> grammar.add(words + " exits " + each.strip()));
    command
        .subcommands()
        .forEach((name, each) -> describe(words + " " + name, each.getCommandSpec(), grammar));
  }

  private static List<String> columns(Path csv) throws IOException {
    return List.of(Files.readAllLines(csv).get(0).split(","));
  }

  private static String released(String program, String... words) {
    return run(Release.program(program), words);
  }

  private static String current(String program, String... words) {
    return run(DistPrograms.path(program), words);
  }

  private static String run(String program, String... words) {
    return Commands.check(Stream.concat(Stream.of(program), Stream.of(words)).toList(), "");
  }
}
