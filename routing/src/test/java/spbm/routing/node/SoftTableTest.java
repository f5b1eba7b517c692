package spbm.routing.node;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.node.Timers.SECOND;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SoftTableTest {
  private final Counters counters = new Counters();
  private final SoftTable<SoftTable.Entry> table = new SoftTable<>(3, counters);

  @Test
  void whatWasHeardOnlyOnceMakesRoomFirst() {
    hear(1, 0, 1);
    hear(2, 10);
    hear(3, 9, 10);
    hear(4, 10);
    assertThat(keys()).containsExactlyInAnyOrder(1L, 3L, 4L);
  }

  @Test
  void establishedEntriesStayAndTheNewcomerIsCounted() {
    LongStream.rangeClosed(1, 3).forEach(key -> hear(key, 0, 1));
    assertThat(table.add(4, new SoftTable.Entry(), 2 * SECOND)).isFalse();
    assertThat(table.add(3, new SoftTable.Entry(), 2 * SECOND)).isTrue();
    assertThat(keys()).containsExactlyInAnyOrder(1L, 2L, 3L);
    assertThat(counters.get(Counter.DROP_TABLE_FULL)).isEqualTo(1);
  }

  @Test
  void anEntryThatFellSilentMakesRoomButASlowOneDoesNot() {
    hear(1, 0, 10);
    hear(2, 10, 10);
    hear(3, 0, 10);
    hear(4, 15, 15);
    hear(5, 15);
    assertThat(keys()).containsExactlyInAnyOrder(1L, 3L, 4L);
  }

  @Test
  void aNewcomerAmongMadeUpSendersLastsUntilItIsHeardAgain() {
    SoftTable<SoftTable.Entry> large = new SoftTable<>(1000, counters);
    LongStream.range(0, 5500).forEach(key -> large.add(key, new SoftTable.Entry(), 0));
    large.add(-1, new SoftTable.Entry(), 0);
    LongStream.range(6000, 6900).forEach(key -> large.add(key, new SoftTable.Entry(), 0));
    assertThat(large.get(-1)).isNotNull();
    assertThat(large.size()).isEqualTo(1000);
  }

  @Test
  void expiryGoesByTheLastHearing() {
    hear(1, 0);
    hear(2, 0, 5);
    assertThat(table.expire(5 * SECOND)).isTrue();
    assertThat(table.expire(5 * SECOND)).isFalse();
    assertThat(keys()).containsExactly(2L);
  }

  private void hear(long key, int firstSecond, int... laterSeconds) {
    SoftTable.Entry entry = new SoftTable.Entry();
    table.add(key, entry, firstSecond * SECOND);
    IntStream.of(laterSeconds).forEach(second -> entry.refresh(second * SECOND));
  }

  private List<Long> keys() {
    return IntStream.range(0, table.size()).mapToObj(table::keyAt).toList();
  }
}
