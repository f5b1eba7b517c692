package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.UdpSocket;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.Metronome;
import spbm.system.harness.Settling;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** Six nodes that all hear each other, all listen, and all send position reports. */
@SystemTest
class RoomTest {
  private static final int REPORT_BYTES = 340;

  /** Two rounds of updates. */
  private static final Duration WINDOW = Duration.ofSeconds(6);

  @Test
  void aReportASecondFromEachTakesAtMostOneAndAHalfFrames() {
    assertThat(framesPerReport(Duration.ofSeconds(1))).isBetween(1.0, 1.5);
  }

  /** Every frame on the air is counted, whatever it holds. */
  private static double framesPerReport(Duration period) {
    try (Mesh mesh = Mesh.grid(3, 2, 4).start()) {
      String group = Mesh.freshGroup();
      List<UdpSocket> programs =
          mesh.nodes().stream().map(node -> node.listen(group, Mesh.PORT)).toList();
      Settling.await(mesh, 1);

      FrameSocket air = mesh.capture();
      List<String> texts = reportInTurn(programs, period);
      Wait.until(
          "every program has every report",
          () -> programs.stream().allMatch(each -> each.texts().containsAll(texts)));
      long frames = air.frames().stream().filter(AirFrame::isMesh).count();

      System.out.printf("%10s%d reports in a room took %d frames%n", "", texts.size(), frames);
      programs.forEach(each -> assertThat(each.texts()).containsExactlyInAnyOrderElementsOf(texts));
      return (double) frames / texts.size();
    }
  }

  private static List<String> reportInTurn(List<UdpSocket> programs, Duration period) {
    List<String> texts = new ArrayList<>();
    Metronome turns = new Metronome(period.dividedBy(programs.size()));
    for (int round = 0; round < WINDOW.dividedBy(period); round++) {
      for (UdpSocket program : programs) {
        texts.addAll(new Flow(program, programs).padded(REPORT_BYTES).burst(1));
        turns.awaitBeat();
      }
    }
    return texts;
  }
}
