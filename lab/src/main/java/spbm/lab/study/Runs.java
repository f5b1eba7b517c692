package spbm.lab.study;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import spbm.common.Assignment;
import spbm.common.FailureException;
import spbm.lab.scenario.RandomStreams;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.results.Numbers;
import spbm.routing.settings.SettingsException;

/** All simulations of a study. What they give does not depend on the number of threads. */
final class Runs {
  /** Values are kept as the CSV holds them, so that runs read back give the same report. */
  static final int DIGITS = 9;

  private final Study study;
  private final Map<String, Map<String, Double>> byFingerprint = new HashMap<>();

  private record Job(String fingerprint, Study.Experiment experiment, Study.Cell cell, long seed) {
    /** A rough guess: the frames sent, times the nodes that hear each. */
    double cost() {
      Scenario scenario = cell.scenario();
      double disc = Math.PI * scenario.range() * scenario.range();
      double hearers =
          scenario.nodeCount() * Math.min(1, disc / scenario.width() / scenario.height());
      return scenario.nodeCount() * (scenario.duration() + scenario.packetCount()) * (1 + hearers);
    }
  }

  /** Runs with the fingerprint of a known one are not made again. */
  Runs(Study study, List<Csv.Run> known) {
    this.study = study;
    known.forEach(run -> byFingerprint.put(run.fingerprint(), run.values()));
  }

  /** Has the runs of these series made again. */
  void forget(List<String> series) {
    for (Study.Experiment experiment : study.experiments()) {
      for (Study.Cell cell : experiment.cells()) {
        if (series.stream().anyMatch(word -> Study.isCalled(cell.series().name(), word))) {
          experiment.seeds().forEach(seed -> byFingerprint.remove(fingerprint(cell, seed)));
        }
      }
    }
  }

  /** The same for two runs with the same keys, movement file and seed. */
  static String fingerprint(Study.Cell cell, long seed) {
    long hash = RandomStreams.mix(seed) + cell.scenario().filesHash();
    for (char letter : keysOf(cell).toString().toCharArray()) {
      hash = RandomStreams.mix(hash + letter);
    }
    return "r" + HexFormat.of().toHexDigits(hash);
  }

  /** The value in force for each key that was set, sorted by key. */
  static Map<String, String> keysOf(Study.Cell cell) {
    Map<String, String> keys = new TreeMap<>();
    for (Assignment each : cell.scenario().assignments()) {
      keys.put(each.key().toLowerCase(Locale.ROOT), each.value().toString());
    }
    return keys;
  }

  void simulate(int threads, ProgressBar progress) throws InterruptedException {
    List<Job> jobs = missingJobs();
    progress.begin(jobs.size(), jobs.stream().mapToDouble(Job::cost).sum());
    ExecutorService pool =
        Executors.newFixedThreadPool(
            threads,
            task -> {
              Thread thread = new Thread(task, "study");
              thread.setDaemon(true);
              return thread;
            });
    try {
      List<Future<Map<String, Double>>> futures =
          jobs.stream().map(job -> pool.submit(() -> run(job, progress))).toList();
      for (int i = 0; i < jobs.size(); i++) {
        byFingerprint.put(jobs.get(i).fingerprint, await(futures.get(i), jobs.get(i)));
      }
    } finally {
      pool.shutdownNow();
      progress.end();
    }
  }

  /** Empty if that run has not been made. */
  Map<String, Double> measured(Study.Cell cell, long seed) {
    return byFingerprint.getOrDefault(fingerprint(cell, seed), Map.of());
  }

  Estimate estimate(Study.Experiment experiment, Study.Cell cell, String metric) {
    return Estimate.of(
        experiment.seeds().stream()
            .map(seed -> study.metrics().complete(measured(cell, seed), cell))
            .mapToDouble(values -> Metrics.valueIn(values, metric))
            .toArray());
  }

  /** The costliest first, so that no thread is left alone with one at the end. */
  private List<Job> missingJobs() {
    Map<String, Job> jobs = new LinkedHashMap<>();
    for (Study.Experiment experiment : study.experiments()) {
      for (Study.Cell cell : experiment.cells()) {
        for (long seed : experiment.seeds()) {
          String fingerprint = fingerprint(cell, seed);
          jobs.putIfAbsent(fingerprint, new Job(fingerprint, experiment, cell, seed));
        }
      }
    }
    jobs.keySet().removeAll(byFingerprint.keySet());
    return jobs.values().stream().sorted(Comparator.comparingDouble(job -> -job.cost())).toList();
  }

  private static Map<String, Double> run(Job job, ProgressBar progress) {
    Map<String, Double> values = AnalysisRuns.run(job.cell.scenario(), job.seed);
    values.replaceAll(
        (name, value) -> value.isNaN() ? value : Numbers.round(value, DIGITS).doubleValue());
    progress.advance(job.cost());
    return values;
  }

  private static Map<String, Double> await(Future<Map<String, Double>> future, Job job)
      throws InterruptedException {
    try {
      return future.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof SettingsException wrong) {
        throw wrong;
      } else if (e.getCause() instanceof OutOfMemoryError full) {
        throw full;
      }
      throw new FailureException(
          String.format(
              Locale.ROOT,
              "experiment %s, series %s, point '%s', seed %d failed: %s",
              job.experiment.name(),
              job.cell.series().name(),
              job.cell.point().name(),
              job.seed,
              e.getCause()),
          e);
    }
  }
}
