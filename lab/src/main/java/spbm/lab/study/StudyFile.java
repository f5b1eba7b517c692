package spbm.lab.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import spbm.common.Assignment;
import spbm.common.TomlFile;
import spbm.lab.scenario.Scenario;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;
import spbm.routing.settings.SettingsException;

/** Reads a study and checks all of it, so that a slip shows before the first run. */
final class StudyFile {
  /** Of tables of one kind, of an experiment's points, and of seeds. */
  static final int MAX_ITEMS = 1000;

  private static final int MAX_CELLS = 10_000;
  private static final int MAX_RUNS = 100_000;

  private static final Setting<String> TITLE = text("title");
  private static final Setting<String> ABOUT = text("about");
  private static final Setting<Integer> SEEDS = Setting.integer("seeds", 5, 1, MAX_ITEMS, "");
  private static final Setting<Integer> QUICK_SEEDS =
      Setting.integer("quick_seeds", 2, 1, MAX_ITEMS, "");
  private static final Setting<Integer> FIRST_SEED =
      Setting.integer("first_seed", 1, 0, Integer.MAX_VALUE, "");
  private static final Setting<String> LABEL = text("label");
  private static final Setting<String> X_LABEL = text("x_label");
  private static final Setting<List<String>> SERIES = names("series");
  private static final Setting<List<String>> QUICK_X = names("quick_x");
  private static final Setting<List<String>> CHARTS = names("charts");
  private static final Setting<List<String>> COLUMNS = names("columns");
  private static final Setting<String> EXPERIMENT = text("experiment");
  private static final Setting<String> SAYS = text("says");
  private static final Setting<List<Comparison>> TEST = Setting.list("test", Comparison::read, "");
  private static final Setting<List<String>> AT = names("at");
  private static final Setting<String> NOTE = text("note");
  private static final Setting<String> OTHERWISE = text("otherwise");

  private final Path file;
  private final Options options;
  private final Table root;
  private final Settings top;
  private final Metrics metrics;
  private final Map<Study.Series, List<Assignment>> series = new LinkedHashMap<>();

  /** The names of each experiment's points, those that this run leaves out included. */
  private final Map<String, List<String>> pointNames = new HashMap<>();

  private int cellCount;
  private int runCount;

  /** What the command line asks for. Zero seeds leaves their number to the file. */
  record Options(boolean quick, int seeds, List<String> only, List<Assignment> overrides) {}

  private StudyFile(Path file, Options options) {
    this.file = file;
    this.options = options;
    root = new Table("", file + ":1", TomlFile.read(file));
    top =
        root.without("base", "quick", "series", "experiment", "metric", "claim")
            .read(TITLE, ABOUT, SEEDS, QUICK_SEEDS, FIRST_SEED);
    metrics = new Metrics(root.each("metric"));
    for (Table table : root.each("series")) {
      Object label =
          table.entries().stream()
              .filter(each -> each.key().equalsIgnoreCase(LABEL.key()))
              .map(Assignment::value)
              .findFirst()
              .orElse(table.name());
      series.put(
          new Study.Series(table.name(), label.toString(), series.size()),
          table.without(LABEL.key()).entries());
    }
  }

  static Study read(Path file, Options options) {
    return new StudyFile(file, options).study();
  }

  private Study study() {
    if (series.isEmpty() || root.each("experiment").isEmpty()) {
      throw root.wrong("a study needs a table [series.NAME] and a table [experiment.NAME]");
    }
    Map<String, Study.Experiment> experiments = new LinkedHashMap<>();
    root.each("experiment").forEach(table -> experiments.put(table.name(), experiment(table)));
    for (String wanted : options.only()) {
      if (!experiments.containsKey(wanted)) {
        throw new SettingsException(
            "--only: " + unknown("experiment", wanted, experiments.keySet()));
      }
    }
    List<Study.Claim> claims =
        root.each("claim").stream().map(table -> claim(table, experiments)).toList();
    String name = String.valueOf(file.getFileName()).replaceFirst("(?i)\\.toml$", "");
    return new Study(
        name,
        top.isSet(TITLE) ? top.get(TITLE) : name,
        top.get(ABOUT),
        options.quick(),
        metrics,
        experiments.values().stream().filter(each -> !each.cells().isEmpty()).toList(),
        claims);
  }

  private Study.Experiment experiment(Table table) {
    Settings keys =
        table
            .without("set", "quick", "point")
            .read(
                TITLE,
                ABOUT,
                SEEDS,
                SERIES,
                X_LABEL,
                QUICK_X,
                CHARTS,
                COLUMNS,
                Sweep.VARY,
                Sweep.VALUES,
                Sweep.X);
    List<List<String>> charts =
        (keys.isSet(CHARTS) ? keys.get(CHARTS) : List.of("delivery_ratio", "mac_bytes"))
            .stream().map(chart -> List.of(chart.split("[\\s,]+", -1))).toList();
    charts.forEach(chart -> chart.forEach(each -> metrics.demandKnown(each, table, CHARTS)));
    keys.get(COLUMNS).forEach(each -> metrics.demandKnown(each, table, COLUMNS));
    List<Long> seeds = seeds(keys);
    List<Study.Cell> cells = cells(table, keys);
    runCount += cells.size() * seeds.size();
    if (runCount > MAX_RUNS) {
      throw table.wrong("the study passes the limit of " + MAX_RUNS + " runs here; split it");
    }
    return new Study.Experiment(
        table.name(),
        keys.isSet(TITLE) ? keys.get(TITLE) : table.name(),
        keys.get(ABOUT),
        keys.isSet(X_LABEL)
            ? keys.get(X_LABEL)
            : keys.get(Sweep.VARY).stream().findFirst().orElse(""),
        seeds,
        cells,
        charts,
        Stream.concat(charts.stream().flatMap(List::stream), keys.get(COLUMNS).stream())
            .distinct()
            .toList());
  }

