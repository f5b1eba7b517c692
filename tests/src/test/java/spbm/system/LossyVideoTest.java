package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.FrameSocket;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.PacedStream;
import spbm.system.harness.SystemTest;

/** Video of 3 Mbit/s on links that each lose a tenth of their broadcasts. */
@SystemTest
class LossyVideoTest {
  private static final double LOSS = 0.1;
  private static final int VIDEO_BYTES = 1316;
  private static final Duration VIDEO_PERIOD =
      Duration.ofSeconds(8 * VIDEO_BYTES).dividedBy(3_000_000);
  private static final int VIDEO_PACKETS = 1500;

  /** Half a second of video, in which the last of the counted packets may still be repaired. */
  private static final int TRAILING_PACKETS = 150;

  @Test
  void videoThatForksOnceLosesUnderHalfAPercent() {
    try (Mesh mesh = fork().start()) {
      sendVideo(mesh);
    }
  }

  /**
   * At the usual rates two unicasts are cheaper than a broadcast, and then nothing needs repair.
   */
  @Test
  void soDoesVideoThatForksByBroadcast() {
    try (Mesh mesh = fork().set("link.broadcast_rate", "['wlan0=24']").start()) {
      assertThat(sendVideo(mesh)).as("broadcasts of video").isGreaterThan(VIDEO_PACKETS / 2);
    }
  }

  /**
   * 0 sends to 2 and 3.
   *
   * <pre>
   *         2
   * 0 - 1 &lt;
   *         3
   * </pre>
   */
  private static Mesh.Builder fork() {
    return Mesh.at(100, 300, 300, 300, 440, 460, 440, 140);
  }

  /** Checks each member's loss, and gives the number of broadcasts that held video. */
  private static long sendVideo(Mesh mesh) {
    List.of(0, 2, 3).forEach(node -> mesh.loseBroadcasts(1, node, LOSS));
    try (Flow flow = mesh.flow(0, 2, 3).awaitRoute();
        FrameSocket air = mesh.capture();
        PacedStream video = new PacedStream(flow, VIDEO_BYTES, VIDEO_PERIOD)) {
      video.awaitArrivalFrom(VIDEO_PACKETS + TRAILING_PACKETS);
      List<Integer> lost =
          List.of(
              video.missing(0, 0, VIDEO_PACKETS).size(), video.missing(1, 0, VIDEO_PACKETS).size());
      long broadcasts =
          air.frames().stream()
              .filter(AirFrame::isBroadcast)
              .filter(frame -> frame.bytes().length > VIDEO_BYTES)
              .count();
      System.out.printf(
          Locale.ROOT,
          "%10sof %d packets the members lost %s; %d broadcasts, %d resent%n",
          "",
          VIDEO_PACKETS,
          lost,
          broadcasts,
          mesh.total("packets_resent"));
      assertThat(lost).allMatch(count -> count < 0.005 * VIDEO_PACKETS);
      return broadcasts;
    }
  }
}
