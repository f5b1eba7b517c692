package spbm.routing.geo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SquareTest {
  @ParameterizedTest
  @CsvSource({"0,65535,11", "0,0,22", "65535,0,33", "65535,65535,44", "32768,32767,31"})
  void quadrantsHaveThePapersNames(int x, int y, String name) {
    int square = Square.at(Position.of(x, y), 2);
    assertThat(Square.name(square)).isEqualTo(name);
    assertThat(Square.parse(name)).isEqualTo(square);
  }

  @Property(tries = 200, seed = "1")
  void aSquareHoldsItsPointsAndLiesInItsParent(
      @ForAll int point, @ForAll int other, @ForAll @IntRange(min = 1, max = 15) int depth) {
    long position = Integer.toUnsignedLong(point);
    long outside = Integer.toUnsignedLong(other);
    int square = Square.at(position, depth);
    assertThat(Square.isValid(square, depth)).isTrue();
    assertThat(Square.isValid(square, depth - 1)).isFalse();
    assertThat(Square.parent(square)).isEqualTo(Square.at(position, depth - 1));
    assertThat(Square.encloses(Square.parent(square), square)).isTrue();
    assertThat(Square.encloses(square, Square.parent(square))).isFalse();
    long nearest = Square.nearestPoint(square, outside);
    assertThat(List.of(Square.southWest(square), Square.centre(square), nearest))
        .allMatch(each -> Square.holds(square, each));
    assertThat(Position.distanceSquared(nearest, outside))
        .isLessThanOrEqualTo(Position.distanceSquared(position, outside));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, -1, 2, 3, 8})
  void numbersThatNameNoSquareAreInvalid(int number) {
    assertThat(Square.isValid(number, Square.MAX_DEPTH)).isFalse();
  }
}
