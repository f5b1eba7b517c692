package spbm.routing.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import spbm.routing.node.Counter;
import spbm.routing.testing.TestMesh;
import spbm.routing.wire.GroupAddress;

/** The air may deliver UDP for a carried group that the node joined, and nothing else. */
class InjectionTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final String UDP = "13881388000c0000aabbccdd";
  private static final String HOST4 = "0a000001";
  private static final String GROUP4 = "ef010101";
  private static final String HOST6 = "fd770000000000000000000000000001";
  private static final String GROUP6 = "ff150000000000000000000000000001";
  private static final List<String> JOINED =
      List.of("239.1.1.1", "ff15::1", "224.0.0.1", "224.0.0.251", "ff02::1", "239.9.9.9");

  static Stream<String> allowed() {
    return Stream.of(
        ipv4(HOST4, GROUP4, 17, 0x4000, "", UDP),
        ipv4(HOST4, GROUP4, 17, 0, "9404000001010100", UDP),
        ipv4(HOST4, "e00000fb", 17, 0, "", UDP),
        ipv6(HOST6, GROUP6, 17, UDP),
        ipv6("fe80" + HOST6.substring(4), GROUP6, 17, UDP));
  }

  static Stream<Map.Entry<String, String>> refused() {
    return Stream.of(
        Map.entry("unicast", ipv4(HOST4, "0a000002", 17, 0, "", UDP)),
        Map.entry("broadcast", ipv4(HOST4, "ffffffff", 17, 0, "", UDP)),
        Map.entry("not joined", ipv4(HOST4, "ef010102", 17, 0, "", UDP)),
        Map.entry("ignored", ipv4(HOST4, "ef090909", 17, 0, "", UDP)),
        Map.entry("link-local", ipv4(HOST4, "e0000001", 17, 0, "", UDP)),
        Map.entry("IGMP", ipv4(HOST4, GROUP4, 2, 0, "", UDP)),
        Map.entry("ICMP", ipv4(HOST4, GROUP4, 1, 0, "", UDP)),
        Map.entry("first fragment", ipv4(HOST4, GROUP4, 17, 0x2000, "", UDP)),
        Map.entry("later fragment", ipv4(HOST4, GROUP4, 17, 1, "", UDP)),
        Map.entry("loose route", ipv4(HOST4, GROUP4, 17, 0, "018307040a000002", UDP)),
        Map.entry("strict route", ipv4(HOST4, GROUP4, 17, 0, "8907040a00000200", UDP)),
        Map.entry("endless option", ipv4(HOST4, GROUP4, 17, 0, "07000000", UDP)),
        Map.entry("long option", ipv4(HOST4, GROUP4, 17, 0, "07080000", UDP)),
        Map.entry("no source", ipv4("00000000", GROUP4, 17, 0, "", UDP)),
        Map.entry("loopback source", ipv4("7f000001", GROUP4, 17, 0, "", UDP)),
        Map.entry("group source", ipv4(GROUP4, GROUP4, 17, 0, "", UDP)),
        Map.entry("broadcast source", ipv4("ffffffff", GROUP4, 17, 0, "", UDP)),
        Map.entry("long UDP", ipv4(HOST4, GROUP4, 17, 0, "", "13881388000d0000aabbccdd")),
        Map.entry("trailing bytes", ipv4(HOST4, GROUP4, 17, 0, "", UDP) + "00"),
        Map.entry("IPv6 unicast", ipv6(HOST6, HOST6, 17, UDP)),
        Map.entry("mapped group", ipv6(HOST6, "0".repeat(20) + "ffff" + GROUP4, 17, UDP)),
        Map.entry("all nodes", ipv6(HOST6, "ff02" + GROUP6.substring(4), 17, UDP)),
        Map.entry("neighbour discovery", ipv6(HOST6, GROUP6, 58, "8700000000090000aa")),
        Map.entry("MLD", ipv6(HOST6, GROUP6, 0, "3a000502000901008200000000000000")),
        Map.entry("routing header", ipv6(HOST6, GROUP6, 43, "1100000000090000" + UDP)),
        Map.entry("IPv6 fragment", ipv6(HOST6, GROUP6, 44, "1100000100090001" + UDP)),
        Map.entry("IPv6 options", ipv6(HOST6, GROUP6, 60, "1100010400090000" + UDP)),
        Map.entry("IPv6 loopback", ipv6("0".repeat(31) + "1", GROUP6, 17, UDP)),
        Map.entry("mapped loopback", ipv6("0".repeat(20) + "ffff7f000001", GROUP6, 17, UDP)),
        Map.entry("IPv6 group source", ipv6(GROUP6, GROUP6, 17, UDP)));
  }

  @ParameterizedTest
  @MethodSource("allowed")
  void udpForAJoinedGroupIsDelivered(String packet) {
    assertThat(deliveriesOf(packet)).isEqualTo(1);
  }

  @ParameterizedTest
  @MethodSource("refused")
  void nothingElseIs(Map.Entry<String, String> packet) {
    assertThat(deliveriesOf(packet.getValue())).isZero();
  }

  /** Flooding offers every packet for delivery, and all protocols deliver through the same gate. */
  private static long deliveriesOf(String packet) {
    TestMesh.Station station =
        new TestMesh(Protocols.named("flood"), 1)
            .set("groups.carry", "224.0.0.251")
            .set("groups.ignore", "239.9.9.9")
            .add(0, 0);
    JOINED.forEach(group -> station.join(GroupAddress.parse(group)));
    String body = "0a000000" + "0200000000990000000100000001090000" + packet;
    station.inject(99, true, HEX.parseHex("10%04x%s".formatted(body.length() / 2, body)));
    return station.count(Counter.PACKETS_DELIVERED);
  }

  private static String ipv4(
      String source, String group, int protocol, int fragment, String options, String rest) {
    int headerBytes = 20 + options.length() / 2;
    return "4%x00%04x0000%04x01%02x0000"
            .formatted(headerBytes / 4, headerBytes + rest.length() / 2, fragment, protocol)
        + source
        + group
        + options
        + rest;
  }

  private static String ipv6(String source, String group, int next, String rest) {
    return "60000000%04x%02x01".formatted(rest.length() / 2, next) + source + group + rest;
  }
}
