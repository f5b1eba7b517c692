package spbm.system.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.TestbedNode;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.NodeId;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;

/** The relay of the chain 0 - 1 - 2 is sent bad frames by node 3, which later joins the mesh. */
@SystemTest
class BadFramesTest {
  private static final int DAMAGED_FRAMES = 1_000_000;
  private static final int MADE_UP_SENDERS = 100_000;
  private static final long FIRST_MADE_UP = 0x0600_0000_0000L;
  private static final int ROUND_FRAMES = 1000;

  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void afterAMillionOfThemTheRelayIsSmallAndServesOldRestartedAndNewNeighbours() {
    try (Mesh mesh =
            Mesh.at(5000, 5000, 5200, 5000, 5400, 5000, 5200, 5200).withoutDaemon(3).start();
        FrameSocket radio = mesh.node(3).radio();
        Flow flow = mesh.flow(0, 2)) {
      TestbedNode relay = mesh.node(1);
      List<AirFrame> real;
      try (FrameSocket air = mesh.capture()) {
        flow.awaitRoute().send(5);
        real = air.take().stream().filter(each -> each.isMesh() && each.sender() != 1).toList();
      }
      long sent = offer(relay, radio, DAMAGED_FRAMES, i -> damaged(anyOf(real), relay));
      sent += offer(relay, radio, MADE_UP_SENDERS, i -> madeUp(anyOf(real), FIRST_MADE_UP + i));
      assertThat(mesh.total("data_frames_sent") + mesh.total("control_frames_sent"))
          .as("frames in answer, where flooding each would take three")
          .isLessThan(sent / 2);

      mesh.node(2).killDaemon();
      mesh.node(2).launchDaemon(mesh.node(2).daemonArguments());
      mesh.node(3).startDaemon(mesh.node(2).daemonArguments());
      mesh.node(2).awaitDaemon();
      // A forged frame takes the place of the packet whose number it has, so probes go first.
      flow.awaitRoute();
      for (int sender : new int[] {2, 3}) {
        try (Flow next = mesh.flow(sender, 0, 5 - sender).awaitRoute()) {
          next.assertDeliveredOnce(next.send(10));
        }
      }
      assertThat(Memory.peakMegabytes(relay)).isLessThan(128);
      assertThat(relay.counter("drop_malformed")).isGreaterThan(DAMAGED_FRAMES / 10);
      assertThat(mesh.total("internal_errors")).isZero();
      assertThat(relay.log().lines()).hasSizeLessThan(300);
    }
  }

  /** Sends until the daemon has read that many. Asking it after each round sets the pace. */
  private static int offer(
      TestbedNode relay, FrameSocket radio, int count, IntFunction<AirFrame> frames) {
    long target = relay.counter("frames_received") + count;
    int sent = 0;
    while (sent < count || relay.counter("frames_received") < target) {
      for (int i = 0; i < ROUND_FRAMES; i++) {
        radio.send(frames.apply(sent++));
      }
      relay.request("read pos");
      assertThat(sent).as("frames offered to a daemon that reads too few").isLessThan(20 * count);
    }
    return sent;
  }

  private AirFrame anyOf(List<AirFrame> frames) {
    return frames.get(random.nextInt(frames.size()));
  }

  private AirFrame damaged(AirFrame real, TestbedNode relay) {
    byte[] bytes = real.payload();
    switch (random.nextInt(3)) {
      case 0 -> random.nextBytes(bytes);
      case 1 -> bytes = Arrays.copyOf(bytes, random.nextInt(1, bytes.length));
      default -> bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    }
    return AirFrame.of(real.source(), real.isBroadcast() ? NodeId.BROADCAST : relay.id(), bytes);
  }

  private static AirFrame madeUp(AirFrame real, long sender) {
    byte[] bytes = real.bytes().clone();
    for (int at = 6; at + 6 <= bytes.length; at++) {
      if (Bytes.u48(bytes, at) == real.source()) {
        Bytes.put(bytes, at, 6, sender);
      }
    }
    return new AirFrame(bytes);
  }
}
