package spbm.routing.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

class GroupBitsTest {
  private static final HexFormat HEX = HexFormat.of();

  @Test
  void aFewBitsAreAListAndManyAreABitmap() {
    assertThat(HEX.formatHex(bytesOf(GroupBits.of(4095, 1, 1)))).isEqualTo("0200010fff");
    assertThat(bytesOf(GroupBits.of(IntStream.range(0, 254).toArray()))).hasSize(509);
    assertThat(HEX.formatHex(bytesOf(GroupBits.of(IntStream.range(1, 256).toArray()))))
        .isEqualTo("ff7f" + "ff".repeat(31) + "00".repeat(480));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0100", "011000", "0200020001", "0200010001", "ff00"})
  void aMalformedVectorFailsItsReader(String hex) {
    Reader in = new Reader().wrap(HEX.parseHex(hex), 0, hex.length() / 2);
    GroupBits.read(in);
    assertThat(in.ok()).isFalse();
  }

  @Property(tries = 50, seed = "1")
  void aUnionHoldsBothAndSurvivesTheAir(@ForAll long seed, @ForAll @IntRange(max = 400) int count) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] one = random.ints(count, 0, GroupAddress.BITS).toArray();
    int[] other = random.ints(count / 3, 0, GroupAddress.BITS).toArray();
    GroupBits union = GroupBits.of(one).union(GroupBits.of(other));
    assertThat(union.toArray())
        .isEqualTo(
            IntStream.concat(IntStream.of(one), IntStream.of(other)).distinct().sorted().toArray());
    assertThat(union.hasAll(GroupBits.of(one))).isTrue();
    GroupBits rest = union.without(GroupBits.of(other));
    assertThat(IntStream.of(other)).noneMatch(rest::has);
    assertThat(rest.union(GroupBits.of(other))).isEqualTo(union);
    assertThat(rest.hasAll(union)).isEqualTo(other.length == 0);
    byte[] bytes = bytesOf(union);
    assertThat(GroupBits.read(new Reader().wrap(bytes, 0, bytes.length))).isEqualTo(union);
  }

  private static byte[] bytesOf(GroupBits bits) {
    Writer out = new Writer();
    bits.write(out);
    return out.toBytes();
  }
}
