package spbm.lab.study;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import spbm.lab.scenario.LabProtocols;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.Simulation;
import spbm.lab.sim.results.Deliveries;
import spbm.routing.node.Protocol;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;

/** What a study can show: a run's measures, its routers' counters, and formulas over them. */
final class Metrics {
  private static final Setting<String> LABEL = Setting.text("label", "", "");
  private static final Setting<Formula> FORMULA =
      new Setting<>("formula", new Formula("0"), value -> new Formula(value.toString()), "");

  private final Set<String> known = new LinkedHashSet<>(List.of("x", "nodes", "seconds"));
  private final Map<String, String> labels = new HashMap<>();
  private final Map<String, Formula> formulas = new LinkedHashMap<>();

  /** From the tables {@code [metric.NAME]}. A formula may use those above it. */
  Metrics(List<Table> tables) {
    known.addAll(AnalysisRuns.metrics());
    // A router lists its counters as it starts.
    for (Protocol protocol : LabProtocols.ALL) {
      Scenario alone = Scenario.of("nodes.count=1", "duration=0.1").withProtocol(protocol);
      known.addAll(Simulation.run(alone, 1).values().keySet());
    }
    for (Table table : tables) {
      Settings keys = table.read(LABEL, FORMULA);
      if (keys.isSet(FORMULA)) {
        define(table, keys.get(FORMULA));
      } else if (!known.contains(table.name())) {
        throw table.wrong("metric '" + table.name() + "' is new, so it needs a formula");
      }
      if (keys.isSet(LABEL)) {
        labels.put(table.name(), keys.get(LABEL));
      }
    }
  }

  /** A counter that a protocol does not have is zero, but a flow that is not there has no value. */
  static double valueIn(Map<String, Double> values, String metric) {
    return values.getOrDefault(metric, metric.startsWith("flows.") ? Double.NaN : 0);
  }

  String label(String metric) {
    return labels.getOrDefault(metric, metric.replace('_', ' '));
  }

  void demandKnown(String metric, Table table, Setting<?> key) {
    if (!isKnown(metric)) {
      String stem = metric.substring(0, Math.min(5, metric.length()));
      String like =
          known.stream()
              .filter(each -> each.contains(stem))
              .limit(5)
              .collect(Collectors.joining(", "));
      throw table.wrong(
          key,
          "unknown metric '"
              + metric
              + (like.isEmpty() ? "'; simulate --json lists them" : "'; there are " + like));
    }
  }

  /** One run's values, with those that follow from its cell and from formulas. */
  Map<String, Double> complete(Map<String, Double> measured, Study.Cell cell) {
    Map<String, Double> values = new HashMap<>(measured);
    values.put("x", cell.point().x());
    values.put("nodes", (double) cell.scenario().nodeCount());
    values.put("seconds", cell.scenario().duration() - cell.scenario().trafficStart());
    formulas.forEach(
        (name, formula) -> values.put(name, formula.value(used -> valueIn(values, used.metric()))));
    return values;
  }

  private boolean isKnown(String metric) {
    String[] parts = metric.split("\\.", -1);
    return parts.length == 3
        ? Deliveries.MEASURES.stream().anyMatch(each -> each.keyIn(parts[1]).equals(metric))
        : known.contains(metric);
  }

  private void define(Table table, Formula formula) {
    for (Formula.Reference used : formula.references()) {
      demandKnown(used.metric(), table, FORMULA);
      if (!(used.statistic() + used.series() + used.point()).isEmpty()) {
        throw table.wrong(FORMULA, "a metric belongs to one run; compare series in a claim");
      }
    }
    if (!table.name().matches("[a-z_]\\w*") || !known.add(table.name())) {
      throw table.wrong(FORMULA, "choose a new name, of letters, digits and _");
    }
    formulas.put(table.name(), formula);
  }
}
