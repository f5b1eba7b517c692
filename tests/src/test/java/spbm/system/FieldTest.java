package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.FrameSocket;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.Settling;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** The default protocol, with its default settings, where SPBM as published loses members. */
@SystemTest
class FieldTest {
  /**
   * 0 and 4 share the south-west quadrant, but the only way between them leaves it.
   *
   * <pre>
   *   1 -- 2 -- 3
   *  -|---------|- border
   *   0         4
   * </pre>
   */
  @Test
  void bothPartsOfASplitSquareAreServed() {
    try (Mesh mesh =
        Mesh.at(50, 400, 50, 600, 250, 700, 450, 600, 450, 400).set("area.size", 1000).start()) {
      for (Flow flow : List.of(mesh.flow(2, 0, 4), mesh.flow(0, 4))) {
        flow.awaitRoute().assertDeliveredOnce(flow.send(20));
      }
      assertThat(mesh.node(0).request("read status"))
          .anyMatch(line -> line.matches("square\\W+2\\d*"));
      assertThat(mesh.node(4).request("read status"))
          .anyMatch(line -> line.matches("square\\W+2\\d*"));
    }
  }

  @Test
  void aChainWithoutPositionsServesALateJoinFiveHopsAway() {
    try (Mesh mesh = Mesh.chain(6).unplaced(0, 1, 2, 3, 4, 5).start()) {
      String group = Mesh.freshGroup();
      Flow near = mesh.flow(group, 0, 1).awaitRoute();
      Settling.await(mesh, 1);
      assertThat(framesOfTwentyPackets(mesh, near)).extracting(AirFrame::sender).containsOnly(0);

      Flow far = new Flow(near.sender(), List.of(mesh.node(5).listen(group, Mesh.PORT)));
      Wait.timed("five packets running reach a new member", far::awaitRoute);
      far.assertDeliveredOnce(far.send(20));
      assertThat(mesh.node(5).request("read pos")).containsExactly("none");
    }
  }

  /** A virtual link gives no feedback, so the daemons have to notice by themselves. */
  @Test
  void aStreamIsReroutedRoundADeadRelay() {
    try (Mesh mesh = Mesh.at(100, 300, 280, 440, 280, 160, 460, 300).start()) {
      Flow flow = mesh.flow(0, 3).awaitRoute();
      mesh.awaitNeighbours();
      int relay = mesh.awaitSoleRelay(flow, 1, 2);
      mesh.node(relay).killDaemon();

      Wait.timed("five packets running pass a dead relay", flow::awaitRoute);
      flow.assertDeliveredOnce(flow.send(20));
      assertThat(mesh.node(0).counter("packets_rerouted")).isPositive();
    }
  }

  @Test
  void theGridTakesAtMostSixFramesAPacket() {
    try (Mesh mesh = Mesh.grid(4, 4, 170).start()) {
      Flow flow = mesh.flow(0, 3, 12).awaitRoute();
      Settling.await(mesh, 3);
      int frames = framesOfTwentyPackets(mesh, flow).size();
      System.out.printf("%10s20 packets took %d frames%n", "", frames);
      assertThat(frames).isBetween(4 * 20, 6 * 20);
    }
  }

  @Test
  void otherAreaSettingsAreNamedAndStillServed() {
    try (Mesh mesh = Mesh.chain(3).set(1, "radio.range", 400).start()) {
      Flow flow = mesh.flow(0, 1, 2).awaitRoute();
      flow.assertDeliveredOnce(flow.send(20));
      String warning = "neighbour " + mesh.node(1).mac() + " has other area settings";
      assertThat(mesh.node(0).request("read status")).anyMatch(line -> line.contains(warning));
      Wait.until("the log names the mismatch", () -> mesh.node(0).log().contains(warning));
    }
  }

  private static List<AirFrame> framesOfTwentyPackets(Mesh mesh, Flow flow) {
    try (FrameSocket air = mesh.capture()) {
      List<String> texts = flow.send(20);
      flow.assertDeliveredOnce(texts);
      return texts.stream().flatMap(text -> air.containing(text).stream()).toList();
    }
  }
}
