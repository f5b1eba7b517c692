package spbm.routing.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TokenBucketTest {
  private final Timers timers = new Timers();
  private final TokenBucket bucket = new TokenBucket(timers, 3, 100);

  @Test
  void aBurstGoesAtOnceAndThenOneInEachSpacing() {
    assertThat(takeAll()).isEqualTo(3);
    timers.setNow(99);
    assertThat(bucket.waitNanos()).isEqualTo(1);
    assertThat(takeAll()).isZero();
    timers.setNow(100);
    assertThat(takeAll()).isEqualTo(1);
  }

  @Test
  void restSavesUpNoMoreThanTheBurst() {
    timers.setNow(100_000);
    assertThat(takeAll()).isEqualTo(3);
  }

  private long takeAll() {
    return IntStream.range(0, 10).filter(i -> bucket.take()).count();
  }
}
