package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** Contention-based forwarding between real daemons. */
@SystemTest
class CbfTest {
  private static final int NODES = 9;
  private static final int DATAGRAMS = 10;

  /** Nine nodes 170 m apart: each hears its diagonal neighbours too. */
  private static final double[] GRID = {
    1000, 1000, 1170, 1000, 1340, 1000, 1000, 1170, 1170, 1170, 1340, 1170, 1000, 1340, 1170, 1340,
    1340, 1340
  };

  /** The ends of the U are 500 m apart, and the first step leads away from the other end. */
  private static final double[] VOID = {
    1100, 1650, 1060, 1450, 1100, 1250, 1150, 1060, 1350, 1050, 1550, 1060, 1600, 1250, 1640, 1450,
    1600, 1650
  };

  /** One mesh takes all three shapes, since starting its daemons is what takes the time. */
  @ParameterizedTest
  @ValueSource(strings = {"cbf-basic", "cbf-area", "cbf-select"})
  void deliversOnceOnAGridOnAChainAndRoundAVoid(String protocol) {
    try (Mesh mesh =
        Mesh.at(GRID)
            .protocol(protocol)
            .set("spbm.update_interval", 0.5)
            .set("cbf.broadcast_rate", 100)
            // The daemons share a few cores, and a late one must not look like a void.
            .set("cbf.answer_margin", 0.1)
            .start()) {
      assertFewerFramesThanFlooding(mesh);

      for (int node = 0; node < NODES; node++) {
        mesh.move(node, 1000 + 200 * node, 1000);
      }
      assertDeliveredOnce(mesh.flow(0, 3, NODES - 1));

      long detours = mesh.total("cbf_detours");
      for (int node = 0; node < NODES; node++) {
        mesh.move(node, VOID[2 * node], VOID[2 * node + 1]);
      }
      assertDeliveredOnce(mesh.flow(0, NODES - 1));
      assertThat(mesh.total("cbf_detours")).isGreaterThan(detours);
    }
  }

  /** Flooding sends each datagram once from every node. */
  private static void assertFewerFramesThanFlooding(Mesh mesh) {
    try (Flow flow = mesh.flow(0, 2, NODES - 1).awaitRoute()) {
      Wait.untilAsserted(
          () -> {
            long before = mesh.total("data_frames_sent");
            flow.send(DATAGRAMS);
            assertThat(mesh.total("data_frames_sent") - before)
                .isLessThan(DATAGRAMS * NODES * 2 / 3);
          });
      flow.assertDeliveredOnce(flow.send(DATAGRAMS));
    }
  }

  private static void assertDeliveredOnce(Flow flow) {
    try (flow) {
      flow.awaitRoute().assertDeliveredOnce(flow.burst(DATAGRAMS));
    }
  }
}
