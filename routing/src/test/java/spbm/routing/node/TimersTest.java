package spbm.routing.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TimersTest {
  @Property(tries = 50, seed = "1")
  void timersFireByDeadlineAndThenInTheOrderSet(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Timers timers = new Timers();
    List<Integer> fired = new ArrayList<>();
    List<Timers.Timer> all =
        IntStream.range(0, 40).mapToObj(i -> timers.create(() -> fired.add(i))).toList();
    Map<Integer, Integer> deadlines = new LinkedHashMap<>();
    for (int step = 0; step < 300; step++) {
      int which = random.nextInt(all.size());
      deadlines.remove(which);
      if (random.nextInt(4) == 0) {
        all.get(which).cancel();
      } else {
        deadlines.put(which, random.nextInt(20));
        all.get(which).setIn(deadlines.get(which));
      }
    }
    timers.setNow(20);
    timers.fireDue();
    assertThat(fired)
        .isEqualTo(
            deadlines.keySet().stream().sorted(Comparator.comparing(deadlines::get)).toList());
    assertThat(timers.nextDeadlineNanos()).isEqualTo(Timers.NEVER);
  }

  @Test
  void setWithinOnlyBringsATimerForward() {
    Timers.Timer timer = new Timers().create(() -> {});
    timer.setWithin(10);
    timer.setWithin(20);
    assertThat(timer.deadlineNanos()).isEqualTo(10);
    timer.setWithin(5);
    assertThat(timer.deadlineNanos()).isEqualTo(5);
  }

  @Test
  void theClockNeverRunsBackwards() {
    Timers timers = new Timers();
    timers.setNow(10);
    timers.setNow(5);
    assertThat(timers.nowNanos()).isEqualTo(10);
  }
}
