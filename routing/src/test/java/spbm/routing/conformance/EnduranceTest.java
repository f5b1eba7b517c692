package spbm.routing.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import spbm.routing.node.LinkCounter;
import spbm.routing.sealing.MeshKey;
import spbm.routing.stack.Protocols;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;

/** Keys, crashes and numbers that wrap, on a chain of four whose first node sends to the last. */
class EnduranceTest {
  private static final MeshKey KEY = MeshKey.parse("01".repeat(32));

  private TestMesh mesh;
  private List<Station> chain;

  static Stream<String> protocols() {
    return ConformanceTest.protocols();
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void everyProtocolWorksWithAKeyAndWithTheLargestPacket(String protocol) {
    start(new TestMesh(Protocols.named(protocol), 1).sealed(KEY), protocol);
    assertDelivers(5, 64);
    assertDelivers(2, 65_503);
    assertThat(mesh.total(LinkCounter.DROP_REPLAYED) + mesh.total(LinkCounter.DROP_UNPROVEN))
        .isZero();
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void sequenceNumbersWrap(String protocol) {
    for (int last : new int[] {Integer.MAX_VALUE, -1}) {
      int before = (int) Promise.of(protocol).settleSeconds() + 20;
      start(
          new TestMesh(Protocols.named(protocol), 1).randomness(new Near(last - before)), protocol);
      assertDelivers(150, 64);
    }
  }

  @Test
  void aNeighbourThatKeepsRestartingDoesNotGrowTheTables() {
    start(new TestMesh(Protocols.named("spbm"), 1).sealed(KEY), "spbm");
    int[] entries = new int[30];
    for (int restart = 0; restart < entries.length; restart++) {
      chain.get(3).restart();
      send(30, 64);
      entries[restart] = chain.get(2).node().tableEntries();
    }
    assertThat(entries[29]).isLessThanOrEqualTo(entries[5] + 2);
  }

  @ParameterizedTest(name = "node {0}, with a key: {1}")
  @CsvSource({"0,false", "1,false", "3,false", "0,true", "1,true", "3,true"})
  void fiveSecondsAfterACrashDeliveryIsBack(int crashed, boolean sealed) {
    for (int seed = 0; seed < 10; seed++) {
      TestMesh fresh = new TestMesh(Protocols.named("spbm"), seed).linkFeedback(seed % 2 == 0);
      start(sealed ? fresh.sealed(KEY) : fresh, "spbm");
      chain.get(crashed).kill();
      send(1 + 2 * seed, 64);
      chain.get(crashed).restart();
      send(5, 64);
      assertDelivers(10, 64);
    }
  }

  @ParameterizedTest(name = "node {0}, with a key: {1}")
  @CsvSource({"0,false", "1,false", "3,false", "0,true", "1,true", "3,true"})
  void fiveSecondsAfterAMinutesStopDeliveryIsBack(int stopped, boolean sealed) {
    for (int seed = 0; seed < 10; seed++) {
      TestMesh fresh = new TestMesh(Protocols.named("spbm"), seed).linkFeedback(seed % 2 == 0);
      start(sealed ? fresh.sealed(KEY) : fresh, "spbm");
      chain.get(stopped).stall(60);
      send(65, 64);
      assertDelivers(10, 64);
    }
  }

  private void start(TestMesh fresh, String protocol) {
    mesh = fresh;
    chain = mesh.chain(4);
    chain.get(3).join(GROUP);
    mesh.run(0.1);
    send((int) Promise.of(protocol).settleSeconds() + 1, 64);
  }

  private void assertDelivers(int count, int payloadBytes) {
    List<Integer> sent = send(count, payloadBytes);
    assertThat(chain.get(3).received()).containsAll(sent).doesNotHaveDuplicates();
  }

  private List<Integer> send(int seconds, int payloadBytes) {
    List<Integer> sent = new ArrayList<>();
    for (int second = 0; second < seconds; second++) {
      sent.add(chain.get(0).send(GROUP, payloadBytes));
      mesh.run(1);
    }
    return sent;
  }

  /** Counters start from {@code nextInt}, which here gives distinct values just below a number. */
  private static final class Near implements RandomGenerator {
    private final SplittableRandom random = new SplittableRandom(1);
    private int next;

    Near(int first) {
      next = first;
    }

    @Override
    public int nextInt() {
      return next--;
    }

    @Override
    public int nextInt(int bound) {
      return random.nextInt(bound);
    }

    @Override
    public long nextLong() {
      return random.nextLong();
    }
  }
}
