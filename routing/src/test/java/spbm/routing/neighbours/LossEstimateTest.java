package spbm.routing.neighbours;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spbm.routing.node.Timers.MILLISECOND;
import static spbm.routing.node.Timers.SECOND;

import org.junit.jupiter.api.Test;

class LossEstimateTest {
  private static final float PRIOR = 0.8f;

  private final LossEstimate loss = new LossEstimate(15 * SECOND);
  private long nowNanos;

  @Test
  void countedFramesOutweighThePrior() {
    assertThat(loss.delivery(PRIOR)).isEqualTo(PRIOR);
    hear(100, 2, MILLISECOND);
    assertThat(loss.delivery(PRIOR)).isCloseTo(0.5f, within(0.02f));
  }

  @Test
  void aFrameThatWasOvertakenIsNoLoss() {
    for (int i = 0; i < 50; i++) {
      hear(1, 2, MILLISECOND);
      hear(1, 0, MILLISECOND);
    }
    assertThat(loss.delivery(PRIOR)).isBetween(0.98f, 1f);
  }

  @Test
  void aStreamShowsAChangeWithinHalfASecond() {
    hear(10_000, 1, MILLISECOND);
    hear(250, 2, 2 * MILLISECOND);
    assertThat(loss.delivery(PRIOR)).isCloseTo(0.5f, within(0.05f));
  }

  @Test
  void updatesAloneShowAChangeWithinAMinute() {
    hear(50, 3, 9 * SECOND);
    hear(20, 1, 3 * SECOND);
    assertThat(loss.delivery(PRIOR)).isGreaterThan(0.9f);
  }

  private void hear(int frames, int steps, long spacingNanos) {
    for (int i = 0; i < frames; i++) {
      nowNanos += spacingNanos;
      loss.count(steps, nowNanos);
    }
  }
}
