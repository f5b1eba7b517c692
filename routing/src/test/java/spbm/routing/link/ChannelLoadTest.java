package spbm.routing.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spbm.routing.node.Timers.MILLISECOND;
import static spbm.routing.node.Timers.SECOND;

import org.junit.jupiter.api.Test;
import spbm.routing.node.Timers;

class ChannelLoadTest {
  private final Timers timers = new Timers();
  private final ChannelLoad load = new ChannelLoad(timers);

  /** A relay of 3 Mbit/s at 24 sees that much, and must still have air for repair. */
  @Test
  void aThirdOfTheAirLooksNearlyFullOnlyWhileTheRadioMakesFramesWait() {
    assertThat(shareAfter(1)).isCloseTo(0.455, within(0.01));
    load.onQueued();
    assertThat(shareAfter(9)).isCloseTo(0.7, within(0.01));
    assertThat(shareAfter(2)).isCloseTo(0.455, within(0.01));
  }

  private double shareAfter(int seconds) {
    for (long end = timers.nowNanos() + seconds * SECOND; timers.nowNanos() < end; ) {
      load.add(7 * MILLISECOND);
      timers.setNow(timers.nowNanos() + 20 * MILLISECOND);
    }
    return load.busyShare();
  }
}
