package spbm.lab.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The highest rate that crosses three nodes, each with a daemon, with under 0.1% loss. */
final class HighestRate {
  private static final double MOST_LOSS = 0.001;

  /** A sender that is held back, or has no CPU left, has not offered the rate. */
  private static final double MOST_OVERTIME = 1.03;

  private static final double FIRST_RATE = 40_000;
  private static final double LEAST_RATE = 500;
  private static final double PRECISION = 1.06;
  private static final int MAX_ROUNDS = 3;

  private HighestRate() {}

  static List<Figure> measure(BenchOptions plan) {
    double seconds = plan.seconds() / 2;
    List<Figure> figures = new ArrayList<>();
    try (Chain ours = Chain.ofSpbm(plan.daemonArguments());
        Chain theirs = Chain.ofPeer(plan.peer(), Chain.SENDER, Chain.RELAY, Chain.RECEIVER)) {
      ours.traffic().send(FIRST_RATE, 1000, plan.seconds());
      for (int payloadBytes : List.of(64, 1400)) {
        List<Double> ourRates = new ArrayList<>();
        List<Double> theirRates = new ArrayList<>();
        for (int round = 0; round < Math.min(MAX_ROUNDS, plan.rounds()); round++) {
          ourRates.add(search(rate -> holds(ours, rate, payloadBytes, seconds)));
          if (theirs != null) {
            theirRates.add(search(rate -> holds(theirs, rate, payloadBytes, seconds)));
          }
        }
        figures.add(
            Figure.of("highest_rate_" + payloadBytes, "packets/s", ourRates)
                .against(BenchOptions.PEER_NAME, theirRates));
      }
    }
    return figures;
  }

  /**
   * Doubles or halves until the limit lies between two rates, and then bisects. 0 if none holds.
   */
  static double search(Predicate<Double> holds) {
    double good = 0;
    double bad = Double.POSITIVE_INFINITY;
    double rate = FIRST_RATE;
    while (bad > good * PRECISION && rate >= LEAST_RATE) {
      if (holds.test(rate)) {
        good = rate;
      } else {
        bad = rate;
      }
      rate = good == 0 ? bad / 2 : Double.isInfinite(bad) ? good * 2 : Math.sqrt(good * bad);
    }
    return good;
  }

  private static boolean holds(Chain chain, double rate, int payloadBytes, double seconds) {
    Traffic.Outcome outcome = chain.traffic().send(rate, payloadBytes, seconds);
    return outcome.loss() < MOST_LOSS && outcome.seconds() < seconds * MOST_OVERTIME;
  }
}
