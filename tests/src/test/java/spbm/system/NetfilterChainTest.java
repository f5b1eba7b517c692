package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import spbm.control.client.ControlClient;
import spbm.control.client.ControlException;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.TestbedNode;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.Wait;

/** The chain with every setting at its default, and what goes wrong on it. */
class NetfilterChainTest extends ChainTests {
  @Override
  Mesh.Builder configure(Mesh.Builder builder) {
    return builder;
  }

  @Test
  void aMalformedFrameIsCountedAndDropped() {
    try (Flow flow = mesh.flow(0, 1).awaitRoute();
        FrameSocket air = mesh.capture();
        FrameSocket radio = mesh.node(0).radio()) {
      String text = flow.send(1).get(0);
      byte[] whole = air.containing(text).get(0).payload();
      long before = mesh.node(1).counter("drop_malformed");
      int[] lengths = {1, 3, 12, whole.length - 1};
      for (int length : lengths) {
        radio.send(AirFrame.of(mesh.node(0).id(), mesh.node(1).id(), Arrays.copyOf(whole, length)));
      }
      Wait.untilAsserted(
          () ->
              assertThat(mesh.node(1).counter("drop_malformed"))
                  .isEqualTo(before + lengths.length));
      flow.assertDeliveredOnce(List.of(text));
      assertThat(flow.members().get(0).texts()).allMatch(each -> each.endsWith(">"));
    }
  }

  @Test
  void aBadControlRequestGetsAnErrorAndTheConnectionLivesOn() {
    try (ControlClient client = mesh.node(0).control()) {
      List<String> position = client.read("pos");
      for (String request :
          List.of(
              "dance", "read nothing", "write pos north", "write join 10.0.0.1", "write stats 0")) {
        assertThatThrownBy(() -> client.request(request)).isInstanceOf(ControlException.class);
        assertThat(client.read("pos")).isEqualTo(position);
      }
    }
  }

  @Test
  void aRestartedSourceIsNotTakenForADuplicate() {
    try (Flow flow = mesh.flow(0, LAST).awaitRoute()) {
      List<String> texts = new ArrayList<>(flow.send(20));
      TestbedNode source = mesh.node(0);
      source.stopDaemon();
      source.startDaemon();
      try (FrameSocket air = mesh.capture()) {
        texts.addAll(flow.awaitRoute().send(20));
        // Each probe that came as far as the last link got through, from the very first.
        texts.addAll(probesSentBy(LAST - 1, air));
      }
      flow.assertDeliveredOnce(texts);
    }
  }

  private static List<String> probesSentBy(int node, FrameSocket air) {
    Pattern probe = Pattern.compile("<probe \\d+>");
    return air.frames().stream()
        .filter(frame -> frame.sender() == node && frame.isMesh())
        .map(frame -> new String(frame.payload(), StandardCharsets.ISO_8859_1))
        .flatMap(text -> probe.matcher(text).results().map(MatchResult::group))
        .distinct()
        .toList();
  }
}
