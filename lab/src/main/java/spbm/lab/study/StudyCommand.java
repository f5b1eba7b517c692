package spbm.lab.study;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import spbm.common.Assignment;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.common.TextFiles;
import spbm.common.UsageException;
import spbm.lab.scenario.ScenarioWarnings;

/** {@code spbm-lab study}. */
@Command(
    name = "study",
    description = "Runs a sweep of simulations, and writes CSV and an HTML report.")
public final class StudyCommand implements Callable<Integer> {
  private static final int MAX_THREADS = 1024;
  private static final int MAX_CSV_BYTES = 256 << 20;
  private static final String RUNS_FILE = "runs.csv";

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "NAME",
      description = "A study that comes with spbm-lab, such as spbm, or a study file.")
  private String name = "";

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description =
          "Where report.html, runs.csv, summary.csv and claims.csv go. Default: results/NAME.")
  private @Nullable Path out;

  @Option(names = "--quick", description = "Fewer seeds, points and seconds: a first look.")
  private boolean quick;

  @Option(names = "--threads", paramLabel = "N", description = "Default: one for each core.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--seeds", paramLabel = "N", description = "Runs for each point.")
  private @Nullable Integer seeds;

  @Option(
      names = "--only",
      paramLabel = "EXPERIMENT",
      split = ",",
      description = "Leaves the other experiments out.")
  private List<String> only = new ArrayList<>();

  @Option(
      names = "--at",
      paramLabel = "POINT",
      split = ",",
      description = "Leaves the other points out, such as all radios but pi.")
  private List<String> at = new ArrayList<>();

  @Option(names = "--first-seed", paramLabel = "N", description = "Runs on other seeds.")
  private @Nullable Integer firstSeed;

  @Option(names = "--strict", description = "Exits with 1 if a claim fails.")
  private boolean strict;

  @Option(
      names = "--rerun",
      paramLabel = "SERIES",
      split = ",",
      description = "As --reuse, but makes the runs of these series again.")
  private List<String> rerun = new ArrayList<>();

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Overrides a key in every run.")
  private List<String> overrides = new ArrayList<>();

  @Option(
      names = "--reuse",
      description = "Takes the runs that the folder's runs.csv holds already, and makes the rest.")
  private boolean reuse;

  @Override
  public Integer call() throws IOException, InterruptedException {
    demandBetweenOneAnd(MAX_THREADS, "--threads", threads);
    demandBetweenOneAnd(StudyFile.MAX_ITEMS, "--seeds", seeds == null ? 1 : seeds);
    Study study =
        StudyFile.read(
            find(name),
            new StudyFile.Options(
                quick,
                seeds == null ? 0 : seeds,
                firstSeed,
                lower(only),
                lower(at),
                overrides.stream().map(Assignment::parse).toList()));
    demandSeries(study);
    warn(study);
    Path folder = out == null ? Path.of("results", study.name()) : out;
    prepareFolder(folder);
    List<Csv.Run> earlier = earlierRuns(folder);
    Runs runs = new Runs(study, earlier);
    runs.forget(lower(rerun));
    try {
      runs.simulate(
          threads, new ProgressBar(spec.commandLine().getErr(), System.console() != null));
    } finally {
      // After a failure too, so that --reuse need not make the finished runs again.
      Files.writeString(folder.resolve(RUNS_FILE), Csv.runs(study, runs, earlier));
    }
    List<Verdict> verdicts = study.claims().stream().map(each -> Verdict.of(each, runs)).toList();
    Files.writeString(folder.resolve("summary.csv"), Csv.summary(study, runs));
    Files.writeString(folder.resolve("claims.csv"), Csv.claims(verdicts));
    Files.writeString(folder.resolve("report.html"), StudyReport.html(study, runs, verdicts));
    print(study, runs, verdicts, folder);
    long failed = verdicts.stream().filter(each -> !each.failures().isEmpty()).count();
    if (strict && failed > 0) {
      throw new FailureException(failed + " of " + verdicts.size() + " claims failed; see above");
    }
    return 0;
  }

  /** Each warning once, however many runs have it. */
  private void warn(Study study) {
    Set<String> lines = new LinkedHashSet<>();
    for (Study.Experiment experiment : study.experiments()) {
      for (Study.Cell cell : experiment.cells()) {
        experiment
            .seeds()
            .forEach(seed -> lines.addAll(ScenarioWarnings.of(cell.scenario().layout(seed))));
      }
    }
    lines.forEach(spec.commandLine().getErr()::println);
  }

  private void demandSeries(Study study) {
    List<String> names =
        study.experiments().stream()
            .flatMap(each -> each.series().stream())
            .map(Study.Series::name)
            .distinct()
            .toList();
    for (String word : lower(rerun)) {
      if (names.stream().noneMatch(each -> Study.isCalled(each, word))) {
        throw new UsageException("--rerun: " + Table.unknown("series", word, names));
      }
    }
  }

  private static List<String> lower(List<String> words) {
    return words.stream().map(each -> each.toLowerCase(Locale.ROOT)).toList();
  }

  /** A study that is shipped wins over a folder of the same name, but not over a file. */
  private static Path find(String name) throws IOException {
    String home = System.getProperty("spbm.home");
    Path shipped =
        (home == null ? Path.of("conf") : Path.of(home, "share", "conf")).resolve("studies");
    for (Path each :
        List.of(Path.of(name), shipped.resolve(name.toLowerCase(Locale.ROOT) + ".toml"))) {
      if (Files.exists(each) && !Files.isDirectory(each)) {
        return each;
      }
    }
    try (Stream<Path> files = Files.isDirectory(shipped) ? Files.list(shipped) : Stream.empty()) {
      String names =
          files
              .map(each -> String.valueOf(each.getFileName()))
              .filter(each -> each.endsWith(".toml"))
              .map(each -> each.replace(".toml", ""))
              .sorted()
              .collect(Collectors.joining(", "));
      throw new UsageException(
          "there is no study '" + name + "'; give a file, or one of: " + names);
    }
  }

  private static void prepareFolder(Path folder) {
    try {
      Files.createDirectories(folder);
      Files.delete(Files.createTempFile(folder, ".study", ""));
    } catch (IOException e) {
      throw new FailureException(
          "cannot write into " + folder + ": " + Errors.reason(e) + "; give --out another folder",
          e);
    }
  }

  private List<Csv.Run> earlierRuns(Path folder) {
    Path file = folder.resolve(RUNS_FILE);
    return (reuse || !rerun.isEmpty()) && Files.exists(file)
        ? Csv.readRuns(file.toString(), TextFiles.read(file, MAX_CSV_BYTES))
        : List.of();
  }

  private void print(Study study, Runs runs, List<Verdict> verdicts, Path folder) {
    PrintWriter text = spec.commandLine().getOut();
    for (Study.Experiment experiment : study.experiments()) {
      text.printf("%s%n%n", Errors.oneLine(experiment.title()));
      text.printf("%s%n%n", Figures.markdown(Figures.rows(study, experiment, runs)));
    }
    for (Verdict verdict : verdicts) {
      text.printf("%-14s %s%n", verdict.word(), Errors.oneLine(verdict.claim().says()));
      Comparison shown = null;
      for (Verdict.Reading reading : verdict.failures()) {
        if (!reading.test().equals(shown)) {
          shown = reading.test();
          text.printf("%-14s   %s%n", "", Errors.oneLine(shown.toString().replaceAll("\\s+", " ")));
        }
        text.printf("%-14s     %s%n", "", Errors.oneLine(reading.text()));
      }
    }
    study.leftOut().forEach(line -> text.printf("%nleft out: %s%n", Errors.oneLine(line)));
    text.printf("%nreport: %s%n", folder.resolve("report.html"));
    text.flush();
  }

  private static void demandBetweenOneAnd(int most, String option, int value) {
    if (value < 1 || value > most) {
      throw new UsageException(option + ": expected 1 to " + most + ", not " + value);
    }
  }
}
