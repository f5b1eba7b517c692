package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import spbm.lab.simulate.SimulateCommand;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.Commands;
import spbm.routing.node.Protocol;
import spbm.routing.stack.Protocols;
import spbm.system.harness.Needs;
import spbm.system.harness.Release;
import spbm.system.harness.Tshark;

/** tshark, with the shipped dissector, reads what {@code simulate --pcap} writes. */
class DissectorTest {
  private static final Map<String, String> TYPES =
      Map.of(
          "spbm", "0 1 2 3 4 5 241",
          "spbm-classic", "0 1 2 3",
          "cbf-basic", "0 1 32",
          "cbf-area", "0 1 32",
          "cbf-select", "0 1 32",
          "odmrp", "0 1 2",
          "maodv", "0 1 2 3 4 5",
          "amdlm", "0 1 2 3",
          "mdlm", "0 1 2 3",
          "flood", "0");
  private static final String SCENARIO =
      """
      duration = 50
      area.size = 700
      nodes.count = 16
      mobility.speed = [10, 20]
      traffic = { senders = 1, receivers = 4, rate = 1, start = 25 }
      """;

  @TempDir Path folder;

  /** What tshark made of one frame. A field that it has not is empty. */
  private record Row(String protocol, String type, String port, String info, String complaint) {}

  @BeforeAll
  static void needTshark() {
    Needs.programs("tshark");
  }

  @Test
  void everyFrameTypeOfEveryProtocolIsDecodedToItsLastByte() throws IOException {
    List<byte[]> captures = new ArrayList<>();
    for (Protocol protocol : Protocols.ALL) {
      captures.add(simulate("protocol=" + protocol.name()));
    }
    captures.add(simulate("traffic.rate=50", "traffic.payload=60", "traffic.receivers=15"));
    captures.add(simulate("nodes.unplaced=3", "nodes.other_area=3", "traffic.payload=4000"));
    captures.add(simulate("security.sealed=true", "traffic.payload=4000"));
    List<Row> rows = decode(captures);

    assertThat(rows).filteredOn(row -> !row.complaint.isEmpty() || row.info.isEmpty()).isEmpty();
    assertThat(rows)
        .filteredOn(row -> row.type.equals("0"))
        .allMatch(row -> row.port.equals("5000"));
    for (Protocol protocol : Protocols.ALL) {
      assertThat(
              rows.stream()
                  .filter(row -> row.protocol.equals("" + protocol.id()))
                  .flatMap(row -> Stream.of(row.type.split(",")))
                  .distinct())
          .as(protocol.name())
          .hasSameElementsAs(List.of(TYPES.get(protocol.name()).split(" ")));
    }
    assertThat(rows.stream().map(Row::info).collect(Collectors.toSet()))
        .contains("Sealed", "Sealed fragment", "Handshake")
        .anyMatch(info -> info.startsWith("Fragment at 0 of"))
        .anyMatch(info -> info.startsWith("spbm Data") && info.endsWith("Len=4000"));
  }

  @Test
  void aTraceAnswerIsDecodedAndBadFramesAreMarked() {
    List<Row> rows =
        decode(
            List.of(
                capture(
                    "10000f01f0abcd0000000701020000000001",
                    "10000f01f0abcd0000000702020000000001",
                    "1000090102abcd00000007ff",
                    "1000040177abcd",
                    "2000040102abcd",
                    "10000a0103abcd020000000001",
                    "1000040104abcd")));
    assertThat(rows.get(6).info).isEqualTo("spbm Ping");
    assertThat(rows.get(5).info).isEqualTo("spbm Warning");
    assertThat(rows.get(0).info).isEqualTo("spbm Trace answer");
    assertThat(rows.stream().map(Row::complaint))
        .containsExactly(
            "",
            "Malformed frame",
            "Bytes after the message",
            "Unknown to this release",
            "Unknown to this release",
            "",
            "");
  }

  @Test
  void eachKindOfSurveyMessageIsDecoded() {
    List<Row> rows =
        decode(
            List.of(
                capture(
                    "10001201f2abcd0000000700020000000001000010",
                    "10001401f2abcd00000007000200000000010100100005",
                    "10002101f2abcd00000007010500100013020000000001abcd0001610000000000000000",
                    "10000a01f2abcd000000070205")));
    assertThat(rows)
        .hasSize(4)
        .allMatch(row -> row.info.equals("spbm Survey") && row.complaint.isEmpty());
  }

  @Test
  void aCaptureOfTheReleaseIsDecodedAsItWas() throws IOException {
    Path scenario = Files.writeString(folder.resolve("scenario.toml"), SCENARIO);
    Path pcap = folder.resolve("released.pcap");
    Commands.check(
        Release.program("spbm-lab"),
        "simulate",
        scenario.toString(),
        "--pcap=" + pcap,
        "--set=nodes.unplaced=3");
    List<byte[]> capture = List.of(Files.readAllBytes(pcap));

    List<Row> released = decode(capture, Release.dist());
    assertThat(released.stream().map(Row::type)).contains("0", "1", "2");
    assertThat(decode(capture))
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("info")
        .isEqualTo(released);
  }

  /** In this process, because a dozen cold starts would take longer than all the runs. */
  private byte[] simulate(String... settings) throws IOException {
    Path pcap = folder.resolve("run.pcap");
    Path scenario = Files.writeString(folder.resolve("scenario.toml"), SCENARIO);
    List<String> words = new ArrayList<>(List.of(scenario.toString(), "--pcap", pcap.toString()));
    Stream.of(settings).forEach(setting -> words.addAll(List.of("--set", setting)));
    PrintStream out = System.out;
    System.setOut(new PrintStream(OutputStream.nullOutputStream()));
    try {
      assertThat(new CommandLine(new SimulateCommand()).execute(words.toArray(String[]::new)))
          .isZero();
    } finally {
      System.setOut(out);
    }
    return Files.readAllBytes(pcap);
  }

  private List<Row> decode(List<byte[]> captures) {
    return decode(captures, Tshark.builtDist());
  }

  private List<Row> decode(List<byte[]> captures, Path dist) {
    List<String> fields =
        List.of("spbm.protocol", "spbm.type", "udp.dstport", Tshark.INFO, Tshark.COMPLAINTS);
    return new Tshark(folder, dist)
        .read(captures, fields).stream()
            .map(cell -> new Row(cell.get(0), cell.get(1), cell.get(2), cell.get(3), cell.get(4)))
            .toList();
  }

  private static byte[] capture(String... frames) {
    return Tshark.capture(
        Stream.of(frames).map(hex -> AirFrame.of(1, 2, HexFormat.of().parseHex(hex))).toList());
  }
}
