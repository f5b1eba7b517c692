package spbm.routing.membership;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import spbm.routing.geo.Position;
import spbm.routing.neighbours.Greeting;
import spbm.routing.node.GroupBits;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

class UpdateTest {
  private static final int FINGERPRINT = 0xabcd;
  private static final TieredGroups GROUPS =
      new TieredGroups(GroupBits.of(7), List.of()).with(2, GroupBits.of(7, 0x123));
  private static final Update UPDATE =
      new Update(
          true,
          5,
          List.of(new Greeting(0x12345, 2, true)),
          List.of(
              new Advert(
                  new Claim(
                      0x11223344,
                      9,
                      new Tiers(FINGERPRINT, Position.of(0x1a2b, 0x3c4d)),
                      1,
                      GROUPS),
                  3,
                  2,
                  1,
                  false),
              new Advert(new Claim(0x55667788, 255, Tiers.NOWHERE, 0, GROUPS), 0, 30, 0, true),
              new Advert(
                  new Claim(1, 2, new Tiers(0x0102, Position.of(3, 4)), 31, TieredGroups.NONE),
                  255,
                  0,
                  0,
                  false)));
  private static final byte[] BYTES =
      HexFormat.of()
          .parseHex(
              "85"
                  + "01"
                  + "091a2d"
                  + "0003"
                  + "11223344"
                  + "09"
                  + "03"
                  + "0890"
                  + "1a2b3c4d"
                  + "010007"
                  + "01"
                  + "02"
                  + "010123"
                  + "55667788"
                  + "ff"
                  + "00"
                  + "078b"
                  + "00000001"
                  + "02"
                  + "ff"
                  + "f804"
                  + "0102"
                  + "00030004"
                  + "00"
                  + "00");

  @Test
  void writesTheDocumentedBytes() {
    Writer out = new Writer();
    UPDATE.write(out, FINGERPRINT);
    assertThat(out.toBytes()).isEqualTo(BYTES);
  }

  @Test
  void readsThemAndIgnoresWhatALaterReleaseAppends() {
    assertThat(read(BYTES.length)).isEqualTo(UPDATE);
    assertThat(read(BYTES.length + 3)).isEqualTo(UPDATE);
  }

  @Test
  void refusesEveryCut() {
    for (int length = 0; length < BYTES.length; length++) {
      assertThat(read(length)).isNull();
    }
  }

  private static Update read(int length) {
    return Update.read(new Reader().wrap(Arrays.copyOf(BYTES, length), 0, length), FINGERPRINT);
  }
}