  private List<Long> seeds(Settings keys) {
    int full = (keys.isSet(SEEDS) ? keys : top).get(SEEDS);
    int count = options.quick() ? Math.min(full, top.get(QUICK_SEEDS)) : full;
    return LongStream.range(0, options.seeds() > 0 ? options.seeds() : count)
        .mapToObj(i -> top.get(FIRST_SEED) + i)
        .toList();
  }

  private List<Study.Cell> cells(Table table, Settings keys) {
    Map<Study.Point, List<Assignment>> points = Sweep.read(table, keys);
    pointNames.put(table.name(), points.keySet().stream().map(each -> lower(each.name())).toList());
    keys.get(QUICK_X).forEach(name -> demandPoint(table.name(), name, table, QUICK_X));
    List<Study.Series> chosen = chosenSeries(table, keys);
    cellCount += points.size() * chosen.size();
    if (cellCount > MAX_CELLS) {
      throw table.wrong("the study passes the limit of " + MAX_CELLS + " scenarios here; split it");
    }
    Scenario shared =
        apply(
            Scenario.named(table.where()),
            root.child("base").entries(),
            table.child("set").entries());
    Scenario quick = apply(shared, root.child("quick").entries(), table.child("quick").entries());
    boolean wanted = options.only().isEmpty() || options.only().contains(table.name());
    List<Study.Cell> cells = new ArrayList<>();
    points.forEach(
        (point, steps) -> {
          boolean skipped =
              options.quick()
                  && keys.isSet(QUICK_X)
                  && !keys.get(QUICK_X).contains(lower(point.name()));
          for (Study.Series line : wanted && !skipped ? chosen : List.<Study.Series>of()) {
            Scenario own =
                apply(
                    options.quick() ? quick : shared, series.getOrDefault(line, List.of()), steps);
            cells.add(new Study.Cell(point, line, override(own).check()));
          }
        });
    return cells;
  }

  private List<Study.Series> chosenSeries(Table table, Settings keys) {
    List<String> names = series.keySet().stream().map(Study.Series::name).toList();
    for (String name : keys.get(SERIES)) {
      if (!names.contains(name)) {
        throw table.wrong(SERIES, unknown("series", name, names));
      }
    }
    return series.keySet().stream()
        .filter(each -> !keys.isSet(SERIES) || keys.get(SERIES).contains(each.name()))
        .toList();
  }

  private Scenario apply(Scenario scenario, List<Assignment> first, List<Assignment> second) {
    Scenario changed = scenario;
    for (Assignment each : Stream.concat(first.stream(), second.stream()).toList()) {
      changed = changed.with(each, file);
    }
    return changed;
  }

  private Scenario override(Scenario scenario) {
    Scenario changed = scenario;
    for (Assignment each : options.overrides()) {
      changed = changed.with(each);
    }
    return changed;
  }

  private Study.Claim claim(Table table, Map<String, Study.Experiment> experiments) {
    Settings keys = table.read(EXPERIMENT, SAYS, TEST, AT, NOTE, OTHERWISE);
    Study.Experiment experiment = experiments.get(lower(keys.get(EXPERIMENT)));
    if (experiment == null) {
      throw table.wrong(
          EXPERIMENT, unknown("experiment", keys.get(EXPERIMENT), experiments.keySet()));
    } else if (keys.get(SAYS).isEmpty() || keys.get(TEST).isEmpty()) {
      throw table.wrong("claim '" + table.name() + "' needs the keys says and test");
    }
    keys.get(AT).forEach(name -> demandPoint(experiment.name(), name, table, AT));
    keys.get(TEST)
        .forEach(test -> test.references().forEach(used -> check(used, experiment, table)));
    return new Study.Claim(
        table.name(),
        keys.get(SAYS),
        experiment,
        keys.get(TEST),
        keys.get(AT),
        keys.get(NOTE),
        keys.get(OTHERWISE));
  }

  private void check(Formula.Reference used, Study.Experiment experiment, Table table) {
    metrics.demandKnown(used.metric(), table, TEST);
    List<String> names = experiment.series().stream().map(Study.Series::name).toList();
    if (!names.isEmpty() && !names.contains(used.series()) && !used.metric().equals("x")) {
      throw table.wrong(
          TEST, "write " + used.metric() + "[SERIES]: " + unknown("series", used.series(), names));
    } else if (!List.of("", "min", "max").contains(used.statistic())) {
      throw table.wrong(TEST, "after a metric and a dot comes min or max");
    } else if (!used.point().isEmpty()) {
      demandPoint(experiment.name(), used.point(), table, TEST);
    }
  }

  private void demandPoint(String experiment, String name, Table table, Setting<?> key) {
    List<String> names = pointNames.getOrDefault(experiment, List.of());
    if (!names.contains(name)) {
      throw table.wrong(key, unknown("point", name, names));
    }
  }

  private static String unknown(String kind, String name, Collection<String> known) {
    return "there is no " + kind + " '" + name + "'; choose from " + String.join(", ", known);
  }

  private static Setting<String> text(String key) {
    return Setting.text(key, "", "");
  }

  private static Setting<List<String>> names(String key) {
    return Setting.list(key, value -> lower(Sweep.nameOf(value)), "");
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
