package spbm.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LatenessTest {
  @ParameterizedTest
  @ValueSource(longs = {0, 7, 8, 15, 16, 17, 999, 1000, 123_456_789})
  void thePercentileIsAnUpperBoundWithinAnEighth(long micros) {
    Lateness lateness = new Lateness();
    for (int i = 0; i < 99; i++) {
      lateness.add(micros);
    }
    lateness.add(1_000_000_000);

    assertThat(lateness.percentile(99)).isBetween(micros, micros + micros / 8);
    assertThat(lateness.percentile(100)).isGreaterThanOrEqualTo(1_000_000_000);
  }

  @Test
  void noTimerIsNoLateness() {
    assertThat(new Lateness().percentile(99)).isZero();
  }
}
