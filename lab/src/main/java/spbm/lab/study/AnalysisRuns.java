package spbm.lab.study;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import spbm.lab.cbf.AnalysisSettings;
import spbm.lab.cbf.HopAnalysis;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.Simulation;
import spbm.routing.protocols.cbf.Scheme;
import spbm.routing.settings.SettingsException;

/** Lets a study run the {@link HopAnalysis}: a scenario with {@code analysis.neighbors} does. */
public final class AnalysisRuns {
  private AnalysisRuns() {}

  public static Set<String> metrics() {
    return values(new HopAnalysis.Outcome(0, 0, 0, 0, 0, 0, 0)).keySet();
  }

  /** The analysis if the scenario asks for it, and otherwise the simulation. */
  public static Map<String, Double> run(Scenario scenario, long seed) {
    if (!scenario.isSet(AnalysisSettings.NEIGHBOURS)) {
      return Simulation.run(scenario, seed).values();
    }
    return values(
        HopAnalysis.run(
            scheme(scenario),
            scenario.get(AnalysisSettings.NEIGHBOURS),
            scenario.get(AnalysisSettings.SUPPRESSION_DELAY),
            scenario.get(AnalysisSettings.TRIALS),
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
