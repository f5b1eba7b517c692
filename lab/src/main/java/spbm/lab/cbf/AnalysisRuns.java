package spbm.lab.cbf;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.Simulation;
import spbm.routing.cbf.Scheme;
import spbm.routing.settings.Setting;
import spbm.routing.settings.SettingsException;

/** Lets a study run the {@link HopAnalysis}: a scenario with {@code analysis.neighbors} does. */
public final class AnalysisRuns {
  static final Setting<Integer> NEIGHBOURS =
      Setting.integer("analysis.neighbors", 8, 1, 1024, "analyse one hop with so many neighbours");
  static final Setting<Double> SUPPRESSION_DELAY =
      Setting.number(
          "analysis.suppression_delay", 0, 0, 1, "time to silence a rival, in longest waits");
  static final Setting<Integer> TRIALS =
      Setting.integer("analysis.trials", 10_000, 1, 100_000, "hops drawn in each run");

  private AnalysisRuns() {}

  public static Set<String> metrics() {
    return values(new HopAnalysis.Outcome(0, 0, 0, 0, 0, 0, 0)).keySet();
  }

  /** The analysis if the scenario asks for it, and otherwise the simulation. */
  public static Map<String, Double> run(Scenario scenario, long seed) {
    if (!scenario.isSet(NEIGHBOURS)) {
      return Simulation.run(scenario, seed).values();
    }
    return values(
        HopAnalysis.run(
            scheme(scenario),
            scenario.get(NEIGHBOURS),
            scenario.get(SUPPRESSION_DELAY),
            scenario.get(TRIALS),
            seed));
  }

  private static Scheme scheme(Scenario scenario) {
    for (Scheme scheme : Scheme.values()) {
      if (scenario.protocol().name().endsWith("cbf-" + scheme.name().toLowerCase(Locale.ROOT))) {
        return scheme;
      }
    }
    throw new SettingsException(
        scenario.name() + ": analysis.neighbors needs protocol cbf-basic, cbf-area or cbf-select");
  }

  private static Map<String, Double> values(HopAnalysis.Outcome outcome) {
    Map<String, Double> values = new LinkedHashMap<>();
    values.put("hop_none", outcome.none());
    values.put("hop_single", 1 - outcome.none() - outcome.duplicated());
    values.put("hop_duplicated", outcome.duplicated());
    values.put("hop_next_hops", outcome.nextHops());
    values.put("hop_most_next_hops", (double) outcome.mostNextHops());
    values.put("hop_answers", outcome.answers());
    values.put("hop_wait", outcome.waited());
    values.put("hop_first_attempt", outcome.firstAttempt());
    return values;
  }
}
