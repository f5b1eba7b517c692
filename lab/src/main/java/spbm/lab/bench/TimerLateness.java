package spbm.lab.bench;

import java.util.List;
import java.util.Map;

/** How late protocol timers fire, with CBF, whose relay sets one for every packet. */
final class TimerLateness {
  private static final int PER_SECOND = 200;

  private TimerLateness() {}

  /** The daemon keeps the histogram, from its start on. */
  static List<Figure> measure(Plan plan) {
    try (Chain chain = Chain.ofSpbm(plan.daemonArguments("protocol=cbf-basic"))) {
      chain.traffic().send(PER_SECOND, 160, plan.rounds() * plan.seconds());
      Map<String, Long> counters = chain.testbed().node(Chain.RELAY).counters();
      return List.of(
          Figure.of(
              "timer_lateness_p99", "us", counters.getOrDefault("timer_lateness_p99_micros", 0L)),
          Figure.of("timers_fired", "timers", counters.getOrDefault("timers_fired", 0L)));
    }
  }
}
