package spbm.lab.sim.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EventQueueTest {
  @Test
  void ringsByTimeAndThenInTheOrderSet() {
    SplittableRandom random = new SplittableRandom(1);
    EventQueue agenda = new EventQueue();
    List<EventQueue.Alarm> alarms = new ArrayList<>();
    Map<Integer, Long> pending = new LinkedHashMap<>();
    Runnable meddle =
        () -> {
          int chosen = random.nextInt(alarms.size());
          pending.remove(chosen);
          if (random.nextInt(4) == 0) {
            alarms.get(chosen).cancel();
          } else {
            pending.put(chosen, agenda.nowNanos() + random.nextInt(20));
            alarms.get(chosen).setAt(pending.getOrDefault(chosen, 0L));
          }
        };
    for (int i = 0; i < 100; i++) {
      int self = i;
      alarms.add(
          agenda.alarm(
              () -> {
                assertThat(Collections.min(pending.entrySet(), Map.Entry.comparingByValue()))
                    .isEqualTo(Map.entry(self, agenda.nowNanos()));
                pending.remove(self);
                IntStream.range(0, 3).forEach(unused -> meddle.run());
              }));
      meddle.run();
    }

    agenda.runUntil(1000);

    assertThat(agenda.rung()).isGreaterThan(1000);
    assertThat(pending.values()).allMatch(nanos -> nanos > 1000);
  }
}
