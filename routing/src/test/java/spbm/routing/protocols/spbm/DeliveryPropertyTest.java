package spbm.routing.protocols.spbm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.GroupAddress;

/**
 * If a path exists, the packet arrives. Each seed draws a network, demands delivery five seconds
 * after the start, lets faults happen, heals them, and demands it again. The properties {@code
 * spbm.networks} and {@code spbm.seed} choose how many networks, and the first.
 */
class DeliveryPropertyTest {
  private static final List<GroupAddress> GROUPS =
      List.of(TestMesh.GROUP, GroupAddress.parse("239.2.3.1"));
  private static final double WHOLE_WITHIN_SECONDS = 5;

  /** Claims of members that died or restarted draw floods until they expire. */
  private static final double QUIET_WITHIN_SECONDS = 30;

  /** A summary may fetch a packet across a healed cut, and the next one fetch it on. */
  private static final double REPAIRED_WITHIN_SECONDS = 15;

  private enum Fault {
    DEATH,
    CUT_LINKS,
    JOIN_OR_LEAVE,
    WRONG_POSITION,
    RESTART,
    MOVEMENT,
    LOSS,
    FULL_QUEUE
  }

  @Test
  void everyMemberGetsEveryPacketOnce() {
    onRandomNetworks(trial -> trial.run(EnumSet.allOf(Fault.class)));
  }

  @Test
  void othersThatJoinAndLeaveCostAMemberNoPacket() {
    onRandomNetworks(Trial::streamThroughChurn);
  }

  private static void onRandomNetworks(Consumer<Trial> demand) {
    long first = Long.getLong("spbm.seed", 1);
    List<String> failures = new ArrayList<>();
    for (long seed = first; seed < first + Integer.getInteger("spbm.networks", 40); seed++) {
      RandomNetwork network = new RandomNetwork(seed);
      try {
        demand.accept(new Trial(network));
      } catch (AssertionError | RuntimeException e) {
        failures.add(
            "seed " + seed + " (" + network + "): " + e.toString().replaceAll("\\s+", " "));
      }
    }
    assertThat(failures).withFailMessage(() -> String.join("\n", failures)).isEmpty();
  }

  /** After a restart or a cut, one end trusts the link again before the other was greeted. */
  @ParameterizedTest
  @ValueSource(longs = {626, 1569})
  void aLinkThatOnlyOneEndTrustsHidesNoMember(long seed) {
    new Trial(new RandomNetwork(seed)).run(EnumSet.range(Fault.DEATH, Fault.RESTART));
  }

  private static final class Trial {
    private final RandomNetwork network;
    private final TestMesh mesh;
    private final SplittableRandom random;
    private final Map<GroupAddress, Set<Station>> members = new HashMap<>();
    private long dataFrames;

    Trial(RandomNetwork network) {
      this.network = network;
      mesh = network.mesh;
      random = network.random;
      mesh.tap(transmission -> dataFrames += transmission.data() ? 1 : 0);
    }

    void run(Set<Fault> faults) {
      drawMembers();
      mesh.run(WHOLE_WITHIN_SECONDS);
      demandDelivery("after the start");
      sufferFaults(List.copyOf(faults));
      mesh.run(WHOLE_WITHIN_SECONDS);
      demandDelivery("after healing");
      mesh.run(QUIET_WITHIN_SECONDS);
      long before = dataFrames;
      int packets = demandDelivery("at rest");
      assertThat((double) (dataFrames - before))
          .as("data frames at rest")
          .isLessThanOrEqualTo(1.2 * packets * network.stations.size());
      checkInvariants();
    }

    /** A member may lead the others of its piece, who must not suffer from its leave. */
    void streamThroughChurn() {
      drawMembers();
      mesh.run(2 * WHOLE_WITHIN_SECONDS);
      Station source = network.any();
      Set<Station> steady = new HashSet<>(members.get(TestMesh.GROUP));
      steady.remove(source);
      List<Integer> sent = new ArrayList<>();
      while (sent.size() < 200) {
        if (sent.size() % 25 == 0) {
          Station changing = network.any();
          steady.remove(changing);
          toggle(changing, TestMesh.GROUP);
        }
        sent.add(source.send(TestMesh.GROUP));
        mesh.run(0.02);
      }
      mesh.run(1);
      for (Station station : steady) {
        assertThat(sent.stream().filter(each -> !station.received().contains(each)))
            .as("packets that node %d missed", network.stations.indexOf(station))
            .isEmpty();
      }
    }

