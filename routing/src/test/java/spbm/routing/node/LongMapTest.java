package spbm.routing.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LongMapTest {
  @Property(tries = 40, seed = "1")
  void itAgreesWithAHashMap(@ForAll long seed, @ForAll long stride) {
    SplittableRandom random = new SplittableRandom(seed);
    LongMap<Integer> map = new LongMap<>();
    Map<Long, Integer> model = new HashMap<>();
    for (int step = 0; step < 1500; step++) {
      long key = random.nextInt(200) * stride;
      if (step == 500) {
        map.clear();
        model.clear();
      } else if (step % 300 == 0) {
        assertThat(map.removeIf(value -> value % 3 == 0))
            .isEqualTo(model.values().removeIf(value -> value % 3 == 0));
      } else if (random.nextBoolean()) {
        map.put(key, step);
        model.put(key, step);
      } else {
        assertThat(map.remove(key)).isEqualTo(model.remove(key));
      }
    }
    Map<Long, Integer> listed = new HashMap<>();
    IntStream.range(0, map.size()).forEach(i -> listed.put(map.keyAt(i), map.valueAt(i)));
    assertThat(listed).isEqualTo(model);
    model.forEach((key, value) -> assertThat(map.get(key)).isEqualTo(value));
  }
}
