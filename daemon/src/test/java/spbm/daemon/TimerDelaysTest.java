package spbm.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TimerDelaysTest {
  private final TimerDelays lateness = new TimerDelays();

  @Test
  void thePercentileIsOfTheMostRecentTimers() {
    for (int i = 0; i < 500; i++) {
      lateness.add(1_000_000);
    }
    for (int micros = TimerDelays.KEPT; micros > 0; micros--) {
      lateness.add(micros);
    }

    assertThat(lateness.percentile(99)).isEqualTo(990);
    assertThat(lateness.count()).isEqualTo(1500);
  }

  @Test
  void worksWithFewTimers() {
    assertThat(lateness.percentile(99)).isZero();
    lateness.add(7);
    assertThat(lateness.percentile(99)).isEqualTo(7);
  }
}
