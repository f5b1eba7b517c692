package spbm.routing.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.geo.Position;

class CodecTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final String IP = "4500001d000000000111bfcd0a000001ef0101011388138800090000aa";

  @Test
  void fieldsAreBigEndian() {
    Writer out = new Writer().u8(0xf1).u16(0xf2f3).u32(0xf4f5f6f7L).u48(0xf8f9fafbfcfdL).i64(-2);
    String hex = "f1f2f3f4f5f6f7f8f9fafbfcfdfffffffffffffffe";
    assertThat(HEX.formatHex(out.toBytes())).isEqualTo(hex);
    Reader in = reader(hex);
    assertThat(new long[] {in.u8(), in.u16(), in.u32(), in.u48(), in.i64()})
        .containsExactly(0xf1, 0xf2f3, 0xf4f5f6f7L, 0xf8f9fafbfcfdL, -2);
    assertThat(in.ok()).isTrue();
  }

  @Test
  void readingPastTheEndGivesZerosAndFailsForGood() {
    Reader in = new Reader().wrap(HEX.parseHex("ffffffffff"), 1, 3);
    assertThat(in.i32()).isZero();
    assertThat(in.u8()).isZero();
    assertThat(in.ok()).isFalse();
    assertThat(reader("00").skip(-1)).isFalse();
  }

  @Test
  void aHeaderCarriesAPositionOnlyIfThereIsOne() {
    Writer out = new Writer();
    Frame.writeHeader(out, 1, 2, 0xabcd, Position.of(0x1a2b, 0x3c4d));
    Frame.writeHeader(out, 10, 0, 0xabcd, Position.NONE);
    assertThat(HEX.formatHex(out.toBytes())).isEqualTo("8102abcd1a2b3c4d" + "0a00abcd");
    Frame frame = new Frame();
    assertThat(frame.wrap(7, true, 0xabcd, out.array(), 0, 8)).isTrue();
    assertThat(List.of(frame.protocol(), frame.type())).containsExactly(1, 2);
    assertThat(Position.format(frame.position())).isEqualTo("1a2b 3c4d");
    assertThat(frame.wrap(7, true, 0x1111, out.array(), 0, 8)).isTrue();
    assertThat(frame.position()).as("in a foreign area").isEqualTo(Position.NONE);
    assertThat(frame.wrap(7, true, 0xabcd, out.array(), 0, 7)).isFalse();
  }

  @Test
  void aDataMessageGoesOnWithANewRouteAndOneHopLess() {
    DataPacket packet = new DataPacket();
    assertThat(packet.read(reader("0200000000011111111122222222090002beef" + IP))).isTrue();
    assertThat(NodeId.format(packet.origin())).isEqualTo("02:00:00:00:00:01");
    DataPacket kept = new DataPacket();
    kept.copyFrom(packet);
    Arrays.fill(packet.ip().array(), (byte) 0);
    assertThat(kept.route().u16()).isEqualTo(0xbeef);
    Writer out = new Writer();
    kept.write(out, new Writer().u8(0x77));
    assertThat(HEX.formatHex(out.toBytes())).isEqualTo("020000000001111111112222222208000177" + IP);
  }

  @Test
  void aDataMessageThatIsCutAnywhereIsRefused() {
    String whole = "0200000000011111111122222222090002beef" + IP;
    for (int digits = 0; digits < whole.length(); digits += 2) {
      assertThat(new DataPacket().read(reader(whole.substring(0, digits)))).isFalse();
    }
  }

  @Test
  void simulatedPacketsAreRealUdp() {
    byte[] packet =
        UdpPackets.ipv4(0x0a000001, GroupAddress.parse("239.1.1.1"), 0, HEX.parseHex("aa"));
    assertThat(HEX.formatHex(packet)).isEqualTo(IP);
  }

  @ParameterizedTest
  @CsvSource({
    "239.2.3.1,239.2.3.1,false",
    "224.0.0.251,224.0.0.251,true",
    "224.0.1.0,224.0.1.0,false",
    "FF02:0:0:0:0:0:0:FB,ff02::fb,true",
    "ff15:0:0:1:0:0:0:0,ff15:0:0:1::,false"
  })
  void groupsAreReadAndShown(String typed, String shown, boolean linkLocal) {
    assertThat(GroupAddress.parse(typed)).hasToString(shown);
    assertThat(GroupAddress.parse(typed).isLinkLocal()).isEqualTo(linkLocal);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "10.0.0.1", "239.256.0.1", "239.01.1.1", "fe80::1", "ff02:::1", "name"})
  void whatIsNoGroupIsRefused(String text) {
    assertThatThrownBy(() -> GroupAddress.parse(text)).hasMessageContaining("not a multicast");
  }

  @Test
  void theMembershipHashIsPartOfTheWireFormat() {
    assertThat(GroupAddress.parse("239.2.3.1").bit()).isEqualTo(1579);
    assertThat(GroupAddress.parse("ff15::1").bit()).isEqualTo(2405);
  }

  private static Reader reader(String hex) {
    return new Reader().wrap(HEX.parseHex(hex), 0, hex.length() / 2);
  }
}
