package spbm.routing.repair;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.node.Timers.SECOND;
import static spbm.routing.testing.TestNode.packet;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import spbm.routing.membership.Targets;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.parameters.Parameters;
import spbm.routing.testing.TestNode;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

class AcknowledgementsTest {
  private final TestNode self = new TestNode(1);
  private final Adjacency left = self.neighbour(2, 24_000);
  private final Adjacency right = self.neighbour(3, 24_000);
  private final DataPacket first = packet(1, 100, 0);
  private final DataPacket second = packet(2, 100, 0);
  private final Targets targets = new Targets();
  private final List<Silence> silences = new ArrayList<>();
  private final Acknowledgements acks =
      new Acknowledgements(
          self.node,
          (key, hop, lost, byBroadcast) ->
              silences.add(new Silence((int) key, hop, lost.member(0))));

  private record Silence(int sequence, Adjacency hop, int member) {}

  @Test
  void eachSilentHopIsReportedOnceWithItsOwnPacketAndDestinations() {
    await(first, left, 10);
    await(first, right, 11);
    await(second, left, 12);
    self.pass(Parameters.ACK_WAIT_NANOS);
    assertThat(silences).isEmpty();
    self.pass(SECOND);
    assertThat(silences)
        .containsExactly(
            new Silence(1, left, 10), new Silence(1, right, 11), new Silence(2, left, 12));
    assertThat(acks.size()).isZero();
  }

  @Test
  void anAnswerSettlesOnlyItsOwnHopAndPacket() {
    await(first, left, 10);
    await(first, right, 11);
    await(second, left, 12);
    acks.onAnswer(left, Acknowledgements.receipt(afterOneHop(first)));
    self.pass(SECOND);
    assertThat(silences).containsExactly(new Silence(1, right, 11), new Silence(2, left, 12));
  }

  @Test
  void anAnswerToAnotherPassOfThePacketSettlesNothing() {
    await(afterOneHop(first), left, 10);
    acks.onAnswer(left, Acknowledgements.receipt(afterOneHop(first)));
    assertThat(acks.isWaitingFor(left)).isTrue();
  }

  @Test
  void aHopThatIsHeardSendingThePacketNeedNotAnswer() {
    await(first, left, 10);
    await(first, right, 11);
    acks.cancel(left, Sequencer.keyOf(first));
    self.pass(SECOND);
    assertThat(silences).containsExactly(new Silence(1, right, 11));
  }

  @Test
  void timeInThisNodesOwnQueueIsNotHeldAgainstTheHop() {
    self.blocked = true;
    acks.answer(right.address(), 0, false);
    self.pass(SECOND);
    await(first, left, 10);
    self.pass(SECOND);
    assertThat(silences).isEmpty();
    self.pass(SECOND);
    assertThat(silences).hasSize(1);
  }

  private void await(DataPacket packet, Adjacency hop, int member) {
    targets.clear().add(member, 1, 5);
    acks.await(packet, hop, targets, false, false);
  }

  private static DataPacket afterOneHop(DataPacket packet) {
    Writer out = new Writer();
    packet.writeShort(out, new Writer());
    DataPacket came = new DataPacket();
    came.readShort(new Reader().wrap(out.array(), 0, out.length()));
    return came;
  }
}
