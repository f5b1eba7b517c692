package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.lab.testbed.TestbedNode;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.PacedStream;
import spbm.system.harness.Settling;
import spbm.system.harness.SystemTest;

/** A daemon restarts under a stream of 50 datagrams a second along {@code 0 - 1 - 2 - 3}. */
@SystemTest
@Isolated("a daemon that waits for a core misses the protocol's deadline")
class RestartTest {
  /** Half a second, in which the last of the counted datagrams may still be repaired. */
  private static final int TRAILING = 25;

  /** From the daemon's first answer, so the JVM's start is left out. Only a timer takes so long. */
  private static final Duration LIMIT = Duration.ofSeconds(1);

  private static Mesh mesh;

  @BeforeAll
  static void start() {
    mesh = Mesh.chain(4).start();
  }

  @AfterAll
  static void stop() {
    mesh.close();
  }

  @ParameterizedTest
  @CsvSource({"source, 0", "relay, 1"})
  void theStreamIsWholeWithinASecondWithNoSecondDip(String role, int number) {
    TestbedNode node = mesh.node(number);
    try (Flow flow = mesh.flow(0, 3).awaitRoute();
        PacedStream stream = new PacedStream(flow, 100, Duration.ofMillis(20))) {
      stream.awaitArrivalFrom(TRAILING);
      node.stopDaemon();
      node.startDaemon();
      long readyNanos = System.nanoTime();
      int ready = stream.sent();

      stream.awaitArrivalFrom(ready);
      Settling.await(mesh, 2);
      int end = stream.sent();
      stream.awaitArrivalFrom(end + TRAILING);

      // A rescue may bring a datagram early, so the stream is whole only after its last loss.
      List<Integer> lost = stream.missing(0, ready, end);
      int resumed = stream.firstFrom(0, lost.isEmpty() ? ready : lost.get(lost.size() - 1));
      Duration back = Duration.ofNanos(stream.arrivalNanos(0, resumed) - readyNanos);
      Duration longestDelay = Duration.ofNanos(stream.longestDelayNanos(0, resumed, end));
      System.out.printf(
          "%10sthe stream is back %d ms after the %s; then no delay is over %d ms%n",
          "", back.toMillis(), role, longestDelay.toMillis());
      assertThat(back).as("whole after losing %s", lost).isLessThan(LIMIT);
      assertThat(longestDelay).as("a dip that repairs filled late").isLessThan(LIMIT);
    }
  }
}
