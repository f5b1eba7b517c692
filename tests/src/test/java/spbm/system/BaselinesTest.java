package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.lab.testbed.TestbedNode;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** The protocols that SPBM is compared with, in real daemons and in the default area. */
@SystemTest
class BaselinesTest {
  private static final int DATAGRAMS = 50;

  @ParameterizedTest
  @ValueSource(strings = {"maodv", "amdlm", "mdlm"})
  void eachDatagramCrossesTheChainOnce(String protocol) {
    // The longer timeout keeps neighbours through the pauses of a busy machine.
    try (Mesh mesh = Mesh.chain(6).protocol(protocol).set("amdlm.neighbor_timeout", 30).start();
        Flow flow = settled(mesh, protocol).flow(0, 3, 5)) {
      Wait.timed(protocol + " has a route after a join", flow::awaitRoute);
      flow.assertDeliveredOnce(flow.send(DATAGRAMS));
      assertThat(mesh.total("drop_malformed")).isZero();
    }
  }

  @Test
  void odmrpRelaysThroughItsForwardingGroup() {
    try (Mesh mesh = Mesh.chain(3).protocol("odmrp").start();
        Flow flow = mesh.flow(0, 2)) {
      Wait.until(
          "a join reply reaches the sender",
          () -> {
            flow.burst(1);
            return mesh.node(0).counter("control_frames_sent") > 0;
          });
      flow.assertDeliveredOnce(flow.awaitRoute().send(DATAGRAMS));
      assertThat(mesh.node(1).request("read membertable").toString()).contains("forwarding");
    }
  }

  @Test
  void floodingDeliversAndANeighbourWithAnotherProtocolIsNamed() {
    try (Mesh mesh = Mesh.chain(4).protocol("flood").set(3, "protocol", "mdlm").start();
        Flow flow = mesh.flow(0, 2).awaitRoute()) {
      flow.assertDeliveredOnce(flow.send(DATAGRAMS));
      Wait.untilAsserted(
          () -> {
            assertThat(mesh.node(2).request("read status").toString())
                .contains(mesh.node(3).mac() + " runs protocol mdlm");
            assertThat(mesh.node(3).counter("drop_other_protocol")).isGreaterThan(DATAGRAMS);
          });
      assertThat(mesh.node(2).counter("drop_other_protocol")).isPositive();
      assertThat(mesh.node(1).counter("drop_other_protocol")).isZero();
    }
  }

  /** A location server moves when a nearer neighbour turns up, and loses packets meanwhile. */
  private static Mesh settled(Mesh mesh, String protocol) {
    if (protocol.endsWith("mdlm")) {
      for (TestbedNode node : mesh.awaitNeighbours().nodes()) {
        Wait.until(
            node + " knows where its neighbours are",
            () -> !node.request("read neighbortable").toString().contains("none"));
      }
    }
    return mesh;
  }
}
