package spbm.routing.neighbours;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.node.GroupBits;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

class HelloTest {
  private static final Hello FULL =
      new Hello(
          true,
          0x0200_0000_0007L,
          6400,
          GroupBits.of(5),
          new Hello.Links(
              3 << DataPacket.FLOW_BITS,
              1500,
              4,
              new int[] {LinkReport.of(0xabcde, true, true, 0.87f, LinkReport.HUB | 9)},
              List.of(new Hello.Popular(5, 2))));

  private static final String GROUPS = groupsHex();
  private static final byte[] BYTES =
      HexFormat.of()
          .parseHex("ec" + "020000000007" + GROUPS + "000305dc04" + "01abcdee49" + "01000502");

  @Test
  void aFullHelloHasTheDocumentedBytes() {
    assertThat(write(FULL)).isEqualTo(BYTES);
    Reader in = new Reader().wrap(BYTES, 0, BYTES.length);
    assertThat(Hello.read(in)).usingRecursiveComparison().isEqualTo(FULL);
    assertThat(in.ok()).isTrue();
    assertThat(in.remaining()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {150, 650, 1000, 6000, 24_000, 54_000, 1_000_000})
  void aShortHelloKeepsTheRateWithinAFifth(int kbit) {
    byte[] bytes = write(new Hello(false, NodeId.NONE, kbit, GroupBits.EMPTY, null));
    Hello read = Hello.read(new Reader().wrap(bytes, 0, bytes.length));
    assertThat(read.broadcastKbit()).isCloseTo(kbit, within(kbit / 5));
    assertThat(read)
        .isEqualTo(new Hello(false, NodeId.NONE, read.broadcastKbit(), GroupBits.EMPTY, null));
  }

  @Test
  void everyCutIsRefused() {
    for (int length = 0; length < BYTES.length; length++) {
      Reader in = new Reader().wrap(BYTES, 0, length);
      Hello.read(in);
      assertThat(in.ok()).as("%d bytes", length).isFalse();
    }
  }

  private static byte[] write(Hello hello) {
    Writer out = new Writer();
    hello.write(out);
    return out.toBytes();
  }

  private static String groupsHex() {
    Writer out = new Writer();
    FULL.groups().write(out);
    return HexFormat.of().formatHex(out.toBytes());
  }
}
