package spbm.lab.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static spbm.lab.study.StudyTest.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.common.FailureException;

/** What a study needs to hold one series against several, on several workloads. */
class RivalsStudyTest {
  /** Flooding takes a frame from each node. With one hop allowed, only the neighbour is served. */
  private static final String STUDY =
      """
      seeds = 1
      first_seed = 50
      quick_first_seed = 7
      series.ours.protocol = "flood"
      series.rival-same = { protocol = "flood", flood.jitter = 0.02, label = "<same>" }
      series.rival-short = { protocol = "flood", mesh.hop_limit = 1 }
      series.aside = { protocol = "flood", charted = false, label = "uncharted" }
      [experiment.line]
      scenario = "line.toml"
      point.wifi.radio.profile = "wifi"
      point.pi.radio.profile = "pi"
      charts = ["delivery_ratio vs airtime_s"]
      columns = ["flows.extra.sent", "flows.absent.sent"]
      [experiment.pair]
      like = "line"
      set.nodes.positions = [[0, 0], [100, 0]]
      [experiment.given]
      like = "line"
      needs = "nodes.cut"
      [experiment.load-pi]
      scenario = "line.toml"
      vary = "traffic.rate"
      values = [1, 4, 2]
      [claim.frames]
      says = "no dearer than a rival that delivers"
      experiment = ["line", "pair"]
      against = ["rival-same", "rival-short"]
      when = "delivery_ratio[each] >= 0.99"
      test = "data_frames_per_packet[ours] <= data_frames_per_packet[each]"
      [claim.peak]
      says = "peak"
      experiment = "load-pi"
      test = "sent[ours] - 10 >= sent.peak[ours] - 10"
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeScenario() throws IOException {
    Files.writeString(
        folder.resolve("line.toml"),
        """
        duration = 12
        radio.model = "ideal"
        nodes.positions = [[0, 0], [200, 0], [400, 0]]
        traffic = { start = 0, senders = [0], receivers = "all" }
        flow.extra = { senders = [0], receivers = "all" }
        """);
  }

  @Test
  void testsEachRivalThatMeetsTheConditionInEachExperiment() throws Exception {
    Path out = study(folder, STUDY, "out", "--at=wifi");

    assertThat(lastFields(out, "claims.csv", 4))
        .containsExactly(
            "line wifi rival-same,3,3,true",
            "pair wifi rival-same,2,2,true",
            "pair wifi rival-short,2,1,false");
    assertThat(Files.readAllLines(out.resolve("summary.csv")))
        .contains("line,ours,wifi,flows.extra.sent,1,10,,10,10")
        .contains("line,ours,wifi,flows.absent.sent,0,,,,");
    String page = Files.readString(out.resolve("report.html"));
    assertThat(page).contains("Left out: given", ">&lt;same&gt;</text>", ">99.9%<");
    assertThat(page).doesNotContain("uncharted</text>", "NaN", "<same>");
  }

  @Test
  void aPeakIsTheMostSoFar() throws Exception {
    assertThat(lastFields(study(folder, STUDY, "out", "--only=load"), "claims.csv", 4))
        .containsExactly("1,10,10,true", "4,40,40,true", "2,20,40,false");
  }

  @Test
  void strictFailsOnAClaimThatFailsAndStillWritesTheReport() throws Exception {
    study(folder, STUDY, "good", "--strict", "--only=line");

    assertThatThrownBy(() -> study(folder, STUDY, "bad", "--strict", "--only=pair"))
        .isInstanceOf(FailureException.class)
        .hasMessageStartingWith("1 of 2 claims failed");
    assertThat(folder.resolve("bad/report.html")).exists();
  }

  @Test
  void anInputGoesOnlyToTheExperimentThatNeedsIt() throws Exception {
    Path out = study(folder, STUDY, "out", "--at=wifi", "--set=nodes.cut=[[0,1]]");

    assertThat(Files.readAllLines(out.resolve("summary.csv")))
        .contains("line,ours,wifi,delivery_ratio,1,1,,1,1")
        .contains("given,ours,wifi,delivery_ratio,1,0,,0,0");
  }

  @ParameterizedTest
  @CsvSource({"--threads=1,50", "--quick,7", "--first-seed=9,9"})
  void keepsTuningAndJudgingSeedsApart(String option, int seed) throws Exception {
    assertThat(study(folder, STUDY, "out", "--only=pair", option).resolve("runs.csv"))
        .content()
        .contains("pair,ours,pi," + seed + ",");
  }

  @Test
  void rerunsOnlyTheSeriesNamed() throws Exception {
    Path runs = study(folder, STUDY, "out", "--only=pair", "--at=pi").resolve("runs.csv");
    Files.writeString(
        runs, Files.readString(runs).replaceAll("(,r\\p{XDigit}{16}),\\d+,", "$1,777,"));

    study(folder, STUDY, "out", "--only=pair", "--at=pi", "--rerun=rival");

    assertThat(Files.readAllLines(runs))
        .filteredOn(line -> line.contains(",777,"))
        .extracting(line -> line.split(",", -1)[1])
        .containsExactly("ours", "aside");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          like = "line"  | like = "lime" | --quick       | 15: like: there is no earlier experiment 'lime'
          line.toml      | lime.toml     | --quick       | 9: scenario: cannot read
          "rival-short"] | "short"]      | --quick       | 27: against: there is no series 'short'
          ratio[each]    | ratio[eech]   | --quick       | 28: when: write delivery_ratio[SERIES]
          extra.sent     | extra.frames  | --quick       | 13: columns: unknown metric
          seeds = 1      | seeds = 1     | --at=lora     | --at: there is no point 'lora'
          seeds = 1      | seeds = 1     | --rerun=their | --rerun: there is no series 'their'
          seeds = 1      | seeds = 1     | --only=given  | nothing is left to run; given needs --set nodes.cut
          """)
  void namesTheCauseOfASlip(String right, String wrong, String option, String message) {
    assertThatThrownBy(() -> study(folder, STUDY.replace(right, wrong), "out", option))
        .hasMessageContaining(message);
  }

  private static List<String> lastFields(Path out, String file, int count) throws IOException {
    return Files.readAllLines(out.resolve(file)).stream()
        .skip(1)
        .map(line -> line.replaceFirst(".*?,((?:[^,]*,){" + (count - 1) + "}[^,]*)$", "$1"))
        .toList();
  }
}
