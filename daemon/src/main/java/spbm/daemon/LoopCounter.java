package spbm.daemon;

import spbm.routing.node.Metric;

/** How the daemon itself is doing. */
enum LoopCounter implements Metric {
  LOOP_TURNS("times that the packet thread woke"),
  LOOP_WORST_MICROS("the longest that one turn of the packet thread took, microseconds"),
  TIMERS_FIRED("times that the packet thread woke for a protocol timer"),
  TIMER_LATENESS_P99_MICROS("99% of the last 1,000 timers fired within this many microseconds"),
  RULES_RESTORED("times that rules or routes were put back after something removed them"),
  INTERFACE_CHANGES("times that the radio came, went, or changed its state, address or MTU"),
  INTERNAL_ERRORS("faults in the daemon's own code that it survived");

  private final String description;

  LoopCounter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public boolean isGauge() {
    return this == LOOP_WORST_MICROS || this == TIMER_LATENESS_P99_MICROS;
  }
}
