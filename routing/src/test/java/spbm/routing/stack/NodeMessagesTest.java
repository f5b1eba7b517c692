package spbm.routing.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import spbm.routing.node.Counter;
import spbm.routing.node.NodeMessages;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.Writer;

class NodeMessagesTest {
  private final TestMesh mesh = new TestMesh(Protocols.named("spbm"), 1);
  private final List<Station> chain = mesh.chain(4);

  @Test
  void everyNodeHearsAQuestionOnceAndMayAnswerFromItsHandler() {
    List<Long> answered = new ArrayList<>();
    for (Station each : chain) {
      NodeMessages messages = each.node().messages();
      messages.register(
          "ASKS",
          (packet, fields) ->
              messages.send(GroupAddress.EVERYONE, "SAYS", new Writer().u8(fields.u8() + 1)));
    }
    chain
        .get(0)
        .node()
        .messages()
        .register(
            "SAYS",
            (packet, fields) -> {
              assertThat(fields.u8()).isEqualTo(42);
              answered.add(packet.origin());
            });
    send("ASKS", new Writer().u8(41));
    assertThat(answered)
        .containsExactlyInAnyOrderElementsOf(chain.stream().skip(1).map(Station::id).toList());
    assertThat(mesh.total(Counter.PACKETS_DELIVERED)).isZero();
  }

  @Test
  void anUnknownTagIsCountedAndReachesNoHost() {
    send("NEWS", new Writer());
    assertThat(mesh.total(Counter.DROP_UNKNOWN_TYPE)).isEqualTo(3);
    assertThat(mesh.total(Counter.PACKETS_DELIVERED)).isZero();
  }

  private void send(String tag, Writer fields) {
    mesh.run(10);
    chain.get(0).node().messages().send(GroupAddress.EVERYONE, tag, fields);
    // It is no member, so this only makes the mesh look at the node's timers again.
    chain.get(0).leave(TestMesh.GROUP);
    mesh.run(2);
  }
}
