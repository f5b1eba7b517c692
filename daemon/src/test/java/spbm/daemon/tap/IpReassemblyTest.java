package spbm.daemon.tap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.daemon.port.InternetChecksum;
import spbm.daemon.port.IpFragments;
import spbm.routing.node.Counters;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.UdpPackets;
import spbm.routing.wire.Writer;

class IpReassemblyTest {
  private final Counters counters = new Counters();
  private final IpReassembly reassembly = new IpReassembly(counters);
  private final Random random = new Random(1);
  private final List<byte[]> frames = new ArrayList<>();
  private final IpFragments fragments =
      new IpFragments(
          (header, headerBytes, body, offset, bodyBytes) -> {
            int type =
                (headerBytes > 0 ? header[0] : body[offset]) >> 4 == 4
                    ? Ethernet.IPV4
                    : Ethernet.IPV6;
            Writer frame = Ethernet.begin(new Writer(), NodeId.BROADCAST, 2, type);
            // Ethernet may pad a frame.
            frames.add(
                frame
                    .bytes(header, 0, headerBytes)
                    .bytes(body, offset, bodyBytes)
                    .u32(0)
                    .toBytes());
          });

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void mixedFragmentsInAnyOrderGiveTheDatagramsBack(boolean ipv4) {
    List<byte[]> sent =
        IntStream.of(0, 1452, 1473, 14_000, 65_483, 65_507)
            .mapToObj(size -> cut(ipv4, size))
            .toList();
    Collections.shuffle(frames, random);
    assertThat(takeAll(0)).containsExactlyInAnyOrderElementsOf(sent);
    assertThat(counters.get(TapCounter.DROP_TAP_FRAGMENTS)).isZero();
  }

  @Test
  void unfinishedDatagramsMakeRoomAndGrowOld() {
    for (int i = 0; i < IpReassembly.MAX_DATAGRAMS + 4; i++) {
      cut(false, 2000);
      frames.remove(frames.size() - 1);
    }
    byte[] whole = cut(false, 2000);
    assertThat(takeAll(0)).containsExactly(whole);
    assertThat(counters.get(TapCounter.DROP_TAP_FRAGMENTS)).isEqualTo(5);

    cut(true, 2000);
    byte[] late = frames.remove(1);
    takeAll(0);
    assertThat(reassembly.take(IpReassembly.LIFETIME_NANOS + 1, late, late.length)).isNull();
  }

  @Test
  void damagedFramesGiveOnlyWellFormedPackets() {
    for (int round = 0; round < 3000; round++) {
      cut(random.nextBoolean(), 3000);
      frames.replaceAll(
          frame -> {
            frame[14 + random.nextInt(48)] = (byte) random.nextInt();
            return random.nextInt(9) > 0 ? frame : Arrays.copyOf(frame, 14 + random.nextInt(60));
          });
      assertThat(takeAll(round)).allMatch(packet -> new IpPacket().wrap(packet, 0, packet.length));
    }
    assertThat(counters.get(TapCounter.DROP_TAP_FRAGMENTS)).isPositive();
  }

  private byte[] cut(boolean ipv4, int size) {
    byte[] payload = new byte[size];
    random.nextBytes(payload);
    byte[] bytes;
    if (ipv4) {
      bytes = UdpPackets.ipv4(0x0a00_0001, GroupAddress.parse("239.1.1.1"), 0, payload);
      Bytes.put(bytes, 4, 2, size | 1);
      InternetChecksum.fill(bytes, 0, 20, 10, 0);
    } else {
      Writer out =
          new Writer()
              .u32(6L << 28)
              .u16(8 + size)
              .u8(17)
              .u8(1)
              .i64(1)
              .i64(1)
              .i64(0xff15L << 48)
              .i64(1);
      bytes = out.u32(0).u16(8 + size).u16(0).bytes(payload, 0, size).toBytes();
    }
    IpPacket packet = new IpPacket();
    packet.wrap(bytes, 0, bytes.length);
    fragments.split(packet, 1500);
    return bytes;
  }

  private List<byte[]> takeAll(long nowNanos) {
    List<byte[]> whole = new ArrayList<>();
    for (byte[] frame : frames) {
      IpPacket packet = reassembly.take(nowNanos, frame, frame.length);
      if (packet != null) {
        whole.add(
            Arrays.copyOfRange(packet.array(), packet.offset(), packet.offset() + packet.length()));
      }
    }
    frames.clear();
    return whole;
  }
}
