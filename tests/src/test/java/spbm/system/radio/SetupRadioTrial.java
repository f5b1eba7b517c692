package spbm.system.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.TestbedNode;
import spbm.routing.wire.NodeId;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** What {@code radio up} and {@code doctor} say, against what the real 802.11 stack does. */
@SystemTest
@Isolated("all trials share the emulated radios")
class SetupRadioTrial {
  /** Where the emulated radios' radiotap header has the rate, in steps of 500 kbit/s. */
  private static final int RATE_AT = 17;

  @Test
  void cellsRatesAndPeersAreWhatItSays() {
    try (Mesh mesh = Mesh.chain(2).over(new EmulatedRadios()).withoutDaemon(0, 1).start()) {
      TestbedNode one = mesh.node(0);
      TestbedNode other = mesh.node(1);

      // The other stands in for a Raspberry Pi, which starts a cell of its own.
      assertThat(up(other, "--bssid", "9a:11:22:33:44:55", "--legacy"))
          .contains("cell 9a:11:22:33:44:55, 20 MHz without 802.11n,");
      assertThat(up(one)).contains("cell 02:5b:68:f7:ac:fe, 20 MHz,");
      Wait.untilAsserted(
          () -> assertThat(doctor(one)).containsPattern("problem +cell .*9a:11:22:33:44:55"));

      assertThat(up(one, "--bssid", "none", "--rate", "12")).contains("broadcasts at 12 Mbit/s");
      EmulatedRadios.awaitPeers(mesh.nodes(), mesh.testbed().topology());
      assertBroadcastsAt(12, mesh, "in ad-hoc mode");

      // Release 1.0 set radios up without 802.11n, and such peers must still be accepted.
      up(other, "--mode", "mesh", "--legacy");
      assertThat(up(one, "--mode", "mesh", "--rate", "24")).contains("up to 255 peers, 20 MHz,");
      EmulatedRadios.awaitPeers(mesh.nodes(), mesh.testbed().topology());
      assertBroadcastsAt(24, mesh, "in 802.11s");
      assertThat(doctor(one))
          .containsPattern("ok +adapter +mac80211_hwsim")
          .containsPattern("ok +peers .*knows 1 ");
    }
  }

  private static void assertBroadcastsAt(int megabits, Mesh mesh, String text) {
    try (FrameSocket air = mesh.capture();
        FrameSocket listener = mesh.node(1).radio().listen()) {
      byte[] payload = text.getBytes(StandardCharsets.US_ASCII);
      mesh.node(0).radio().send(AirFrame.of(mesh.node(0).id(), NodeId.BROADCAST, payload));
      Wait.untilAsserted(() -> assertThat(listener.containing(text)).hasSize(1));
      Wait.untilAsserted(
          () ->
              assertThat(air.containing(text))
                  .extracting(frame -> (int) frame.bytes()[RATE_AT])
                  .containsExactly(2 * megabits));
    }
  }

  private static String up(TestbedNode node, String... options) {
    Stream<String> command = Stream.of("spbmctl", "radio", "up", TestbedNode.RADIO);
    Commands.Result up =
        node.run(Stream.concat(command, Stream.of(options)).toArray(String[]::new));
    System.out.print(node + ": " + up.out());
    assertThat(up.err()).isEmpty();
    assertThat(up.exitCode()).isZero();
    return up.out();
  }

  private static String doctor(TestbedNode node) {
    return node.run("spbmctl", "doctor", "-i", TestbedNode.RADIO).out();
  }
}
