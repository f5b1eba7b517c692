package spbm.lab.bench;

import java.util.ArrayList;
import java.util.List;

/** How late protocol timers fire, with CBF, whose relay sets one for every packet. */
final class TimerLateness {
  private static final int PER_SECOND = 500;
  private static final int PAYLOAD_BYTES = 160;

  private TimerLateness() {}

  /** The daemon reports on its last 1,000 timers, which a sample of two seconds replaces. */
  static List<Figure> measure(BenchOptions plan) {
    List<Double> micros = new ArrayList<>();
    try (Chain chain = Chain.ofSpbm(plan.daemonArguments("protocol=cbf-basic"))) {
      chain.traffic().send(PER_SECOND, PAYLOAD_BYTES, 2 * plan.seconds());
      for (int round = 0; round < plan.rounds(); round++) {
        chain.traffic().send(PER_SECOND, PAYLOAD_BYTES, plan.seconds());
        micros.add((double) chain.testbed().node(Chain.RELAY).counter("timer_lateness_p99_micros"));
      }
    }
    return List.of(Figure.of("timer_lateness_p99", "us", micros));
  }
}
