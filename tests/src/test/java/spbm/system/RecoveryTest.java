package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.lab.testbed.TestbedNode;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** The daemon comes back by itself from what others do to its host. */
@SystemTest
class RecoveryTest {
  private static Mesh mesh;

  @BeforeAll
  static void start() {
    mesh = Mesh.chain(3).set("spbm.update_interval", 1).start();
  }

  @AfterAll
  static void stop() {
    mesh.close();
  }

  @ParameterizedTest
  @CsvSource({
    "ip link set spbm-wlan0 down, the settings of spbm-wlan0",
    "nft delete table inet spbm_wlan0, the nftables rules",
    "nft flush table netdev spbm_wlan0, the nftables rules",
    "ip route delete 232.0.0.0/5, the IPv4 multicast routes"
  })
  void restoresWhatWasRemovedAndSaysSo(String command, String what) {
    TestbedNode node = mesh.node(0);
    String before = kernelState(node);
    int logged = node.log().length();
    node.namespace().check(command.split(" "));

    Wait.until(
        "the log says so", () -> node.log().substring(logged).contains(what + "; restored them"));
    assertThat(kernelState(node)).isEqualTo(before);
  }

  @Test
  void carriesOnAfterTheWholeRulesetIsFlushed() {
    TestbedNode node = mesh.node(1);
    String before = kernelState(node);
    node.namespace().nft("flush ruleset");
    Wait.until(
        "the rules are back",
        () -> node.counter("rules_restored") > 0 && kernelState(node).equals(before));

    for (String group : List.of(Mesh.freshGroup(), Mesh.freshIpv6Group())) {
      try (Flow flow = mesh.flow(group, 1, 0, 2).awaitRoute()) {
        flow.assertDeliveredOnce(flow.send(5));
      }
    }
  }

  @Test
  void aRelayThatWasStoppedUntilItsNeighboursForgotItRelaysAgain() {
    try (Flow flow = mesh.flow(0, 2).awaitRoute()) {
      mesh.signal(1, "STOP");
      try {
        Wait.until(
            "both neighbours have forgotten the relay",
            () -> {
              flow.burst(1);
              return !knowsTheRelay(0) && !knowsTheRelay(2);
            });
      } finally {
        mesh.signal(1, "CONT");
      }
      flow.awaitRoute().assertDeliveredOnce(flow.send(5));
      assertThat(mesh.node(1).counter("internal_errors")).isZero();
    }
  }

  private static boolean knowsTheRelay(int node) {
    return mesh.node(node).request("read neighbortable").toString().contains(mesh.node(1).mac());
  }

  private static String kernelState(TestbedNode node) {
    return node.run("sh", "-c", "nft list ruleset; ip route").out();
  }
}
