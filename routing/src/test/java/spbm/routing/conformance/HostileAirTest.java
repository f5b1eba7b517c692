package spbm.routing.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.node.Neighbours;
import spbm.routing.stack.Protocols;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.testing.TestMesh.Transmission;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.NodeId;

/**
 * Every protocol on open air that anyone may write to. Node 0 sends to 3 and 7 throughout; the bad
 * frames reach node 1, which every path crosses.
 *
 * <pre>
 *           5   6   7
 *   0   1
 *           2   4   3          8 joins later, beside 1
 * </pre>
 *
 * The properties {@code hostile.seed} and {@code hostile.scale} pick another and a larger run.
 */
@ParameterizedClass(name = "{0}")
@MethodSource("spbm.routing.conformance.ConformanceTest#protocols")
class HostileAirTest {
  private static final long SEED = Long.getLong("hostile.seed", 1);
  private static final int SCALE = Integer.getInteger("hostile.scale", 1);
  private static final double[] PLACES = {
    50, 300, 250, 300, 420, 220, 760, 220, 590, 220, 420, 380, 590, 380, 760, 380
  };
  private static final int TICKS_PER_SECOND = 5;
  private static final int ATTACK_SECONDS = 4;
  private static final int ENVELOPE_BYTES = 3;

  @Parameter String protocol = "";

  private final SplittableRandom random = new SplittableRandom(SEED);
  private final List<Transmission> recorded = new ArrayList<>();
  private TestMesh mesh;
  private long frames;
  private long maxFrames = Long.MAX_VALUE;

  @BeforeEach
  void startAndRecord() {
    mesh = new TestMesh(Protocols.named(protocol), SEED).linkFeedback(false);
    for (int i = 0; i < PLACES.length; i += 2) {
      mesh.add(PLACES[i], PLACES[i + 1]);
    }
    node(3).join(GROUP);
    node(7).join(GROUP);
    mesh.tap(recorded::add);
    run(Promise.of(protocol).settleSeconds() + 5);
    // Control frames are few among the data, and have the most fields to get wrong.
    recorded.removeIf(frame -> frame.data() && random.nextInt(10) > 0);
    mesh.tap(frame -> assertThat(++frames).as("frames of a storm").isLessThan(maxFrames));
  }

  @Test
  void randomCutAndMutatedFrames() {
    attack(
        10_000 * SCALE,
        () -> {
          Transmission real = anyRecorded();
          node(1).inject(real.from().id(), real.to() == NodeId.BROADCAST, damage(real.bytes()));
        });
    assertRecovers();
  }

  @ParameterizedTest(name = "each heard {0} times")
  @ValueSource(ints = {1, 3})
  void madeUpSenders(int times) {
    attack(
        3000 * SCALE,
        () -> {
          long madeUp = random.nextLong() >>> 17;
          for (int i = 0; i < times; i++) {
            Transmission real = anyRecorded();
            node(1).inject(madeUp, real.to() == NodeId.BROADCAST, renamed(real, madeUp));
          }
        });
    assertThat(node(1).node().node().neighbours().size()).isLessThanOrEqualTo(Neighbours.LIMIT);
    assertRecovers();
  }

  @Test
  void allNodesRestartingAtOnceMakeNoStorm() {
    maxFrames = frames + quietFrames(5) + 50L * mesh.stations().size();
    mesh.stations().forEach(Station::restart);
    run(5);
    maxFrames = Long.MAX_VALUE;
    run(recoverySeconds() - 5);
    assertDelivers(node(0), node(3), node(7));
  }

  /** A bad frame may cost what a good one does, which is a flood, and no more. */
  private void attack(int count, Runnable badFrame) {
    int ticks = ATTACK_SECONDS * TICKS_PER_SECOND;
    maxFrames = frames + 3L * count * mesh.stations().size();
    for (int i = 0; i < count; i++) {
      badFrame.run();
      mesh.run(ATTACK_SECONDS / (double) count);
      if (i % (count / ticks) == 0) {
        node(0).send(GROUP);
      }
    }
  }

  /** The old neighbours, a restarted one and a new one. */
  private void assertRecovers() {
    node(5).restart();
    node(5).join(GROUP);
    Station newcomer = mesh.add(250, 80).join(GROUP);
    for (int tick = 0; tick < recoverySeconds() * TICKS_PER_SECOND; tick++) {
      Stream.of(node(0), node(5), newcomer).forEach(sender -> sender.send(GROUP));
      mesh.run(1.0 / TICKS_PER_SECOND);
    }
    maxFrames = frames + quietFrames(3 * 3);
    assertDelivers(node(0), node(3), node(7), node(5), newcomer);
    assertDelivers(node(5), node(3), newcomer);
    assertDelivers(newcomer, node(3), node(5));
  }

  /** The default protocol and flooding take five seconds; the others wait for their timers. */
  private double recoverySeconds() {
    Promise promise = Promise.of(protocol);
    return Set.of("spbm", "flood").contains(protocol)
        ? 5
        : promise.idleAfterSeconds() + promise.settleSeconds();
  }

  /** Twice a flood of each packet, and as much again for control. */
  private long quietFrames(int seconds) {
    return 4L * seconds * TICKS_PER_SECOND * mesh.stations().size();
  }

  private void assertDelivers(Station sender, Station... members) {
    Stream.of(members).forEach(member -> member.received().clear());
    List<Integer> sent = new ArrayList<>();
    for (int tick = 0; tick < TICKS_PER_SECOND; tick++) {
      sent.add(sender.send(GROUP));
      mesh.run(1.0 / TICKS_PER_SECOND);
    }
    mesh.run(0.5);
    for (Station member : members) {
      assertThat(member.received().stream().filter(sent::contains))
          .as("%s, from %x to %x", protocol, sender.id() - node(0).id(), member.id() - node(0).id())
          .containsExactlyInAnyOrderElementsOf(sent);
    }
  }

  private byte[] damage(byte[] real) {
    byte[] frame = real.clone();
    switch (random.nextInt(8)) {
      case 0 -> random.nextBytes(frame);
      case 1 -> frame = Arrays.copyOf(real, random.nextInt(real.length));
      case 2 -> {
        frame = Arrays.copyOf(real, random.nextInt(ENVELOPE_BYTES, real.length + 20));
        Bytes.put(frame, 1, 2, frame.length - ENVELOPE_BYTES);
      }
      default -> {
        for (int changes = random.nextInt(1, 4); changes > 0; changes--) {
          frame[random.nextInt(Math.min(frame.length, 60))] = (byte) random.nextInt();
        }
      }
    }
    return frame;
  }

  /** A real frame in which the made-up node stands for its sender and for the source. */
  private byte[] renamed(Transmission real, long madeUp) {
    byte[] frame = real.bytes().clone();
    for (int at = 0; at + 6 <= frame.length; at++) {
      if (Bytes.u48(frame, at) == real.from().id() || Bytes.u48(frame, at) == node(0).id()) {
        Bytes.put(frame, at, 6, madeUp);
      }
    }
    return frame;
  }

  private Transmission anyRecorded() {
    return recorded.get(random.nextInt(recorded.size()));
  }

  private Station node(int index) {
    return mesh.stations().get(index);
  }

  private void run(double seconds) {
    for (int tick = 0; tick < seconds * TICKS_PER_SECOND; tick++) {
      node(0).send(GROUP);
      mesh.run(1.0 / TICKS_PER_SECOND);
    }
  }
}
