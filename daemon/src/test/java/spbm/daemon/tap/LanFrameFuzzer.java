package spbm.daemon.tap;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import spbm.daemon.settings.DaemonSettings;
import spbm.routing.node.CarriedGroups;
import spbm.routing.node.Counters;
import spbm.routing.node.Timers;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.Writer;

/**
 * The Jazzer target for frames from a TAP interface: IGMP, MLD, hellos and IP fragments. An input
 * is a run of frames, each behind a byte that gives its length.
 */
public final class LanFrameFuzzer {
  private static final CarriedGroups CARRIED = new CarriedGroups(DaemonSettings.defaults());
  private static final String IPV4 = "01005e0102030200000000090800";
  private static final String IPV6 = "33330000000102000000000986dd";
  private static final String IPV6_ADDRESSES =
      "fd07" + "00".repeat(13) + "03ff15" + "00".repeat(13) + "01";
  private static final List<List<String>> SEEDS =
      List.of(
          List.of(
              IPV4
                  + "450000240000000001020000c0a80009e0000016"
                  + "220000000000000104000000ef010203"),
          List.of(
              IPV6
                  + "6000000000240001"
                  + IPV6_ADDRESSES
                  + "3a00050200000100"
                  + "8f0000000000000104000000ff15"
                  + "00".repeat(14)),
          List.of("ffffffffffffee535000000288b6" + "5350424d0103000000000002"),
          List.of(
              IPV4 + "4500001c0007200001110000c0a80009ef010203" + "1388138800100000",
              IPV4 + "4500001c0007000101110000c0a80009ef010203" + "0102030405060708"),
          List.of(
              IPV6 + "6000000000102c01" + IPV6_ADDRESSES + "1100000100000007" + "1388138800100000",
              IPV6
                  + "6000000000102c01"
                  + IPV6_ADDRESSES
                  + "1100000800000007"
                  + "0102030405060708"));

  private LanFrameFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    Counters counters = new Counters();
    IpReassembly reassembly = new IpReassembly(counters);
    Gateway gateway = new Gateway(CARRIED, counters, new CheckedOutput());
    gateway.attach(1, new TapDevice.Ends(0, 0, 0, 1500));
    long nowNanos = 0;
    for (int at = 0; at < input.length; at += 1 + (input[at] & 0xff)) {
      // No room after the frame, so that reading past its end throws.
      byte[] frame =
          Arrays.copyOfRange(input, at + 1, Math.min(input.length, at + 1 + (input[at] & 0xff)));
      nowNanos += 400 * Timers.MILLISECOND;
      gateway.advance(nowNanos);
      if (frame.length >= Ethernet.HEADER_BYTES) {
        gateway.onFrame(frame, frame.length);
        IpPacket whole = reassembly.take(nowNanos, frame, frame.length);
        assertThat(whole == null || whole.length() < input.length)
            .as("no byte is made up")
            .isTrue();
      }
    }
    gateway.advance(nowNanos + Timers.SECOND);
  }

  /** Writes a first corpus into a folder. */
  public static void main(String[] arguments) throws IOException {
    for (int i = 0; i < SEEDS.size(); i++) {
      String run =
          SEEDS.get(i).stream()
              .map(frame -> "%02x".formatted(frame.length() / 2) + frame)
              .collect(Collectors.joining());
      Files.write(Path.of(arguments[0], "seed-" + i), HexFormat.of().parseHex(run));
    }
  }

  private static final class CheckedOutput implements Lan.Output {
    @Override
    public void write(Writer frame) {
      assertThat(Ethernet.isFromGateway(frame.array())).isTrue();
    }

    @Override
    public void setGroups(List<GroupAddress> groups) {
      assertThat(groups)
          .allMatch(
              each -> GroupAddress.isMulticast(each.high(), each.low()) && !each.isLinkLocal());
    }

    @Override
    public void setServing(boolean serving) {}

    @Override
    public boolean hasNeighbours() {
      return true;
    }
  }
}
