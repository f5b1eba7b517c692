package spbm.routing.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DuplicatesTest {
  private final Timers timers = new Timers();
  private final Counters counters = new Counters();
  private final Duplicates duplicates = new Duplicates(timers, counters, Duplicates.WINDOW);

  @ParameterizedTest
  @ValueSource(ints = {0, -5000, Integer.MAX_VALUE - 5000, 0xffffff - 5000})
  void eachNumberIsNewOnceAlsoAcrossAWrap(int first) {
    for (int i = 0; i < 10_000; i++) {
      assertThat(duplicates.hasSeen(1, 1, first + i)).isFalse();
      assertThat(isNew(first + i)).isTrue();
      assertThat(isNew(first + i)).isFalse();
      assertThat(isNew(first + i / 2)).isFalse();
    }
  }

  @Property(tries = 30, seed = "1")
  void numbersInAnyOrderWithinTheWindowMatchASet(@ForAll int first, @ForAll long seed) {
    Duplicates table = new Duplicates(new Timers(), new Counters(), 64);
    Set<Integer> model = new HashSet<>();
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < 1000; i++) {
      int sequence = first + i - random.nextInt(64);
      assertThat(table.firstTime(1, 1, sequence)).isEqualTo(model.add(sequence));
    }
  }

  @Test
  void aRestartedOriginIsNotTakenForItsLastRun() {
    assertThat(duplicates.firstTime(1, 1, 7)).isTrue();
    assertThat(duplicates.firstTime(1, 2, 7)).isTrue();
    assertThat(duplicates.firstTime(2, 1, 7)).isTrue();
    assertThat(duplicates.firstTime(1, 1, 7)).isFalse();
  }

  @Test
  void forgedNumbersRoundTheCircleAreEachNewOnlyOnce() {
    int[] forged = {0, 0x55555555, 0xaaaaaaaa};
    assertThat(IntStream.range(0, 30).filter(i -> isNew(forged[i % 3]))).hasSize(3);
  }

  @Test
  void anOriginGetsThroughAgainAfterAForgedJump() {
    isNew(1);
    isNew(1_000_000);
    assertThat(acceptedOfTenASecond(2, 50)).isEqualTo(30);
  }

  @Test
  void disorderAndThenNothingButLateCopiesBringNoSecondOne() {
    IntStream.range(0, 256).forEach(i -> isNew(i * 77 % 256));
    assertThat(acceptedOfTenASecond(2, 50)).isZero();
  }

  @Test
  void scatteredForgedNumbersAreForgottenToo() {
    isNew(1);
    isNew(1_000_000);
    acceptedOfTenASecond(2, 50);
    IntStream.range(30, 100).forEach(i -> isNew(2 * i));
    isNew(80);
    acceptedOfTenASecond(52, 25);
    assertThat(acceptedOfTenASecond(77, 50)).isEqualTo(50);
  }

  @Test
  void aSlowPathThatBringsWhatTheFastOneLostBringsNoSecondCopy() {
    IntStream.range(0, 100).filter(i -> i % 10 != 0).forEach(this::isNew);
    assertThat(acceptedOfTenASecond(0, 100)).isEqualTo(10);
  }

  @Test
  void lateCopiesStayCopies() {
    IntStream.range(0, 10_000).forEach(this::isNew);
    pass(30 * Timers.SECOND);
    assertThat(acceptedOfTenASecond(9000, 50)).isZero();
    assertThat(IntStream.range(0, 10_000).filter(this::isNew)).isEmpty();
  }

  @Test
  void madeUpOriginsNeitherEraseRecentPacketsNorLockOutNewOnes() {
    isNew(1);
    for (int origin = 100; origin < 100_100; origin++) {
      duplicates.firstTime(origin, 1, 1);
      duplicates.firstTime(origin, 1, 2);
    }
    assertThat(duplicates.size()).isEqualTo(Duplicates.MAX_ORIGINS);
    assertThat(counters.get(Counter.DROP_TABLE_FULL)).isPositive();
    assertThat(isNew(1)).isFalse();
    assertThat(isNew(2)).isTrue();
    pass(4 * Timers.SECOND);
    assertThat(duplicates.firstTime(2, 1, 1)).isTrue();
  }

  @Test
  void silentOriginsAreForgotten() {
    isNew(1);
    pass(61 * Timers.SECOND);
    duplicates.firstTime(2, 1, 1);
    assertThat(duplicates.size()).isEqualTo(1);
  }

  private int acceptedOfTenASecond(int first, int count) {
    int accepted = 0;
    for (int sequence = first; sequence < first + count; sequence++) {
      pass(100 * Timers.MILLISECOND);
      accepted += isNew(sequence) ? 1 : 0;
      assertThat(isNew(sequence)).isFalse();
    }
    return accepted;
  }

  private boolean isNew(int sequence) {
    return duplicates.firstTime(1, 1, sequence);
  }

  private void pass(long nanos) {
    timers.setNow(timers.nowNanos() + nanos);
  }
}
