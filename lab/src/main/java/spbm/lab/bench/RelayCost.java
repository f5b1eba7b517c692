package spbm.lab.bench;

import static spbm.lab.bench.BenchOptions.PEER_NAME;
import static spbm.lab.bench.Chain.RECEIVER;
import static spbm.lab.bench.Chain.RELAY;
import static spbm.lab.bench.Chain.SENDER;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import spbm.lab.testbed.Topology;

/**
 * CPU, loss, memory and allocation under {@link Load}, in turns with what they are held against.
 */
final class RelayCost implements AutoCloseable {
  private static final List<String> ROLES = List.of("sender", "relay", "receiver");
  private static final List<Integer> NODES = List.of(RELAY, SENDER, RECEIVER);
  private static final String RELEASE = "release";

  private final BenchOptions plan;
  private final String prefix;
  private final List<Chain> chains = new ArrayList<>();
  private final List<Load> loads = new ArrayList<>();
  private final List<Figure> figures = new ArrayList<>();

  private RelayCost(BenchOptions plan, String prefix) {
    this.plan = plan;
    this.prefix = prefix;
  }

  /** Without a key, against nrlsmf and against an earlier release. */
  static List<Figure> open(BenchOptions plan) {
    try (RelayCost cost = new RelayCost(plan, "")) {
      Load ours = cost.load(Chain.ofSpbm(plan.daemonArguments()));
      Load release =
          plan.release() == null
              ? null
              : cost.load(
                  Chain.ofSpbm(
                      Topology.chain(3), plan.release().resolve("bin"), plan.daemonArguments()));
      Load alone = cost.peer(false, RELAY);
      Load waking = cost.peer(true, RELAY);
      Load everywhere = cost.peer(false, SENDER, RELAY, RECEIVER);
      Load.sampleInTurns(cost.loads, plan.rounds());
      cost.report(ours, PEER_NAME, alone);
      cost.compareCpu(RELAY, "peer_waking", ours, PEER_NAME, waking);
      cost.compareCpu(RELAY, "peer_everywhere", ours, PEER_NAME, everywhere);
      NODES.forEach(node -> cost.compareCpu(node, RELEASE, ours, RELEASE, release));
      return cost.figures;
    }
  }

  /** With a key, against the same daemons without one, and against nrlsmf, which has none. */
  static List<Figure> sealed(BenchOptions plan) {
    try (BenchKey key = new BenchKey();
        RelayCost cost = new RelayCost(plan, "keyed_")) {
      Load ours = cost.load(Chain.ofSpbm(plan.daemonArguments(key.assignment())));
      Load open = cost.load(Chain.ofSpbm(plan.daemonArguments("security.key_file=")));
      Load waking = cost.peer(true, RELAY);
      Load alone = cost.peer(false, RELAY);
      Load.sampleInTurns(cost.loads, plan.rounds());
      cost.report(ours, "open", open);
      cost.compareCpu(RELAY, "peer_waking", ours, PEER_NAME, waking);
      cost.compareCpu(RELAY, "peer_alone", ours, PEER_NAME, alone);
      return cost.figures;
    }
  }

  @Override
  public void close() {
    chains.forEach(Chain::close);
  }

  private Load load(Chain chain) {
    chains.add(chain);
    Load load = new Load(chain, plan);
    loads.add(load);
    return load;
  }

  /**
   * nrlsmf costs least on the relay alone, where it wakes nobody and hears no echo. spbmd must wake
   * a process on the next node, and in a real mesh both run on every node. Null without a peer.
   */
  private @Nullable Load peer(boolean waking, int... nodes) {
    Chain chain = Chain.ofPeer(plan.peer(), nodes);
    if (chain == null) {
      return null;
    }
    if (waking) {
      chain.traffic().addSleepingListener(chain.testbed().node(RECEIVER));
    }
    return load(chain);
  }

  private void report(Load ours, String name, @Nullable Load other) {
    for (int node : NODES) {
      add(ROLES.get(node) + "_cpu", "us/packet", load -> load.cpuMicros(node), ours, name, other);
    }
    add("relay_loss", "%", Load::lossPercent, ours, name, other);
    add("resident_memory", "MB", load -> List.of(load.peakMegabytes()), ours, name, other);
    Map<Integer, Double> bytes = ours.allocatedBytes();
    for (int node : NODES) {
      String measure = prefix + ROLES.get(node) + "_allocation";
      figures.add(Figure.of(measure, "B/packet", Objects.requireNonNull(bytes.get(node))));
    }
  }

  private void compareCpu(int node, String suffix, Load ours, String name, @Nullable Load other) {
    if (other != null) {
      String measure = ROLES.get(node) + "_cpu_" + suffix;
      add(measure, "us/packet", load -> load.cpuMicros(node), ours, name, other);
    }
  }

  private void add(
      String measure,
      String unit,
      Function<Load, List<Double>> samples,
      Load ours,
      String name,
      @Nullable Load other) {
    figures.add(
        Figure.of(prefix + measure, unit, samples.apply(ours))
            .against(name, other == null ? List.of() : samples.apply(other)));
  }
}
