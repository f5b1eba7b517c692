package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import spbm.lab.testbed.TestbedNode;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.Wait;

/** The chain with {@code capture = "tap"}. */
class TapChainTest extends ChainTests {
  @Override
  Mesh.Builder configure(Mesh.Builder builder) {
    return builder.set("capture", "tap");
  }

  @Test
  void itNeedsNoFirewallRule() {
    assertThat(mesh.node(0).namespace().check("nft", "list", "ruleset")).isBlank();
  }

  @Test
  void joinsOutliveACrashAndAnOrderlyStopLeavesNothing() {
    TestbedNode member = mesh.node(LAST);
    try (Flow flow = mesh.flow(0, LAST).awaitRoute()) {
      member.killDaemon();
      member.startDaemon();
      flow.awaitRoute().assertDeliveredOnce(flow.send(5));
    }
    assertThat(member.stopDaemon()).isZero();
    assertThat(member.namespace().ip("link show")).doesNotContain("spbm0");

    member.namespace().ip("tuntap add spbm0 mode tap");
    member.startDaemon();
    try (Flow flow = mesh.flow(0, LAST).awaitRoute()) {
      member.stopDaemon();
      member.startDaemon();
      flow.awaitRoute().assertDeliveredOnce(flow.send(5));
    }

    member.namespace().ip("link delete spbm0");
    assertThat(member.daemon().onExit().join().exitValue()).isEqualTo(1);
    assertThat(member.log()).contains("deleted the TAP interface");
    member.startDaemon();
  }

  @Test
  void programsSendFromTheRadiosNewAddress() {
    TestbedNode node = mesh.node(0);
    try (Flow flow = mesh.flow(0, 1).awaitRoute()) {
      for (List<String> change :
          List.of(List.of(node.ipv4(), "10.77.9.9"), List.of("10.77.9.9", node.ipv4()))) {
        node.namespace()
            .ip(
                "address delete %s/16 dev wlan0".formatted(change.get(0)),
                "address add %s/16 dev wlan0".formatted(change.get(1)));
        flow.members().get(0).take();
        Wait.untilAsserted(
            () -> {
              flow.burst(1);
              assertThat(flow.members().get(0).take())
                  .anyMatch(each -> each.source().getHostAddress().equals(change.get(1)));
            });
      }
    }
  }
}
