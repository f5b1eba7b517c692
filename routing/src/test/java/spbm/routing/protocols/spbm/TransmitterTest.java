package spbm.routing.protocols.spbm;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.routing.protocols.spbm.released.ReleasedNeighbours;
import spbm.routing.repair.Acknowledgements;
import spbm.routing.testing.TestNode;
import spbm.routing.wire.NodeId;

class TransmitterTest {
  private static final long NEIGHBOUR = 2;

  @ParameterizedTest
  @CsvSource({"6000, true, true", "6000, false, false", "54000, true, false"})
  void aHurriedRepairGoesByBroadcastWhereThatIsCheaper(
      int kbit, boolean hurried, boolean broadcast) {
    TestNode self = new TestNode(1);
    Transmitter transmitter =
        new Transmitter(
            self.node,
            new Acknowledgements(self.node, (key, hop, targets, byBroadcast) -> {}),
            new ReleasedNeighbours(self.node, self.neighbours, null));

    transmitter.resend(TestNode.packet(0, 200, 0), self.neighbour(NEIGHBOUR, kbit), 0, hurried);

    assertThat(self.sent)
        .extracting(TestNode.Sent::to)
        .containsExactly(broadcast ? NodeId.BROADCAST : NEIGHBOUR);
  }
}
