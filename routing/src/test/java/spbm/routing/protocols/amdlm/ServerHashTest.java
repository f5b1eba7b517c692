package spbm.routing.protocols.amdlm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.routing.geo.Position;
import spbm.routing.geo.Square;

class ServerHashTest {
  private final ServerHash placement = new ServerHash(3);

  /** Table 2 of the paper: node 100101, group 5, four levels. */
  @ParameterizedTest
  @CsvSource({
    "1, 100101, 100110, 100111, 100100",
    "2, 100101, 101001, 101101, 100001",
    "3, 100101, 110101, 000101, 010101"
  })
  void serversStandWhereThePaperPutsThem(
      int level, String own, String first, String second, String third) {
    int server = ServerHash.ancestor(square("100101"), 4 - level);
    assertThat(placement.cell(server, 5)).isEqualTo(square(own));
    assertThat(IntStream.range(0, 4).map(i -> Square.child(Square.parent(server), i)))
        .map(each -> placement.cell(each, 5))
        .containsExactlyInAnyOrder(square(own), square(first), square(second), square(third));
  }

  @Test
  void addressesRunCounterClockwiseFromTheSouthWest() {
    assertThat(Stream.of("00", "01", "10", "11").map(each -> Square.centre(square(each))))
        .containsExactly(
            Position.of(0x4000, 0x4000),
            Position.of(0xc000, 0x4000),
            Position.of(0xc000, 0xc000),
            Position.of(0x4000, 0xc000));
  }

  private static int square(String bits) {
    int square = Square.ROOT;
    for (int i = 0; i < bits.length(); i += 2) {
      square = ServerHash.child(square, Integer.parseInt(bits.substring(i, i + 2), 2));
    }
    return square;
  }
}
