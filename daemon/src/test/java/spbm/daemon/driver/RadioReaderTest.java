package spbm.daemon.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import spbm.routing.node.LinkType;

/** Answers laid out as in linux/nl80211.h, with the values that each driver's source gives. */
class RadioReaderTest {
  private static final long STATION = 0x0200_0000_0007L;
  private static final int NESTED = 0x8000;

  @Test
  void readsAStationOnceRateControlHasHadFrames() {
    RadioReader reader = new RadioReader("ath9k");
    DriverReport report = reader.read(radio(2437), List.of(station(650, 500)), List.of());
    assertThat(report.kind()).isEqualTo(DriverReport.Kind.AD_HOC);
    assertThat(report.type()).isEqualTo(LinkType.OFDM);
    assertThat(report.broadcastKbit()).isZero();
    assertThat(report.stations().get(STATION)).isEqualTo(new DriverReport.Station(65_000, -61));
    assertThat(reader.read(radio(2437), List.of(station(10, 0)), List.of()).stations().get(STATION))
        .isEqualTo(new DriverReport.Station(0, -61));
  }

  @Test
  void aPiBroadcastsAtOneMegabitOnlyOn2Point4Gigahertz() {
    RadioReader pi = new RadioReader("brcmfmac");
    assertThat(pi.read(radio(2412), List.of(), List.of()).broadcastKbit()).isEqualTo(1000);
    assertThat(pi.read(radio(5180), List.of(), List.of()).broadcastKbit()).isZero();
  }

  /** It shows MCS 7 at 2 MHz, which is 6.5 Mbit/s, as 135 Mbit/s on a 5 GHz channel. */
  @Test
  void halowIsKnownByItsDriverOrItsFrequency() {
    DriverReport morse =
        new RadioReader("morse_spi").read(radio(5550), List.of(station(1350, 500)), List.of());
    assertThat(morse.type()).isEqualTo(LinkType.HALOW);
    assertThat(morse.stations().valueAt(0).kbit()).isBetween(6200, 6800);
    assertThat(new RadioReader("other").read(radio(906), List.of(), List.of()).type())
        .isEqualTo(LinkType.HALOW);
  }

  @Test
  void theBusyShareIsThatSinceTheLastReadingOfTheOwnChannel() {
    RadioReader reader = new RadioReader("ath9k");
    assertThat(busy(reader, 50_000, 40_000)).isNaN();
    assertThat(busy(reader, 51_000, 40_250)).isEqualTo(0.25);
    assertThat(busy(reader, 300, 100)).as("after the driver's counts were reset").isNaN();
    assertThat(busy(reader, 1300, 600)).isEqualTo(0.5);
  }

  @Test
  void anAnswerThatIsCutShortAnywhereGivesNoMoreThanItHolds() {
    byte[] attributes = join(attribute(6, mac()), attribute(21, number(7, 1, -61)));
    ByteBuffer message = buffer(20 + attributes.length).putInt(20 + attributes.length);
    byte[] whole = message.putShort((short) 33).put(20, attributes).array();
    assertThat(GenericNetlink.split(join(whole, whole), 33)).hasSize(2);
    assertThat(GenericNetlink.split(whole, 34)).isEmpty();
    for (int length = 0; length < attributes.length; length++) {
      assertThat(GenericNetlink.split(Arrays.copyOf(whole, 20 + length), 33)).isEmpty();
      assertThat(of(Arrays.copyOf(attributes, length)).nested(21).has(7)).isFalse();
    }
  }

  private static double busy(RadioReader reader, long millis, long busyMillis) {
    List<Attributes> survey = List.of(channel(2412, 900, 900), channel(2437, millis, busyMillis));
    return reader.read(radio(2437), List.of(), survey).busyShare();
  }

  private static Attributes channel(int megahertz, long millis, long busyMillis) {
    return of(
        attribute(84, number(1, 4, megahertz), number(4, 8, millis), number(5, 8, busyMillis)));
  }

  private static Attributes radio(int megahertz) {
    return of(number(5, 4, 1), number(38, 4, megahertz));
  }

  private static Attributes station(int hundredKbit, int frames) {
    byte[] rate = attribute(8 | NESTED, number(5, 4, hundredKbit), number(1, 2, hundredKbit));
    return of(
        attribute(6, mac()),
        attribute(21 | NESTED, number(7, 1, -70), number(13, 1, -61), rate, number(10, 4, frames)));
  }

  private static byte[] mac() {
    return HexFormat.of().parseHex("020000000007");
  }

  private static Attributes of(byte[]... attributes) {
    return new Attributes(ByteBuffer.wrap(join(attributes)));
  }

  private static byte[] number(int type, int bytes, long value) {
    byte[] wide = buffer(Long.BYTES).putLong(value).array();
    int at = ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN ? 0 : Long.BYTES - bytes;
    return attribute(type, Arrays.copyOfRange(wide, at, at + bytes));
  }

  private static byte[] attribute(int type, byte[]... parts) {
    byte[] value = join(parts);
    ByteBuffer out = buffer((value.length + 7) / 4 * 4).putShort((short) (4 + value.length));
    return out.putShort((short) type).put(value).array();
  }

  private static byte[] join(byte[]... parts) {
    ByteBuffer all = buffer(Arrays.stream(parts).mapToInt(part -> part.length).sum());
    Arrays.stream(parts).forEach(all::put);
    return all.array();
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
  }
}
