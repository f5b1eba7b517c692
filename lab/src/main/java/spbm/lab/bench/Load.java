package spbm.lab.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A chain under 20,000 datagrams a second of 1,000 bytes, and what its daemons used for them. */
final class Load {
  private static final int PER_SECOND = 20_000;
  private static final int PAYLOAD_BYTES = 1000;
  private static final int WARM_UP_SAMPLES = 2;

  private final Chain chain;
  private final double seconds;
  private final Map<Integer, List<Double>> cpuMicros = new TreeMap<>();
  private final List<Double> lossPercent = new ArrayList<>();

  /** Warms the chain up. */
  Load(Chain chain, BenchOptions plan) {
    this.chain = chain;
    seconds = plan.seconds();
    chain.nodesWithDaemon().forEach(node -> cpuMicros.put(node, new ArrayList<>()));
    chain.traffic().send(PER_SECOND, PAYLOAD_BYTES, WARM_UP_SAMPLES * seconds);
  }

  /** Samples each once a round. The order turns round, so that a drift favours none. */
  static void sampleInTurns(List<Load> loads, int rounds) {
    List<Load> order = new ArrayList<>(loads);
    for (int round = 0; round < rounds; round++) {
      order.forEach(Load::sample);
      Collections.reverse(order);
    }
  }

  void sample() {
    Map<Integer, Long> before = new HashMap<>();
    cpuMicros.keySet().forEach(node -> before.put(node, Usage.cpuNanos(chain.daemon(node))));
    Traffic.Outcome outcome = chain.traffic().send(PER_SECOND, PAYLOAD_BYTES, seconds);
    int arrived = Math.max(1, outcome.arrived());
    before.forEach(
        (node, nanos) ->
            cpuMicros(node).add((Usage.cpuNanos(chain.daemon(node)) - nanos) / 1e3 / arrived));
    lossPercent.add(100 * outcome.loss());
  }

  /** For each datagram that arrived, by round. Empty for a node without a daemon. */
  List<Double> cpuMicros(int node) {
    return cpuMicros.getOrDefault(node, List.of());
  }

  List<Double> lossPercent() {
    return lossPercent;
  }

  /** Of the node that needed most. */
  double peakMegabytes() {
    return cpuMicros.keySet().stream()
        .mapToDouble(node -> Usage.peakResidentMegabytes(chain.daemon(node)))
        .max()
        .orElseThrow();
  }

  /**
   * All that each node's packet thread allocates for a datagram, with control messages and timers.
   * Ask last, since the thread dumps cost time and memory.
   */
  Map<Integer, Double> allocatedBytes() {
    Map<Integer, Double> bytes = new HashMap<>();
    cpuMicros.keySet().forEach(node -> bytes.put(node, (double) chain.allocatedBytes(node)));
    int count = Math.max(1, chain.traffic().send(PER_SECOND, PAYLOAD_BYTES, seconds).arrived());
    bytes.replaceAll((node, before) -> (chain.allocatedBytes(node) - before) / count);
    return bytes;
  }
}
