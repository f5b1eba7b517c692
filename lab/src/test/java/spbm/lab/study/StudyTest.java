package spbm.lab.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.common.Cli;
import spbm.lab.scenario.Checkout;
import spbm.routing.settings.SettingsException;

class StudyTest {
  /** Flooding takes one frame a packet from each node; with one hop allowed, one frame in all. */
  private static final String STUDY =
      """
      title = "<b>Mine</b>"
      seeds = 3
      base = { duration = 10, area.size = 100, protocol = "flood", traffic.senders = 1 }
      series.plain.label = "<i>plain</i>"
      series.one-hop.mesh.hop_limit = 1
      metric.per_node.formula = "data_frames_per_packet / nodes"
      [experiment.size]
      vary = "nodes.count"
      values = [2, 4, 8]
      quick_x = [2]
      charts = ["data_frames_per_packet, per_node", "delay_ms_median"]
      [experiment.named]
      point.ideal.radio.model = "ideal"
      point.real.radio.model = "802.11"
      set.nodes.count = 3
      [claim.ratio]
      experiment = "size"
      says = "=A1, it says"
      test = "data_frames[plain] / data_frames[one-hop] == x"
      otherwise = "never shown"
      [claim.partly]
      experiment = "size"
      says = "partly"
      test = "data_frames_per_packet.max[plain] < 5"
      otherwise = "shown"
      [claim.false]
      experiment = "size"
      says = "false"
      test = "per_node[plain, 8] > per_node[plain, 2]"
      """;

  @TempDir Path folder;

  @Test
  void computesVerdictsFromTheResults() throws Exception {
    Path out = study(STUDY, "out");

    assertThat(Files.readAllLines(out.resolve("claims.csv")))
        .contains(
            "ratio,\"'=A1, it says\",holds,data_frames[plain] / data_frames[one-hop] == x,4,4,4,true",
            "partly,partly,holds in part,data_frames_per_packet.max[plain] < 5,8,8,5,false",
            "false,false,does not hold,\"per_node[plain, 8] > per_node[plain, 2]\",,1,1,false");
    assertThat(Files.readAllLines(out.resolve("summary.csv")))
        .contains("size,one-hop,4,per_node,3,0.25,0,0.25,0.25");
    assertThat(Files.readAllLines(out.resolve("runs.csv"))).hasSize(1 + 5 * 2 * 3);
    assertThat(Files.readString(out.resolve("report.html")))
        .contains("&lt;b&gt;Mine", "<svg", "<p>shown</p>")
        .doesNotContain("<b>", "<i>plain", "never shown", "NaN", "http");
  }

  @Test
  void givesTheSameBytesOnAnyNumberOfThreadsAndFromReusedRuns() throws Exception {
    Path one = study(STUDY, "one", "--threads=1");
    Path four = study(STUDY, "four", "--threads=4");
    study(STUDY, "reused", "--only=size", "--seeds=2");
    Path reused = study(STUDY, "reused", "--reuse");

    for (String name : List.of("runs.csv", "summary.csv", "claims.csv", "report.html")) {
      assertThat(four.resolve(name)).hasSameBinaryContentAs(one.resolve(name));
      assertThat(reused.resolve(name)).hasSameBinaryContentAs(one.resolve(name));
    }
  }

  @Test
  void reusingPartOfTheRunsKeepsTheOthers() throws Exception {
    Path runs = study(STUDY, "out").resolve("runs.csv");
    List<String> before = Files.readAllLines(runs);
    study(STUDY, "out", "--reuse", "--only=size", "--seeds=1");

    assertThat(Files.readAllLines(runs)).containsExactlyInAnyOrderElementsOf(before);
  }

  @Test
  void reusesOnlyRunsWithTheSameKeys() throws Exception {
    Path runs = study(STUDY, "out").resolve("runs.csv");
    Files.writeString(
        runs, Files.readString(runs).replaceAll("(,r\\p{XDigit}{16}),\\d+,", "$1,777,"));

    assertThat(study(STUDY, "out", "--reuse").resolve("runs.csv")).content().contains(",777,");
    assertThat(study(STUDY, "out", "--reuse", "--set=duration=11").resolve("runs.csv"))
        .content()
        .doesNotContain(",777,");
  }

