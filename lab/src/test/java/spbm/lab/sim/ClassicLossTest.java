package spbm.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import spbm.lab.scenario.Checkout;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.results.DeliveryLog;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Packet;
import spbm.lab.sim.results.Result;
import spbm.routing.geographic.Destinations;
import spbm.routing.node.Metric;
import spbm.routing.node.Node;
import spbm.routing.node.Protocol;
import spbm.routing.node.Router;
import spbm.routing.stack.Protocols;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;

/** spbm-classic in its paper's base scenario. Prints why each lost delivery was lost. */
class ClassicLossTest {
  private static final int SEEDS = Integer.getInteger("spbm.seeds", 1);
  private static final String NOT_LISTED = "no table listed the member";

  /**
   * By packet and member: what happened at the last router whose route still covered the member.
   */
  private final Map<List<Integer>, String> fates = new HashMap<>();

  private final Map<Integer, Node> nodes = new HashMap<>();

  @Test
  void deliversNineInTen() {
    Scenario paper = Scenario.read(Checkout.file("conf/scenarios/paper.toml"));
    Map<String, Integer> losses = new TreeMap<>();
    double expected = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
      fates.clear();
      Result result = Simulation.run(paper.withProtocol(watched(paper.layout(seed))), seed);
      expected += result.get(Measure.EXPECTED);
      for (Packet packet : result.packets()) {
        packet.receivers().stream()
            .filter(member -> !packet.reached(member))
            .forEach(member -> losses.merge(cause(packet, member), 1, Integer::sum));
      }
    }
    System.out.printf("of %.0f deliveries, lost: %s%n", expected, losses);

    assertThat(losses.values().stream().mapToInt(count -> count).sum() / expected).isLessThan(0.1);
  }

  private String cause(Packet packet, int member) {
    return packet.hadPath(member)
        ? fates.getOrDefault(List.of(packet.number(), member), NOT_LISTED)
        : "no path";
  }

  private Protocol watched(Layout layout) {
    Protocol classic = Protocols.named("spbm-classic");
    return new Protocol(
        classic.name(),
        classic.id(),
        classic.usesPositions(),
        classic.settings(),
        node -> {
          nodes.put(layout.nodeOf(node.id()), node);
          return new Watcher(node, classic.factory().apply(node), layout.groups().get(0));
        });
  }

  private final class Watcher implements Router {
    private final Node node;
    private final Router router;
    private final Layout.Group group;

    Watcher(Node node, Router router, Layout.Group group) {
      this.node = node;
      this.router = router;
      this.group = group;
    }

    @Override
    public void onData(Frame frame, DataPacket packet) {
      watch(packet, () -> router.onData(frame, packet));
    }

    @Override
    public void onDataFailed(long neighbour, DataPacket packet) {
      watch(packet, () -> router.onDataFailed(neighbour, packet));
    }

    private void watch(DataPacket packet, Runnable handling) {
      Destinations route = new Destinations();
      route.read(packet.route(), node.area());
      List<Metric> reasons = new ArrayList<>(node.counters().metrics());
      reasons.removeIf(each -> !each.key().startsWith("drop_"));
      long[] before = reasons.stream().mapToLong(node.counters()::get).toArray();
      int number = DeliveryLog.numberOf(packet.ip());
      handling.run();
      String fate =
          IntStream.range(0, before.length)
              .filter(i -> node.counters().get(reasons.get(i)) > before[i])
              .mapToObj(i -> reasons.get(i).key())
              .findFirst()
              .orElse(NOT_LISTED);
      for (int member : group.receivers()) {
        Node target = Objects.requireNonNull(nodes.get(member));
        if (IntStream.range(0, route.size())
            .anyMatch(i -> route.get(i).includes(target.id(), target.position()))) {
          fates.put(List.of(number, member), fate);
        }
      }
    }

    @Override
    public void start() {
      router.start();
    }

    @Override
    public void onLocalPacket(DataPacket packet) {
      router.onLocalPacket(packet);
    }

    @Override
    public void onControl(Frame frame) {
      router.onControl(frame);
    }

    @Override
    public void onPositionChanged() {
      router.onPositionChanged();
    }

    @Override
    public void onGroupsChanged() {
      router.onGroupsChanged();
    }

    @Override
    public void onLinkFailed(long neighbour) {
      router.onLinkFailed(neighbour);
    }

    @Override
    public int tableEntries() {
      return router.tableEntries();
    }
  }
}
