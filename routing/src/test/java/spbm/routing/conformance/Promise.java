package spbm.routing.conformance;

import java.util.Map;
import java.util.Objects;

/**
 * What a protocol's page in the manual promises, and the conformance suite holds it to.
 *
 * @param settleSeconds the longest time from a change to full delivery
 * @param idleAfterSeconds the longest time from the last member's leaving to the idle pattern
 * @param idleControlRate control frames a second for each node, when idle
 * @param idleFloodShare the cost of a packet that nobody wants, as a share of a flood's
 */
record Promise(
    double settleSeconds, double idleAfterSeconds, double idleControlRate, double idleFloodShare) {
  private static final Map<String, Promise> BY_PROTOCOL =
      Map.ofEntries(
          Map.entry("spbm", new Promise(5, 15, 0.5, 0)),
          Map.entry("spbm-classic", new Promise(70, 150, 2, 0)),
          Map.entry("cbf-basic", new Promise(20, 45, 0, 0)),
          Map.entry("cbf-area", new Promise(20, 45, 0, 0)),
          Map.entry("cbf-select", new Promise(20, 45, 0, 0)),
          Map.entry("odmrp", new Promise(4, 10, 0, 0.34)),
          Map.entry("maodv", new Promise(20, 30, 0, 0)),
          Map.entry("amdlm", new Promise(20, 60, 0.6, 0.3)),
          Map.entry("mdlm", new Promise(20, 60, 0.6, 0.3)),
          Map.entry("flood", new Promise(0, 0, 0, 1)));

  static Promise of(String protocol) {
    return Objects.requireNonNull(
        BY_PROTOCOL.get(protocol), () -> "add a row for " + protocol + " to this table");
  }
}
