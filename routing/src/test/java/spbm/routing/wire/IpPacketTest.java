package spbm.routing.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What passes as unicast and as broadcast. {@code InjectionTest} has the rest. */
class IpPacketTest {
  private static final String HOST6 = "fd770000000000000000000000000001";

  private final IpPacket packet = new IpPacket();

  @ParameterizedTest
  @CsvSource({
    "0000, 06, 0a000002, unicast to 22",
    "0000, 01, 0a000002, unicast to 0",
    "2000, 11, 0a000002, unicast to 0",
    "0000, 11, ffffffff, broadcast to 22",
    "8000, 11, 0a0000ff, broadcast to 22",
    "8000, 06, 0a0000ff, refused",
    "a000, 11, 0a0000ff, refused",
    "0000, 06, 7f000001, refused",
    "0000, 06, 00000000, refused"
  })
  void anIpv4PacketIsOfOneKind(String fragment, String protocol, String to, String kind) {
    byte[] bytes =
        HexFormat.of()
            .parseHex(
                "4500001c0000"
                    + fragment
                    + "40"
                    + protocol
                    + "00000a000001"
                    + to
                    + "1388001600080000");
    String found = "refused";
    if (packet.wrap(bytes, 0, bytes.length)) {
      assertThat(packet.isForEveryone()).isNotEqualTo(packet.isUnicast());
      found = (packet.isUnicast() ? "unicast to " : "broadcast to ") + packet.destinationPort();
    }
    assertThat(found).isEqualTo(kind);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "4600002000000000401100000a0000010a000002010101011388001600080000",
        "6000000000081140" + HOST6 + HOST6 + "0000000000080000"
      })
  void noDamageMakesAViewReachPastItsBytes(String sample) {
    byte[] whole = HexFormat.of().parseHex(sample);
    boolean ipv4 = sample.startsWith("4");
    SplittableRandom random = new SplittableRandom(1);
    int accepted = 0;
    for (int i = 0; i < 100_000; i++) {
      byte[] bytes = Arrays.copyOf(whole, 6 + random.nextInt(whole.length));
      Bytes.put(bytes, ipv4 ? 2 : 4, 2, bytes.length - (ipv4 ? 0 : 40));
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      if (packet.wrap(bytes, 0, bytes.length)) {
        accepted++;
        assertThat(packet.destinationPort()).isNotNegative();
        assertThat(!packet.isNodeMessage() || packet.udpPayloadOffset() <= bytes.length).isTrue();
      }
    }
    assertThat(accepted).isGreaterThan(1000);
  }
}
