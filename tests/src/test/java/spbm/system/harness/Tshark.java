package spbm.system.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.Commands;
import spbm.routing.wire.Writer;

/** Runs tshark with the dissector of a {@code dist/}, and keeps its input in a folder. */
public record Tshark(Path folder, Path dist) {
  public static final String INFO = "_ws.col.Info";
  public static final String COMPLAINTS = "_ws.expert.message";

  private static final int PCAP_HEADER_BYTES = 24;

  /** A TTL of 1 is no fault, and messages between nodes never have a UDP checksum. */
  private static final String HARMLESS = "\"Time To Live\".*|Illegal checksum value \\(0\\)";

  public static Path builtDist() {
    return Path.of(System.getProperty("spbm.root"), "dist");
  }

  /** The frames as a pcap file. */
  public static byte[] capture(List<AirFrame> frames) {
    Writer pcap = new Writer().u32(0xa1b2c3d4).u16(2).u16(4).i64(0).u32(65_535).u32(1);
    for (AirFrame frame : frames) {
      byte[] bytes = frame.bytes();
      pcap.i64(0).u32(bytes.length).u32(bytes.length).bytes(bytes, 0, bytes.length);
    }
    return pcap.toBytes();
  }

  /** A row for each frame of the captures. Commas join a field's values; a missing one is empty. */
  public List<List<String>> read(List<byte[]> captures, List<String> fields) {
    Path script = dist.resolve("share/wireshark/spbm.lua");
    List<String> words =
        new ArrayList<>(List.of("tshark", "-nXlua_script:" + script, "-r" + join(captures)));
    // The payload is not TAPA, which Wireshark expects on this port.
    words.addAll(List.of("-dudp.port==5000,data", "-Tfields"));
    fields.forEach(field -> words.add("-e" + field));
    return Commands.check(words, "")
        .lines()
        .map(line -> Stream.of(line.split("\t", -1)).map(Tshark::withoutHarmless).toList())
        .toList();
  }

  private static String withoutHarmless(String cell) {
    return Stream.of(cell.split(",", -1))
        .filter(value -> !value.matches(HARMLESS))
        .collect(Collectors.joining(","));
  }

  private Path join(List<byte[]> captures) {
    Writer joined = new Writer().bytes(captures.get(0), 0, PCAP_HEADER_BYTES);
    captures.forEach(
        each -> joined.bytes(each, PCAP_HEADER_BYTES, each.length - PCAP_HEADER_BYTES));
    try {
      return Files.write(folder.resolve("all.pcap"), joined.toBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
