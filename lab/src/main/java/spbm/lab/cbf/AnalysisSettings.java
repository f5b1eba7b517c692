package spbm.lab.cbf;

import spbm.routing.settings.Setting;

/** The keys that ask for the {@link HopAnalysis}. */
public final class AnalysisSettings {
  public static final Setting<Integer> NEIGHBOURS =
      Setting.integer("analysis.neighbors", 8, 1, 1024, "analyse one hop with so many neighbours");
  public static final Setting<Double> SUPPRESSION_DELAY =
      Setting.number(
          "analysis.suppression_delay", 0, 0, 1, "time to silence a rival, in longest waits");
  public static final Setting<Integer> TRIALS =
      Setting.integer("analysis.trials", 10_000, 1, 100_000, "hops drawn in each run");

  private AnalysisSettings() {}
}