  @Test
  void aQuickRunPassesNoVerdictOnPointsThatItLeftOut() throws Exception {
    assertThat(study(STUDY, "out", "--quick").resolve("report.html"))
        .content()
        .contains("quick run", ">not measured<")
        .doesNotContain(">does not hold<");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          seeds = 3       | seds = 3             | 2: unknown key 'seds'; did you mean 'seeds'
          mesh.hop_limit  | mesh.hoplimit        | 5: unknown key 'mesh.hoplimit'
          / nodes         | / (nodes             | 6: formula: expected a closing bracket
          [2, 4, 8]       | [2, 4, 0]            | 9: nodes.count: expected a whole number
          [2, 4, 8]       | [2, 4, 4.0]          | 9: values: two points are called 4
          quick_x = [2]   | quick_x = [3]        | 10: quick_x: there is no point '3'
          delay_ms_median | delay                | 11: charts: unknown metric 'delay'; there are delay_ms
          [one-hop] ==    | [two-hop] ==         | 19: test: write data_frames[SERIES]
          == x            | = x                  | 19: test: expected two formulas
          [plain, 8]      | [plain, 9]           | 29: test: there is no point '9'
          """)
  void namesTheLineOfASlipBeforeItRunsAnything(String right, String wrong, String message) {
    assertThatThrownBy(() -> study(STUDY.replace(right, wrong), "out"))
        .isInstanceOf(SettingsException.class)
        .hasMessageStartingWith(folder.resolve("s.toml") + ":" + message);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 + 2 * 3 - 4 / 8      | 6.5
          8 - 2 - 1              | 5
          -2^2 + 2^3^2           | 508
          (1 + a) * 1e-1         | 0.5
          max(abs(-3), sqrt (a)) | 3
          ceil(log2(a + 1))      | 3
          min(9, a, 2, 7)        | 2
          first(0 / 0, a, 1)     | 4
          """)
  void doesArithmetic(String text, double value) {
    assertThat(new Formula(text).value(reference -> 4)).isEqualTo(value);
  }

  /** Student's t is 2.776 for 4 degrees of freedom, and 2.093 for 19. */
  @Test
  void givesConfidenceIntervals() {
    assertThat(Estimate.of(1, 2, 3, 4, 5, Double.NaN).margin())
        .isCloseTo(2.776 * Math.sqrt(2.5 / 5), within(1e-3));
    assertThat(Estimate.of(IntStream.rangeClosed(1, 20).asDoubleStream().toArray()).margin())
        .isCloseTo(2.093 * Math.sqrt(35.0 / 20), within(1e-3));
  }

  @Test
  void theShippedStudiesAndTheManualsExampleAreValid() throws IOException {
    String page = Files.readString(Checkout.file("docs/studies.md"));
    Path example = Files.writeString(folder.resolve("s.toml"), page.split("```(toml)?\n", -1)[2]);
    try (Stream<Path> shipped = Files.list(Checkout.file("conf/studies"))) {
      for (Path file : Stream.concat(Stream.of(example), shipped).toList()) {
        for (boolean quick : List.of(false, true)) {
          StudyFile.Options options =
              new StudyFile.Options(quick, 0, null, List.of(), List.of(), List.of());
          assertThat(StudyFile.read(file, options).experiments()).isNotEmpty();
        }
      }
    }
  }

  private Path study(String text, String out, String... options) throws Exception {
    return study(folder, text, out, options);
  }

  static Path study(Path folder, String text, String out, String... options) throws Exception {
    Path file = Files.writeString(folder.resolve("s.toml"), text);
    StudyCommand command = new StudyCommand();
    Cli.commandLine(command)
        .setOut(new PrintWriter(Writer.nullWriter()))
        .setErr(new PrintWriter(Writer.nullWriter()))
        .parseArgs(
            Stream.concat(
                    Stream.of(file.toString(), "--out=" + folder.resolve(out)), Stream.of(options))
                .toArray(String[]::new));
    command.call();
    return folder.resolve(out);
  }
}
