package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.Topology;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** Radios on one desk all hear each other; the daemons alone make a chain of them. */
@SystemTest
class VirtualTopologyTest {
  @Test
  void theFilterAndTheDenyListMakeAChain() {
    // Only 0 and 2 are too far apart. 3 is denied to 0 and 1.
    Topology desk =
        new Topology(1000, 250).onOneDesk().add(100, 100).add(300, 100).add(500, 100).add(300, 200);
    try (Mesh mesh =
        Mesh.of(desk)
            .set("testbed.filter", true)
            .set(0, "testbed.deny", "02:00:00:00:00:04")
            .set(1, "testbed.deny", "02:00:00:00:00:04")
            .set(3, "testbed.deny", "02:00:00:00:00:01,02:00:00:00:00:02")
            .start()) {
      Flow flow = mesh.flow(0, 3).awaitRoute();
      FrameSocket air = mesh.capture();
      // A frame sent before its sender knew its position could not be filtered.
      Wait.untilAsserted(
          () -> {
            String text = flow.send(1).get(0);
            assertThat(air.containing(text)).extracting(AirFrame::sender).containsExactly(0, 1, 2);
          });
      flow.assertDeliveredOnce(flow.send(20));
      assertThat(mesh.nodes())
          .allSatisfy(node -> assertThat(node.counter("suppressed_testbed")).isPositive());
    }
  }
}
