package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spbm.lab.testbed.AirFrame;
import spbm.routing.node.NodeMessages;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;
import spbm.system.harness.Needs;
import spbm.system.harness.Tshark;

/** The values that the dissector shows for literal frames. */
class DissectorFieldsTest {
  private static final String DATAGRAM =
      "4500001d 00000000 0111bfcd 0a000001 ef010101 1388138800090000 aa";
  private static final String SHORT_HEADER = "020000000001 123456 0007 fe";
  private static final String UNICAST_DATA = SHORT_HEADER + "08 d6 81 0000abcd 03 09" + DATAGRAM;
  private static final String REPORT =
      "020000000001 abcd 80 00010002 026e30 03312e31 01 040a4d0001 0001 01 04ef010101"
          + "01 020000000002 41 c8 b4 46bb"
          + "01 020000000001 040a4d0001 04ef010101 1388 4248 41a0 3d00"
          + "01 04ef010101 01 00 0100";

  @TempDir Path folder;

  private final List<AirFrame> frames = new ArrayList<>();
  private final List<Map<String, String>> expected = new ArrayList<>();

  @BeforeAll
  static void needTshark() {
    Needs.programs("tshark");
  }

  @Test
  void theDefaultProtocolsMessages() {
    unicast("0180abcd" + UNICAST_DATA)
        .shows("type=0 is_bare=1 epoch=0x00123456 sequence=7 hop_limit=254 member=0x0000abcd")
        .shows("route.offer=5 route.repaired=1 route.cover=0 branch.answer_wanted=1 budget=9");
    broadcast("0180abcd" + SHORT_HEADER + "08 c1 2a 0002 00 0003 80" + DATAGRAM)
        .shows("route.cover=1 broadcast_counter=42 next_hop_tag=0x000002,0x000003")
        .shows("branch.answer_wanted=0,1");
    broadcast(
            "0101abcd 80 00 0000 ec 020000000009 010005 0011 05dc 02 01 00002fc9 01 000503"
                + "01 0005 01 cafef00d 0063")
        .shows("hello.starting=1 hello.broadcast_rate_code=12 node=02:00:00:00:00:09 hello.run=17")
        .shows("hello.mtu=1500 hello.hub_degree=2 link.tag=0x00000002 link.in_tree=1")
        .shows("link.delivery=7 link.sender_is_hub=1 link.weight=9 hello.non_members=3")
        .shows("group=5,5,5 flow=0xcafef00d highest=99");
    broadcast("0101abcd 00 00 0000 0c 00").shows("hello.has_links=0 flow=");
    unicast("0185abcd cafef00d 0063 06 01").shows("type=5 request.sequence=98,97,91");
    unicast("0182abcd 00000007").shows("type=2 is_bare=1 receipt=0x00000007");
    check();
  }

  @Test
  void eachPartOfABundle() {
    unicast("01f1abcd 82 04 00000007 80 32" + UNICAST_DATA + "80 8032" + UNICAST_DATA + "04 00")
        .shows("type=241,2,0,0,4 sequence=7,7")
        .is(
            Tshark.INFO,
            "spbm Bundle of Answer; Data: 5000 → 5000 Len=1; Data: 5000 → 5000 Len=1; Ping");
    unicast("01f1abcd 77 01 00 82 04 00000007")
        .shows("receipt=0x00000007")
        .is(Tshark.COMPLAINTS, "Unknown to this release");
    unicast("01f1abcd 82 05 00000007").is(Tshark.COMPLAINTS, "Malformed frame");
    unicast("01f1abcd f1 02 0400").is(Tshark.COMPLAINTS, "Malformed frame");
    check();
  }

  @Test
  void whatNodesSayUnderEveryProtocol() {
    message("ADDR", "01 040a4d0001 01 10fd770000000000000000000000000002")
        .shows("message=ADDR ipv4_address=10.77.0.1 ipv6_address=fd77::2");
    message("VIA ", DATAGRAM).is("udp.dstport", "0,5000");
    message("TRAC", "00000007 01 020000000005" + "00".repeat(63 * 6))
        .shows("probe=7 node=02:00:00:00:00:05");
    message("SURV", "00000007").shows("survey.number=7");
    message("SURA", "00000007" + REPORT)
        .shows("report.name=n0 report.release=1.1 report.interface=1 report.delivery_out=180")
        .shows("report.kbit_per_second=23936,20 report.packets_per_second=50 report.port=5000")
        .shows("report.airtime_share=0.03125 report.link=0 report.mute=1");
    message("NEXT", "").is(Tshark.COMPLAINTS, "Unknown to this release");
    frame(NodeId.BROADCAST, new byte[0]).is(Tshark.INFO, "Twin call");
    check();
  }

  /** What a frame's fields must be. Unless it says otherwise, nothing is complained of. */
  private record Expectation(Map<String, String> values) {
    Expectation is(String field, String value) {
      values.put(field, value);
      return this;
    }

    Expectation shows(String pairs) {
      Stream.of(pairs.split(" "))
          .map(pair -> pair.split("=", -1))
          .forEach(pair -> is("spbm." + pair[0], pair[1]));
      return this;
    }
  }

  private Expectation message(String tag, String fields) {
    byte[] bytes = bytes(fields);
    byte[] packet =
        NodeMessages.packet(GroupAddress.EVERYONE, tag, new Writer().bytes(bytes, 0, bytes.length));
    return unicast("0180abcd" + SHORT_HEADER + "02 c0 00" + HexFormat.of().formatHex(packet));
  }

  private Expectation unicast(String body) {
    return frame(2, enveloped(body));
  }

  private Expectation broadcast(String body) {
    return frame(NodeId.BROADCAST, enveloped(body));
  }

  private Expectation frame(long to, byte[] payload) {
    Map<String, String> values = new LinkedHashMap<>();
    frames.add(AirFrame.of(1, to, payload));
    expected.add(values);
    return new Expectation(values).is(Tshark.COMPLAINTS, "");
  }

  private static byte[] enveloped(String body) {
    return bytes("10%04x%s".formatted(bytes(body).length, body));
  }

  private static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex.replace(" ", ""));
  }

  /** One run for all frames, since tshark is slow to start. */
  private void check() {
    List<String> fields = expected.stream().flatMap(e -> e.keySet().stream()).distinct().toList();
    List<List<String>> rows =
        new Tshark(folder, Tshark.builtDist()).read(List.of(Tshark.capture(frames)), fields);
    List<Map<String, String>> shown = new ArrayList<>();
    for (List<String> row : rows) {
      Map<String, String> values = new LinkedHashMap<>(expected.get(shown.size()));
      values.replaceAll((field, unused) -> row.get(fields.indexOf(field)));
      shown.add(values);
    }
    assertThat(shown).containsExactlyElementsOf(expected);
  }
}
