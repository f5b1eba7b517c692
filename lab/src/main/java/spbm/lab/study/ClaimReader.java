package spbm.lab.study;

import java.util.List;
import java.util.Map;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;

/** Reads a table {@code [claim.NAME]}, and checks every name in it against the experiments. */
final class ClaimReader {
  private static final Setting<List<String>> EXPERIMENT = Table.names("experiment");
  private static final Setting<String> SAYS = Table.text("says");
  private static final Setting<List<Comparison>> TEST = Setting.list("test", Comparison::read, "");
  private static final Setting<List<Comparison>> WHEN = Setting.list("when", Comparison::read, "");
  private static final Setting<List<String>> AGAINST = Table.names("against");
  private static final Setting<List<String>> AT = Table.names("at");
  private static final Setting<String> NOTE = Table.text("note");
  private static final Setting<String> OTHERWISE = Table.text("otherwise");

  private final Table table;
  private final Settings keys;
  private final Metrics metrics;

  /** The names of each experiment's points, those that this run leaves out included. */
  private final Map<String, List<String>> pointNames;

  ClaimReader(Table table, Metrics metrics, Map<String, List<String>> pointNames) {
    this.table = table;
    this.metrics = metrics;
    this.pointNames = pointNames;
    keys = table.read(EXPERIMENT, SAYS, TEST, WHEN, AGAINST, AT, NOTE, OTHERWISE);
  }

  Study.Claim read(Map<String, Study.Experiment> known) {
    List<String> names = keys.get(EXPERIMENT).isEmpty() ? List.of("") : keys.get(EXPERIMENT);
    names.forEach(name -> table.demandOneOf(EXPERIMENT, "experiment", name, known.keySet()));
    if (keys.get(SAYS).isEmpty() || keys.get(TEST).isEmpty()) {
      throw table.wrong("claim '" + table.name() + "' needs the keys says and test");
    }
    List<Study.Experiment> experiments =
        known.values().stream().filter(each -> names.contains(each.name())).toList();
    experiments.forEach(this::check);
    return new Study.Claim(
        table.name(),
        keys.get(SAYS),
        experiments,
        keys.get(AGAINST).isEmpty() ? List.of("") : keys.get(AGAINST),
        keys.get(WHEN),
        keys.get(TEST),
        keys.get(AT),
        keys.get(NOTE),
        keys.get(OTHERWISE));
  }

  private void check(Study.Experiment experiment) {
    List<String> points = pointNames.getOrDefault(experiment.name(), List.of());
    keys.get(AT).forEach(name -> table.demandOneOf(AT, "point", name, points));
    List<String> series = experiment.series().stream().map(Study.Series::name).toList();
    if (!series.isEmpty()) {
      keys.get(AGAINST).forEach(name -> table.demandOneOf(AGAINST, "series", name, series));
    }
    for (Setting<List<Comparison>> key : List.of(TEST, WHEN)) {
      keys.get(key)
          .forEach(test -> test.references().forEach(used -> check(key, used, series, points)));
    }
  }

  private void check(
      Setting<?> key, Formula.Reference used, List<String> series, List<String> points) {
    metrics.demandKnown(used.metric(), table, key);
    boolean named =
        series.contains(used.series())
            || (used.series().equals(Study.Claim.EACH) && !keys.get(AGAINST).isEmpty());
    if (!series.isEmpty() && !named && !used.metric().equals("x")) {
      throw table.wrong(
          key,
          "write " + used.metric() + "[SERIES]: " + Table.unknown("series", used.series(), series));
    } else if (!List.of("", "min", "max", "peak").contains(used.statistic())) {
      throw table.wrong(key, "after a metric and a dot comes min, max or peak");
    } else if (!used.point().isEmpty()) {
      table.demandOneOf(key, "point", used.point(), points);
    }
  }
}
