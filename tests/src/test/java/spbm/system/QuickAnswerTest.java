package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.UdpSocket;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;

/** Discovery, as programs do it: the answer is sent before the news of the asker's join is out. */
@SystemTest
@Isolated("a daemon that waits for a core misses the protocol's deadline")
class QuickAnswerTest {
  private static final int TRIALS = 10;

  @Test
  void aProgramThatJoinsAndAsksGetsItsNeighboursAnswer() {
    try (Mesh mesh = Mesh.chain(2).start()) {
      assertThat(IntStream.range(0, TRIALS).mapToObj(trial -> answersToOneQuestion(mesh)).toList())
          .containsOnly(1L);
    }
  }

  private static long answersToOneQuestion(Mesh mesh) {
    String group = Mesh.freshGroup();
    try (Flow toService = mesh.flow(group, 0, 1).awaitRoute();
        UdpSocket asker = mesh.node(0).socket(group, Mesh.PORT).bind()) {
      UdpSocket service = toService.members().get(0);
      asker.join().send("question");
      awaitAtOnce(service, "question");
      service.send("answer");

      // What is sent later has arrived, so an answer that is missing now is lost.
      new Flow(service, List.of(asker)).awaitRoute();
      return asker.texts().stream().filter("answer"::equals).count();
    }
  }

  /** The usual waits look too seldom: they would give the join time to spread. */
  private static void awaitAtOnce(UdpSocket socket, String text) {
    long startNanos = System.nanoTime();
    while (!socket.texts().contains(text)) {
      assertThat(System.nanoTime() - startNanos)
          .as("the wait for the " + text)
          .isLessThan(Commands.PATIENCE.toNanos());
      LockSupport.parkNanos(50_000);
    }
  }
}