    private void drawMembers() {
      for (GroupAddress group : GROUPS) {
        double share = random.nextInt(6) == 0 ? 1 : random.nextDouble(0.4);
        members.put(group, new HashSet<>());
        network.stations.stream()
            .filter(each -> random.nextDouble() < share)
            .forEach(each -> toggle(each, group));
      }
    }

    private void toggle(Station station, GroupAddress group) {
      if (members.get(group).add(station)) {
        station.join(group);
      } else {
        members.get(group).remove(station);
        station.leave(group);
      }
    }

    private void sufferFaults(List<Fault> faults) {
      List<Runnable> cures = new ArrayList<>();
      for (int fault = random.nextInt(8); fault >= 0; fault--) {
        Station victim = network.any();
        switch (faults.get(random.nextInt(faults.size()))) {
          case DEATH -> {
            victim.kill();
            cures.add(victim::restart);
          }
          case CUT_LINKS -> isolate(victim, cures);
          case JOIN_OR_LEAVE -> toggle(victim, GROUPS.get(random.nextInt(GROUPS.size())));
          case WRONG_POSITION -> {
            victim.misplace(random.nextDouble(-400, 400), random.nextDouble(-400, 400));
            cures.add(() -> network.confuse(victim));
          }
          case RESTART -> {
            victim.kill();
            mesh.run(1);
            victim.restart();
          }
          case MOVEMENT -> wander(victim);
          case LOSS -> loseFrames(cures);
          case FULL_QUEUE -> fillQueue(victim);
        }
        for (int packet = random.nextInt(6); packet > 0; packet--) {
          network.any().send(GROUPS.get(random.nextInt(GROUPS.size())));
          mesh.run(random.nextDouble(2));
        }
      }
      checkInvariants();
      cures.forEach(Runnable::run);
    }

    private void isolate(Station victim, List<Runnable> cures) {
      for (Station other : network.stations) {
        if (victim.hears(other) && other.hears(victim) && random.nextInt(4) > 0) {
          victim.cut(other);
          cures.add(() -> victim.mend(other));
        }
      }
    }

    /** It goes up to 400 m along each axis in ten seconds, under traffic, and comes back. */
    private void wander(Station victim) {
      int east = random.nextInt(-20, 21);
      int north = random.nextInt(-20, 21);
      Station source = random.nextBoolean() ? victim : network.any();
      for (int step = 0; step < 40; step++) {
        int sign = step < 20 ? 1 : -1;
        victim.moveBy(sign * east, sign * north);
        source.send(TestMesh.GROUP);
        mesh.run(0.5);
      }
    }

    /** Half of the nodes miss up to half of their frames, and a stream starts. */
    private void loseFrames(List<Runnable> cures) {
      for (Station station : network.stations) {
        station.setLoss(random.nextBoolean() ? random.nextDouble(0.5) : 0);
        cures.add(() -> station.setLoss(0));
      }
      stream(network.any(), 25);
    }

    /** Its own packets and another's pile up, and its updates wait with them. */
    private void fillQueue(Station victim) {
      victim.setBlocked(true);
      stream(victim, 2 * RandomNetwork.QUEUE_PACKETS);
      stream(network.any(), RandomNetwork.QUEUE_PACKETS);
      mesh.run(random.nextDouble(4));
      victim.setBlocked(false);
    }

    private void stream(Station source, int packets) {
      for (int i = 0; i < packets; i++) {
        source.send(TestMesh.GROUP);
        mesh.run(0.02);
      }
    }

    private int demandDelivery(String when) {
      int packets = 6;
      for (int i = 0; i < packets; i++) {
        GroupAddress group = GROUPS.get(i % GROUPS.size());
        Station source = network.any();
        int packet = source.send(group);
        mesh.run(1);
        for (Station station : network.stations) {
          assertThat(Collections.frequency(station.received(), packet))
              .as(
                  "%s, copies of packet %d from node %d at node %d",
                  when, i, network.stations.indexOf(source), network.stations.indexOf(station))
              .isEqualTo(station != source && members.get(group).contains(station) ? 1 : 0);
        }
      }
      return packets;
    }

    private void checkInvariants() {
      mesh.run(REPAIRED_WITHIN_SECONDS);
      long before = dataFrames;
      mesh.run(2);
      assertThat(dataFrames).as("every packet dies out").isEqualTo(before);
      for (Station station : network.stations) {
        assertThat(station.received()).as("no second copy").doesNotHaveDuplicates();
        assertThat(station.node().tableEntries())
            .as("table entries")
            .isLessThan(6 * network.stations.size() + 60);
      }
    }
  }
}
