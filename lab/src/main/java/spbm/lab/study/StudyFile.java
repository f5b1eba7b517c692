package spbm.lab.study;

import static spbm.lab.study.Table.names;
import static spbm.lab.study.Table.text;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spbm.common.Assignment;
import spbm.common.TomlFile;
import spbm.common.UsageException;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;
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
  private static final Setting<Integer> QUICK_FIRST_SEED =
      Setting.integer("quick_first_seed", 1, 0, Integer.MAX_VALUE, "");
  private static final Setting<Boolean> CHARTED = Setting.flag("charted", true, "");
  private static final Setting<String> LIKE = text("like");
  private static final Setting<String> SCENARIO = text("scenario");
  private static final Setting<List<String>> NEEDS = names("needs");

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

  /** Keys that some experiment needs from the command line. The others do not get them. */
  private final Set<String> inputs = new HashSet<>();

  private final List<String> leftOut = new ArrayList<>();

  /** What the command line asks for. Zero seeds, or no first one, leaves that to the file. */
  record Options(
      boolean quick,
      int seeds,
      @Nullable Integer firstSeed,
      List<String> only,
      List<String> at,
      List<Assignment> overrides) {}

  private StudyFile(Path file, Options options) {
    this.file = file;
    this.options = options;
    root = new Table("", file + ":1", TomlFile.readWithTables(file, ScenarioKeys.FILE_LIMITS));
    refuseMisplacedKeys();
    top =
        root.without("base", "quick", "series", "experiment", "metric", "claim")
            .read(TITLE, ABOUT, SEEDS, QUICK_SEEDS, FIRST_SEED, QUICK_FIRST_SEED);
    metrics = new Metrics(root.each("metric"));
    for (Table table : root.each("series")) {
      Object label =
          table.entries().stream()
              .filter(each -> each.key().equalsIgnoreCase(LABEL.key()))
              .map(Assignment::value)
              .findFirst()
              .orElse(table.name());
      series.put(
          new Study.Series(
              table.name(), label.toString(), series.size(), table.peek(CHARTED).get(CHARTED)),
          table.without(LABEL.key(), CHARTED.key()).entries());
    }
  }

  static Study read(Path file, Options options) {
    return new StudyFile(file, options).study();
  }

  /** A key that is right but stands in the wrong table would be called unknown. */
  private void refuseMisplacedKeys() {
    for (Assignment each : root.entries()) {
      String key = each.key().toLowerCase(Locale.ROOT);
      if (key.equals("protocol")
          || ScenarioKeys.ALL.stream().anyMatch(own -> own.key().equals(key))) {
        throw new SettingsException(
            each.where() + ": " + key + " is a scenario's key; move the line under [base]");
      } else if (key.matches(
          "(base|quick|series\\.[^.]+)\\.(title|about|(quick_)?(seeds|first_seed))")) {
        throw new SettingsException(
            each.where() + ": this is the study's own key; move the line above the first table");
      } else if (key.matches("experiment\\.[^.]+\\..+")
          && ScenarioKeys.ALL.stream().anyMatch(own -> own.key().equals(key.split("\\.", 3)[2]))) {
        throw new SettingsException(
            each.where() + ": this is a scenario's key; write set." + key.split("\\.", 3)[2]);
      }
    }
  }

  private Study study() {
    if (series.isEmpty() || root.each("experiment").isEmpty()) {
      throw root.wrong("a study needs a table [series.NAME] and a table [experiment.NAME]");
    }
    Map<String, Table> tables = experimentTables();
    Map<String, Study.Experiment> experiments = new LinkedHashMap<>();
    tables.forEach((name, table) -> experiments.put(name, experiment(table)));
    for (String wanted : options.only()) {
      if (tables.keySet().stream().noneMatch(name -> isOnly(name, wanted))) {
        throw new SettingsException(
            "--only: " + Table.unknown("experiment", wanted, experiments.keySet()));
      }
    }
    List<String> points = pointNames.values().stream().flatMap(List::stream).distinct().toList();
    for (String wanted : options.at()) {
      if (!points.contains(wanted)) {
        throw new SettingsException("--at: " + Table.unknown("point", wanted, points));
      }
    }
    if (!leftOut.isEmpty() && experiments.values().stream().allMatch(e -> e.cells().isEmpty())) {
      throw new SettingsException("nothing is left to run; " + leftOut.get(0));
    }
    List<Study.Claim> claims =
        root.each("claim").stream()
            .map(table -> new ClaimReader(table, metrics, pointNames).read(experiments))
            .toList();
    String name = String.valueOf(file.getFileName()).replaceFirst("(?i)\\.toml$", "");
    return new Study(
        name,
        top.isSet(TITLE) ? top.get(TITLE) : name,
        top.get(ABOUT),
        options.quick(),
        metrics,
        experiments.values().stream().filter(each -> !each.cells().isEmpty()).toList(),
        claims,
        leftOut);
  }

  /** Each with what it takes over from an earlier one. */
  private Map<String, Table> experimentTables() {
    Map<String, Table> tables = new LinkedHashMap<>();
    for (Table own : root.each("experiment")) {
      Settings keys = own.peek(LIKE, NEEDS);
      Table model = tables.get(lower(keys.get(LIKE)));
      if (keys.isSet(LIKE)) {
        own.demandOneOf(LIKE, "earlier experiment", lower(keys.get(LIKE)), tables.keySet());
      }
      tables.put(own.name(), model == null ? own : own.over(model.without("title", "about")));
      inputs.addAll(keys.get(NEEDS));
    }
    return tables;
  }

  /** A word that is no experiment's whole name stands for all that have it between hyphens. */
  private boolean isOnly(String experiment, String word) {
    return root.child("experiment").child(word).entries().isEmpty()
        ? Study.isCalled(experiment, word)
        : experiment.equals(word);
  }

  private static Study.Plot plot(String text) {
    boolean scatter = text.matches("[^\\s,]+\\s+vs\\s+[^\\s,]+");
    return new Study.Plot(List.of(text.split(scatter ? "\\s+vs\\s+" : "[\\s,]+", -1)), scatter);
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
                LIKE,
                SCENARIO,
                NEEDS,
                Sweep.VARY,
                Sweep.VALUES,
                Sweep.X);
    List<Study.Plot> charts =
        (keys.isSet(CHARTS) ? keys.get(CHARTS) : List.of("delivery_ratio", "mac_bytes"))
            .stream().map(StudyFile::plot).toList();
    List<String> charted = charts.stream().flatMap(chart -> chart.metrics().stream()).toList();
    charted.forEach(each -> metrics.demandKnown(each, table, CHARTS));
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
        Stream.concat(charted.stream(), keys.get(COLUMNS).stream()).distinct().toList());
  }

  private List<Long> seeds(Settings keys) {
    int full = (keys.isSet(SEEDS) ? keys : top).get(SEEDS);
    int count = options.quick() ? Math.min(full, top.get(QUICK_SEEDS)) : full;
    Setting<Integer> key =
        options.quick() && top.isSet(QUICK_FIRST_SEED) ? QUICK_FIRST_SEED : FIRST_SEED;
    int first = Objects.requireNonNullElse(options.firstSeed(), top.get(key));
    return LongStream.range(0, options.seeds() > 0 ? options.seeds() : count)
        .mapToObj(i -> first + i)
        .toList();
  }

  private List<Study.Cell> cells(Table table, Settings keys) {
    Map<Study.Point, List<Assignment>> points = Sweep.read(table, keys);
    List<String> names = points.keySet().stream().map(each -> lower(each.name())).toList();
    pointNames.put(table.name(), names);
    keys.get(QUICK_X).forEach(name -> table.demandOneOf(QUICK_X, "point", name, names));
    List<Study.Series> chosen = chosenSeries(table, keys);
    cellCount += points.size() * chosen.size();
    if (cellCount > MAX_CELLS) {
      throw table.wrong("the study passes the limit of " + MAX_CELLS + " scenarios here; split it");
    }
    Scenario shared =
        apply(start(table, keys), root.child("base").entries(), table.child("set").entries());
    Scenario quick = apply(shared, root.child("quick").entries(), table.child("quick").entries());
    boolean wanted = isWanted(table.name(), keys);
    List<Study.Cell> cells = new ArrayList<>();
    points.forEach(
        (point, steps) -> {
          boolean skipped = isSkipped(table.name(), lower(point.name()), keys);
          for (Study.Series line : wanted && !skipped ? chosen : List.<Study.Series>of()) {
            Scenario own =
                apply(
                    options.quick() ? quick : shared, series.getOrDefault(line, List.of()), steps);
            cells.add(new Study.Cell(point, line, override(own, keys).check()));
          }
        });
    return cells;
  }

  private Scenario start(Table table, Settings keys) {
    try {
      return keys.isSet(SCENARIO)
          ? Scenario.read(file.resolveSibling(keys.get(SCENARIO)))
          : Scenario.named(table.where());
    } catch (UsageException | InvalidPathException e) {
      throw table.wrong(SCENARIO, String.valueOf(e.getMessage()));
    }
  }

  private boolean isWanted(String experiment, Settings keys) {
    if (!options.only().isEmpty()
        && options.only().stream().noneMatch(word -> isOnly(experiment, word))) {
      return false;
    }
    for (String key : keys.get(NEEDS)) {
      if (options.overrides().stream().noneMatch(each -> each.key().equalsIgnoreCase(key))) {
        leftOut.add(experiment + " needs --set " + key + "=...");
        return false;
      }
    }
    return true;
  }

  private boolean isSkipped(String experiment, String point, Settings keys) {
    boolean asked =
        options.at().isEmpty()
            || options.at().stream()
                .anyMatch(word -> point.equals(word) || Study.isCalled(experiment, word));
    return !asked || (options.quick() && keys.isSet(QUICK_X) && !keys.get(QUICK_X).contains(point));
  }

  private List<Study.Series> chosenSeries(Table table, Settings keys) {
    List<String> names = series.keySet().stream().map(Study.Series::name).toList();
    keys.get(SERIES).forEach(name -> table.demandOneOf(SERIES, "series", name, names));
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

  private Scenario override(Scenario scenario, Settings keys) {
    Scenario changed = scenario;
    for (Assignment each : options.overrides()) {
      String key = lower(each.key());
      changed =
          inputs.contains(key) && !keys.get(NEEDS).contains(key) ? changed : changed.with(each);
    }
    return changed;
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
