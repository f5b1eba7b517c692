package spbm.routing.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import spbm.routing.node.Protocol;
import spbm.routing.sealing.MeshKey;
import spbm.routing.stack.Protocols;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.GroupAddress;

/**
 * A simulated day of churn for each protocol, and for the default one with a key. Nodes move,
 * groups come and go, and half of the nodes keep restarting; the others stay up, so that a leak in
 * them adds up. Tables and heap must be no larger in the last hours than in the first.
 */
public final class SimulatedSoak {
  private static final int NODES = 12;
  private static final int HOURS = 24;
  private static final double SIDE_METRES = 500;
  private static final MeshKey KEY = MeshKey.parse("01".repeat(32));

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Station> stations;
  private final TestMesh mesh;
  private final boolean sealed;
  private final double[] angles = random.doubles(NODES, 0, 2 * Math.PI).toArray();
  private GroupAddress group = GroupAddress.ipv4(0xef000000);

  private record Hour(long entries, long heapKilobytes, long delivered) {}

  private SimulatedSoak(Protocol protocol, boolean sealed) {
    this.sealed = sealed;
    mesh = new TestMesh(protocol, 1);
    if (sealed) {
      mesh.sealed(KEY);
    }
    IntStream.range(0, NODES).forEach(i -> mesh.add(0, 0));
    stations = mesh.stations();
  }

  public static void main(String[] arguments) {
    System.out.println("hours 3 to 8 -> 19 to 24    table entries      heap, kB       delivered");
    new SimulatedSoak(Protocols.named(Protocols.PROTOCOL.defaultValue()), true).runDay();
    Protocols.ALL.forEach(protocol -> new SimulatedSoak(protocol, false).runDay());
  }

  private void runDay() {
    List<Hour> hours = IntStream.range(0, HOURS).mapToObj(this::runHour).toList();
    Hour early = mean(hours.subList(2, 8));
    Hour late = mean(hours.subList(HOURS - 6, HOURS));
    System.out.printf(
        "%-26s %6d -> %-6d %6d -> %-6d %6d -> %d%n",
        stations.get(0).node().protocol().name() + (sealed ? " with a key" : ""),
        early.entries,
        late.entries,
        early.heapKilobytes,
        late.heapKilobytes,
        early.delivered,
        late.delivered);
    assertThat(late.entries).as("table entries").isLessThan(early.entries * 5 / 4 + NODES);
    assertThat(late.heapKilobytes).as("heap").isLessThan(early.heapKilobytes + 256);
    assertThat(late.delivered).as("deliveries").isGreaterThan(early.delivered * 3 / 4);
  }

  private Hour runHour(int hour) {
    for (int second = 3600 * hour; second < 3600 * (hour + 1); second += 2) {
      churn(second);
      stations.get(second / 60 % NODES).send(group, second % 60 == 30 ? 3000 : 64);
      mesh.run(2);
    }
    long delivered = stations.stream().mapToLong(each -> each.received().size()).sum();
    stations.forEach(each -> each.received().clear());
    System.gc();
    return new Hour(
        stations.stream().mapToLong(each -> each.node().tableEntries()).sum(),
        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1024,
        delivered);
  }

  private void churn(int second) {
    for (int i = 0; i < NODES; i++) {
      // Each node follows a figure of its own, at a few metres a second.
      angles[i] += 0.01 + 0.002 * i;
      stations
          .get(i)
          .moveTo(
              SIDE_METRES * (1 + Math.sin(angles[i])) / 2,
              SIDE_METRES * (1 + Math.cos(0.7 * angles[i] + i)) / 2);
    }
    if (second % 300 == 0) {
      stations.forEach(each -> each.leave(group));
      group = GroupAddress.ipv4(0xef000000 + second);
      random.ints(0, NODES).distinct().limit(4).forEach(i -> stations.get(i).join(group));
    }
    Station unsteady = stations.get(second / 120 % (NODES / 2));
    if (second % 120 == 0) {
      unsteady.kill();
    } else if (second % 120 == 20) {
      unsteady.restart();
    }
  }

  private static Hour mean(List<Hour> hours) {
    return new Hour(
        hours.stream().mapToLong(Hour::entries).sum() / hours.size(),
        hours.stream().mapToLong(Hour::heapKilobytes).sum() / hours.size(),
        hours.stream().mapToLong(Hour::delivered).sum() / hours.size());
  }
}
