package spbm.routing.neighbours;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spbm.routing.node.Timers.MILLISECOND;
import static spbm.routing.node.Timers.SECOND;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.routing.parameters.Parameters;
import spbm.routing.testing.TestNode;
import spbm.routing.wire.NodeId;

class AirBudgetTest {
  private final TestNode self = new TestNode(1);
  private final AirBudget budget = new AirBudget(self.node, 0.1, 10 * MILLISECOND);

  @Test
  void restSavesUpNoMoreThanTheBurst() {
    assertThat(spendMillis()).isEqualTo(10);
    self.pass(60 * SECOND);
    assertThat(spendMillis()).isEqualTo(10);
  }

  @Test
  void aLongFrameIsGrantedAndThenPaidOff() {
    assertThat(budget.take(0, 30_000)).isTrue();
    self.pass(190 * MILLISECOND);
    assertThat(budget.hasTokens(0)).isFalse();
    self.pass(20 * MILLISECOND);
    assertThat(budget.hasTokens(0)).isTrue();
  }

  @Test
  void itIsFullOnlyOnceAllThatWasTakenIsEarnedBack() {
    budget.take(0, 1000);
    self.pass(9 * MILLISECOND);
    assertThat(budget.isFull(0)).isFalse();
    self.pass(2 * MILLISECOND);
    assertThat(budget.isFull(0)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"NaN, 100", "0, 100", "0.5, 50", "1, 0", "1.2, 0"})
  void itFillsWithItsShareOfTheFreeAir(double fullness, int millisEachSecond) {
    self.busyShare = fullness * Parameters.FULL_CHANNEL;
    assertThat(spendForASecond()).isCloseTo(millisEachSecond, within(1));
  }

  @Test
  void aStandingQueueMeansAFullChannelWhateverTheDriverSays() {
    self.busyShare = 0;
    self.blocked = true;
    self.node.beginControl(1);
    self.node.sendControl(NodeId.BROADCAST);
    self.pass(Parameters.FULL_QUEUE_NANOS + 1);
    assertThat(spendForASecond()).isZero();
  }

  private int spendForASecond() {
    spendMillis();
    int spent = 0;
    for (int i = 0; i < 100; i++) {
      self.pass(10 * MILLISECOND);
      spent += spendMillis();
    }
    return spent;
  }

  private int spendMillis() {
    int spent = 0;
    while (spent < 1000 && budget.take(0, 1000)) {
      spent++;
    }
    return spent;
  }
}
