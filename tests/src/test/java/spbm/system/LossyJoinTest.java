package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import spbm.lab.testbed.UdpSocket;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.PacedStream;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** Joins over links that each lose a tenth of their broadcasts. */
@SystemTest
@Isolated("a daemon that waits for a core misses the protocol's deadline")
class LossyJoinTest {
  private static final double LOSS = 0.1;
  private static final int JOINS = 20;

  @Test
  void everyJoinThreeHopsAwayIsServedWithinASecond() {
    try (Mesh mesh = Mesh.chain(4).start()) {
      List.of(1, 2, 3).forEach(node -> mesh.loseBroadcasts(node - 1, node, LOSS));
      mesh.flow(0, 3).awaitRoute();
      List<Long> millis = new ArrayList<>();
      while (millis.size() < JOINS) {
        String group = Mesh.freshGroup();
        UdpSocket member = mesh.node(3).socket(group, Mesh.PORT).bind();
        try (Flow flow = new Flow(mesh.node(0).socket(group, Mesh.PORT), List.of(member));
            PacedStream stream = new PacedStream(flow, 100, Duration.ofMillis(20))) {
          Wait.briskly().until(() -> stream.sent() > 1);
          long joinedNanos = System.nanoTime();
          member.join();
          stream.awaitArrivalFrom(0);
          millis.add((stream.arrivalNanos(0, stream.firstFrom(0, 0)) - joinedNanos) / 1_000_000);
        }
      }
      Collections.sort(millis);
      System.out.printf(
          "%10sthe slowest join took %d ms, of %s%n", "", Collections.max(millis), millis);
      assertThat(millis).allMatch(each -> each < 1000);
    }
  }
}
