package spbm.routing.repair;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import spbm.routing.node.Counter;
import spbm.routing.protocols.spbm.SpbmRouter;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.Envelope;
import spbm.routing.wire.Frame;
import spbm.routing.wire.NodeId;

/**
 * No driver reports failures. The way round the relay is a hop longer.
 *
 * <pre>
 *        west --- east
 *       /    \   /    \
 * source ---- relay ---- member
 * </pre>
 */
class RelayWarningsTest {
  private final TestMesh mesh = new TestMesh(SpbmRouter.PROTOCOL, 1).linkFeedback(false);
  private final Station source = mesh.add(100, 100);
  private final Station relay = mesh.add(300, 100);
  private final Station member = mesh.add(500, 100).join(GROUP);
  private final Station west = mesh.add(200, 260);
  private final Station east = mesh.add(400, 260);
  private final List<Long> warnedOf = new ArrayList<>();
  private final List<Station> sendersToRelay = new ArrayList<>();

  @BeforeEach
  void settleAndListen() {
    mesh.run(30);
    mesh.tap(
        sent -> {
          Frame frame = new Frame();
          frame.wrap(
              0, true, 0, sent.bytes(), Envelope.BYTES, sent.bytes().length - Envelope.BYTES);
          if (frame.type() == RelayWarnings.WARNING && sent.to() == NodeId.BROADCAST) {
            warnedOf.add(frame.message().u48());
          } else if (sent.data() && sent.to() == relay.id()) {
            sendersToRelay.add(sent.from());
          }
        });
  }

  @Test
  void aStreamsDeadRelayIsNamedToAll() {
    stream(1);
    relay.kill();
    stream(1);
    assertThat(warnedOf).containsOnly(relay.id());
    assertThat(member.received()).contains(99);
  }

  @Test
  void aLonePacketDrawsNoWarning() {
    relay.kill();
    int sent = source.send(GROUP);
    mesh.run(3);
    assertThat(member.received()).containsExactly(sent);
    assertThat(warnedOf).isEmpty();
  }

  @Test
  void aRelayThatIsWarnedOfIsLeftOutUntilItIsHeard() {
    relay.stall(0.5);
    mesh.run(0.3);
    warn(relay);
    source.send(GROUP);
    mesh.run(0.01);
    assertThat(sendersToRelay).doesNotContain(source);
    mesh.run(4);
    source.send(GROUP);
    mesh.run(0.01);
    assertThat(sendersToRelay).contains(source);
    assertThat(member.received()).containsExactlyInAnyOrder(0, 1);
  }

  @Test
  void aRelayThatWasJustHeardIsKept() {
    source.send(GROUP);
    mesh.run(0.01);
    warn(relay);
    source.send(GROUP);
    mesh.run(0.01);
    assertThat(sendersToRelay).containsExactly(source, source);
    assertThat(east.count(Counter.PACKETS_RELAYED)).isZero();
  }

  @Test
  void aWarningThatIsCutShortIsCounted() {
    west.act(
        node -> {
          node.node().beginControl(RelayWarnings.WARNING).u16(1);
          node.node().sendControl(source.id());
        });
    mesh.run(0.001);
    assertThat(source.count(Counter.DROP_MALFORMED)).isOne();
  }

  private void warn(Station of) {
    west.act(
        node -> {
          node.node().beginControl(RelayWarnings.WARNING).u48(of.id());
          node.node().sendControl(NodeId.BROADCAST);
        });
    mesh.run(0.001);
  }

  private void stream(int seconds) {
    for (int i = 0; i < 50 * seconds; i++) {
      source.send(GROUP, 500);
      mesh.run(0.02);
    }
  }
}
