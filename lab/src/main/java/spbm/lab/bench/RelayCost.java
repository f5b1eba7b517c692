package spbm.lab.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spbm.routing.sealing.MeshKey;

/** CPU, allocation and memory at 20,000 datagrams a second of 1,000 bytes. */
final class RelayCost {
  private static final int PER_SECOND = 20_000;
  private static final int PAYLOAD_BYTES = 1000;
  private static final int WARM_UP_SAMPLES = 2;
  private static final List<String> ROLES = List.of("sender", "relay", "receiver");
  private static final List<String> FURTHER_PEERS =
      List.of("relay_cpu_peer_waking", "relay_cpu_peer_everywhere");

  private final Chain chain;
  private final double seconds;
  private final Map<Integer, List<Double>> cpuMicros = new TreeMap<>();
  private final List<Double> lossPercent = new ArrayList<>();

  private RelayCost(Chain chain, BenchOptions plan, int... nodes) {
    this.chain = chain;
    seconds = plan.seconds();
    Arrays.stream(nodes).forEach(node -> cpuMicros.put(node, new ArrayList<>()));
    chain.traffic().send(PER_SECOND, PAYLOAD_BYTES, WARM_UP_SAMPLES * seconds);
  }

  /**
   * nrlsmf costs least on the relay alone, where it wakes nobody and hears no echo. Two further
   * figures have it wake a process on the next node, as spbmd must, and run on every node.
   */
  static List<Figure> open(BenchOptions plan) {
    try (Chain ours = Chain.ofSpbm(plan.daemonArguments());
        Chain alone = Chain.ofPeer(plan.peer(), Chain.RELAY);
        Chain waking = Chain.ofPeer(plan.peer(), Chain.RELAY);
        Chain everywhere = Chain.ofPeer(plan.peer(), Chain.SENDER, Chain.RELAY, Chain.RECEIVER)) {
      if (waking != null) {
        waking.traffic().addSleepingListener(waking.testbed().node(Chain.RECEIVER));
      }
      List<RelayCost> peers =
          Stream.of(alone, waking, everywhere)
              .filter(Objects::nonNull)
              .map(chain -> new RelayCost(chain, plan, Chain.RELAY))
              .toList();
      return measure(plan, "", ours, peers);
    }
  }

  static List<Figure> sealed(BenchOptions plan) {
    try {
      Path key =
          Files.createTempFile(
              "spbm-bench",
              ".key",
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      byte[] secret = new byte[MeshKey.BYTES];
      new SecureRandom().nextBytes(secret);
      Files.writeString(key, HexFormat.of().formatHex(secret));
      try (Chain ours = Chain.ofSpbm(plan.daemonArguments("security.key_file=" + key))) {
        return measure(plan, "keyed_", ours, List.of());
      } finally {
        Files.delete(key);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Figure> measure(
      BenchOptions plan, String prefix, Chain chain, List<RelayCost> peers) {
    RelayCost ours = new RelayCost(chain, plan, Chain.SENDER, Chain.RELAY, Chain.RECEIVER);
    for (int round = 0; round < plan.rounds(); round++) {
      ours.sample();
      peers.forEach(RelayCost::sample);
    }
    RelayCost peer = peers.isEmpty() ? null : peers.get(0);
    List<Figure> figures = new ArrayList<>();
    for (int node : List.of(Chain.RELAY, Chain.SENDER, Chain.RECEIVER)) {
      Figure cpu = Figure.of(prefix + ROLES.get(node) + "_cpu", "us/packet", ours.cpuOf(node));
      figures.add(cpu.against(BenchOptions.PEER_NAME, peer == null ? List.of() : peer.cpuOf(node)));
    }
    figures.add(
        Figure.of(prefix + "relay_loss", "%", ours.lossPercent)
            .against(BenchOptions.PEER_NAME, peer == null ? List.of() : peer.lossPercent));
    figures.add(
        Figure.of(prefix + "resident_memory", "MB", ours.peakMegabytes())
            .against(BenchOptions.PEER_NAME, peer == null ? List.of() : peer.peakMegabytes()));
    figures.addAll(ours.allocation(prefix));
    for (int i = 1; i < peers.size(); i++) {
      Figure cpu = Figure.of(FURTHER_PEERS.get(i - 1), "us/packet", ours.cpuOf(Chain.RELAY));
      figures.add(cpu.against(BenchOptions.PEER_NAME, peers.get(i).cpuOf(Chain.RELAY)));
    }
    return figures;
  }

  private void sample() {
    Map<Integer, Long> before = new HashMap<>();
    cpuMicros.keySet().forEach(node -> before.put(node, Usage.cpuNanos(chain.daemon(node))));
    Traffic.Outcome outcome = chain.traffic().send(PER_SECOND, PAYLOAD_BYTES, seconds);
    int arrived = Math.max(1, outcome.arrived());
    before.forEach(
        (node, nanos) ->
            cpuOf(node).add((Usage.cpuNanos(chain.daemon(node)) - nanos) / 1e3 / arrived));
    lossPercent.add(100 * outcome.loss());
  }

  private List<Double> cpuOf(int node) {
    return cpuMicros.getOrDefault(node, List.of());
  }

  /** Of the node that needed most. */
  private List<Double> peakMegabytes() {
    return List.of(
        cpuMicros.keySet().stream()
            .mapToDouble(node -> Usage.peakResidentMegabytes(chain.daemon(node)))
            .max()
            .orElseThrow());
  }

  /**
   * All that the packet thread allocates, for control messages too. It comes last, as dumps cost.
   */
  private List<Figure> allocation(String prefix) {
    List<Long> before = IntStream.range(0, ROLES.size()).mapToObj(chain::allocatedBytes).toList();
    int count = Math.max(1, chain.traffic().send(PER_SECOND, PAYLOAD_BYTES, seconds).arrived());
    List<Figure> figures = new ArrayList<>();
    for (int node : List.of(Chain.RELAY, Chain.SENDER, Chain.RECEIVER)) {
      double bytes = chain.allocatedBytes(node) - before.get(node);
      figures.add(Figure.of(prefix + ROLES.get(node) + "_allocation", "B/packet", bytes / count));
    }
    return figures;
  }
}
