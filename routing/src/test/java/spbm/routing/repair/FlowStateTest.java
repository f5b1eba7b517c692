package spbm.routing.repair;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.parameters.Parameters;
import spbm.routing.testing.TestNode;

/** In the bitmaps, the lowest bit stands for the highest number. */
class FlowStateTest {
  private final Adjacency holder = new TestNode(1).neighbour(2, 24_000);
  private final FlowState flow = new FlowState(1, 0, 100, 0);

  @Test
  void aGapIsWantedUntilItIsFilled() {
    receive(100, 103, 104);
    assertThat(wanted()).isEqualTo(0b1100);
    receive(101);
    assertThat(wanted()).isEqualTo(0b0100);
    flow.want(101);
    assertThat(wanted()).as("what has come is not wanted again").isEqualTo(0b0100);
  }

  @Test
  void packetsThatWereNotToComeHereAreNoGap() {
    receive(100);
    flow.slideTo(105, false);
    assertThat(wanted()).isZero();
  }

  @Test
  void aGapIsGivenUpWhenItLeavesTheWindow() {
    receive(100);
    receive(IntStream.range(102, 101 + FlowState.WINDOW).toArray());
    assertThat(wanted()).isEqualTo(1L << FlowState.WINDOW - 1);
    receive(101 + FlowState.WINDOW);
    assertThat(wanted()).isZero();
  }

  @Test
  void aLeapAheadWantsOneWindowAndALeapBackStartsAfresh() {
    receive(100, 30_000);
    assertThat(wanted()).isEqualTo(~1L);
    receive(101, 103);
    assertThat(wanted()).isEqualTo(0b10);
  }

  @Test
  void onlyWhatTheHolderOffersIsAskedForAndOnlyAFewTimes() {
    receive(100, 104);
    flow.setHolder(holder, 104, 2);
    for (int left = Parameters.REQUEST_TRIES; left > 0; left--) {
      assertThat(flow.mostTriesLeft()).isEqualTo(left);
      assertThat(flow.takeWanted()).isEqualTo(0b0110);
    }
    assertThat(flow.takeWanted()).isZero();
    assertThat(wanted()).isEqualTo(0b1000);
  }

  @Test
  void aRunEndsAtAGapOrAtAPacketThatWasWithheld() {
    receive(100, 102, 103, 104, 105);
    assertThat(flow.runBefore(105)).isEqualTo(3);
    flow.withhold(103);
    assertThat(flow.runBefore(105)).isEqualTo(1);
  }

  private void receive(int... sequences) {
    for (int sequence : sequences) {
      flow.slideTo(sequence, true);
      flow.got(sequence);
    }
  }

  private long wanted() {
    return flow.wantedAmong(flow.highest, FlowState.WINDOW);
  }
}
