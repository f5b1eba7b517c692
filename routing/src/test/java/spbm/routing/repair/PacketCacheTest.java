package spbm.routing.repair;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static spbm.routing.testing.TestNode.packet;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import spbm.routing.parameters.Parameters;
import spbm.routing.parameters.SpbmSettings;
import spbm.routing.testing.TestNode;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.IpPacket;

/** A packet's key here is its sequence number. */
class PacketCacheTest {
  private static final int VOICE_DSCP = 46;

  private final TestNode self = new TestNode(1);
  private final PacketCache cache = new PacketCache(self.node);
  private final long windowNanos = self.node.settings().nanos(SpbmSettings.REPAIR_WINDOW);

  @Test
  void theLatestPacketsStayWholeWhileTheRingGrowsAndWraps() {
    SplittableRandom random = new SplittableRandom(1);
    List<DataPacket> added = new ArrayList<>();
    DataPacket read = new DataPacket();
    for (int key = 0; key < 1500; key++) {
      added.add(packet(key, random.nextInt(random.nextInt(8) == 0 ? 60_000 : 1400), 0));
      cache.add(Sequencer.keyOf(key, 0), added.get(key));
      int keptBytes = 0;
      for (int kept = key + 1 - cache.size(); kept <= key; kept++) {
        if (!cache.read(Sequencer.keyOf(kept, 0), read)
            || !bytes(read).equals(bytes(added.get(kept)))) {
          fail("packet %d is damaged after packet %d", kept, key);
        }
        keptBytes += read.ip().length();
      }
      int least = cache.size() <= key ? PacketCache.MAX_BYTES - 2 * IpPacket.MAX_BYTES : 0;
      assertThat(keptBytes).isBetween(least, PacketCache.MAX_BYTES);
    }
    assertThat(cache.read(0, read)).isFalse();
  }

  @Test
  void theOldestOfTooManyGoesAndLeavesNothingToTheNext() {
    PacketCache.Entry first = add(0, 0);
    assertThat(first.takeOn(7)).isTrue();
    assertThat(first.takeOn(7)).isFalse();
    assertThat(IntStream.range(0, 100).filter(i -> first.countRetry()).count())
        .isEqualTo(Parameters.MAX_RETRIES);
    IntStream.range(1, PacketCache.MAX_PACKETS).forEach(flow -> add(Sequencer.keyOf(flow, 0), 0));
    PacketCache.Entry last = add(Sequencer.keyOf(PacketCache.MAX_PACKETS, 0), 0);
    assertThat(cache.size()).isEqualTo(PacketCache.MAX_PACKETS);
    assertThat(cache.find(0)).isNull();
    assertThat(last.takeOn(7)).isTrue();
    assertThat(last.countRetry()).isTrue();
  }

  @Test
  void aStreamKeepsOnlyWhatCanStillBeAskedFor() {
    IntStream.range(0, 500).forEach(sequence -> add(sequence, 0));
    assertThat(cache.size()).isEqualTo(PacketCache.KEPT_OF_A_FLOW);
    assertThat(isRepairable(499 - FlowState.WINDOW)).isTrue();
  }

  @Test
  void aSlowFlowsPacketsOutlastFastStreamsAndKeepNoneOfTheirs() {
    SplittableRandom random = new SplittableRandom(1);
    Map<Long, DataPacket> added = new HashMap<>();
    int[] counts = new int[3];
    for (int i = 0; i < 5000; i++) {
      int flow = i % 200 == 0 ? 0 : 1 + random.nextInt(4) / 3;
      long key = Sequencer.keyOf(flow, counts[flow]++);
      added.put(key, packet(i, random.nextInt(1400), 0));
      cache.add(key, added.get(key));
      assertThat(cache.size()).isLessThanOrEqualTo(counts[0] + 4 * PacketCache.KEPT_OF_A_FLOW);
    }
    DataPacket read = new DataPacket();
    for (int flow = 0; flow < counts.length; flow++) {
      for (int back = 1; back <= Math.min(counts[flow], PacketCache.KEPT_OF_A_FLOW); back++) {
        long key = Sequencer.keyOf(flow, counts[flow] - back);
        assertThat(cache.read(key, read)).isTrue();
        assertThat(bytes(read)).isEqualTo(bytes(added.get(key)));
      }
    }
  }

  @Test
  void voiceIsRepairedForAMomentAndTheRestForTheWindow() {
    add(1, VOICE_DSCP);
    add(2, 0);
    assertThat(isRepairable(1)).isTrue();
    self.pass(Parameters.VOICE_REPAIR_NANOS);
    assertThat(isRepairable(1)).isFalse();
    self.pass(windowNanos - Parameters.VOICE_REPAIR_NANOS - 1);
    assertThat(isRepairable(2)).isTrue();
    self.pass(2);
    assertThat(isRepairable(2)).isFalse();
    assertThat(cache.size()).isZero();
  }

  @Test
  void aWithheldPacketIsKnownButNotRepaired() {
    add(1, 0);
    cache.withhold(1);
    assertThat(cache.find(1)).isNotNull();
    assertThat(isRepairable(1)).isFalse();
  }

  private PacketCache.Entry add(long key, int dscp) {
    return cache.add(key, packet((int) key, 20, dscp));
  }

  private boolean isRepairable(long key) {
    return cache.isRepairable(key);
  }

  private static ByteBuffer bytes(DataPacket packet) {
    return ByteBuffer.wrap(packet.ip().array(), packet.ip().offset(), packet.ip().length());
  }
}
