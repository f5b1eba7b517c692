package spbm.daemon.tap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.daemon.port.InternetChecksum;
import spbm.routing.unicast.Subnet;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;

/** The bytes that unicast and broadcast read, write and change. */
class WholeLinkFramesTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final String ARP = "0806000108000604";

  private final NeighbourFrames neighbours = new NeighbourFrames();

  @Test
  void anArpRequestIsReadAndAnswered() {
    byte[] request =
        HEX.parseHex(
            "ffffffffffff020000000001"
                + ARP
                + "00010200000000010a000001"
                + "0".repeat(12)
                + "0a000005");
    GroupAddress own = GroupAddress.ipv4(0x0a000001);
    GroupAddress wanted = GroupAddress.ipv4(0x0a000005);
    assertThat(neighbours.read(request, request.length))
        .isEqualTo(new NeighbourFrames.Said(0x020000000001L, own, wanted));
    assertThat(HEX.formatHex(neighbours.answer(1, 2, own, wanted, 5).toBytes()))
        .isEqualTo(
            "000000000001000000000002" + ARP + "00020000000000050a0000050000000000010a000001");
  }

  @Test
  void aProbeReadsAsAQuestionAndAFrameCutShortAsNothing() {
    for (GroupAddress address :
        List.of(GroupAddress.ipv4(0x0a000005), new GroupAddress(0xfdL << 56, 5))) {
      byte[] probe = neighbours.probe(7, address).toBytes();
      assertThat(neighbours.read(probe, probe.length))
          .extracting(NeighbourFrames.Said::wanted)
          .isEqualTo(address);
      for (int length = Ethernet.HEADER_BYTES; length < probe.length - 8; length++) {
        assertThat(neighbours.read(Arrays.copyOf(probe, length), length)).isNull();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "02, 020405b401010101, 0204053401010101",
    "12, 01020405b4010101, 0102040534010101",
    "02, 0204040001010101, 0204040001010101",
    "10, 020405b401010101, 020405b401010101",
    "02, 0800010101010204, 0800010101010204"
  })
  void onlyASynsLargeSegmentSizeIsLoweredAndItsChecksumHolds(
      String flags, String options, String after) {
    byte[] bytes =
        ipv4(
            6,
            "0a000005",
            "1388138800000001" + "0000000070" + flags + "ffff00000000" + options,
            16);
    TcpSegments.clamp(view(bytes), 1500);
    assertThat(HEX.formatHex(bytes)).endsWith(after);
    assertChecksumsHold(bytes);
  }

  @ParameterizedTest
  @ValueSource(ints = {0x0a4d0002, 0xc0a80101})
  void aSubnetsBroadcastArrivesUnchangedThereAndAsALimitedOneElsewhere(int receiver) {
    byte[] sent = ipv4(17, "0a4dffff", "38d638d6000c0000aabbccdd", 6);
    IpPacket carried = view(sent.clone());
    Broadcasts.mark(carried);
    assertThat(carried.isForEveryone()).isTrue();
    IpPacket restored =
        new Broadcasts().restore(carried, List.of(new Subnet(GroupAddress.ipv4(receiver), 16)));
    byte[] arrived = Arrays.copyOf(restored.array(), restored.length());
    assertChecksumsHold(arrived);
    assertThat(arrived)
        .isEqualTo(
            receiver >>> 24 == 10 ? sent : ipv4(17, "ffffffff", "38d638d6000c0000aabbccdd", 6));
  }

  private static byte[] ipv4(int protocol, String to, String rest, int checksumField) {
    int restBytes = rest.length() / 2;
    byte[] bytes =
        HEX.parseHex(
            "4500%04x0001400040%02x00000a4d0001".formatted(20 + restBytes, protocol) + to + rest);
    InternetChecksum.fill(bytes, 0, 20, 10, 0);
    InternetChecksum.fill(bytes, 20, restBytes, checksumField, pseudoHeader(bytes));
    return bytes;
  }

  private static int pseudoHeader(byte[] bytes) {
    return InternetChecksum.sum(bytes, 12, 8) + Bytes.u8(bytes, 9) + bytes.length - 20;
  }

  private static void assertChecksumsHold(byte[] bytes) {
    assertThat(InternetChecksum.sum(bytes, 0, 20) % 0xffff).isZero();
    assertThat((pseudoHeader(bytes) + InternetChecksum.sum(bytes, 20, bytes.length - 20)) % 0xffff)
        .isZero();
  }

  private static IpPacket view(byte[] bytes) {
    IpPacket packet = new IpPacket();
    assertThat(packet.wrap(bytes, 0, bytes.length)).isTrue();
    return packet;
  }
}
