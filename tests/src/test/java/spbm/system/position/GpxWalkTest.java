package spbm.system.position;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** A member drives along a row of three nodes, until it is three hops from the sender. */
@SystemTest
class GpxWalkTest {
  private static final int WALKER = 3;
  private static final int STRETCH_METRES = 100;
  private static final int STRETCHES = 5;

  /** Where the origin is, in the testbed's metres from the corner of a 16 km area. */
  private static final double ORIGIN_METRES = 16_000 / 3.0;

  @Test
  void keepsReceivingItsGroupOnEveryStretch(@TempDir Path folder) throws IOException {
    double o = ORIGIN_METRES;
    Path track = Files.writeString(folder.resolve("track.gpx"), thereAndBack());
    try (Mesh mesh =
            Mesh.at(o - 50, o, o + 150, o, o + 350, o, o, o + 50)
                .unplaced(WALKER)
                .set("area.origin", Walks.ORIGIN)
                .start();
        Flow flow = mesh.flow(0, WALKER);
        Positiond positiond =
            new Positiond(mesh.node(WALKER), "--gpx", track.toString(), "--loop")) {
      Map<String, Integer> sentOnStretch = new HashMap<>();
      Set<Integer> heardOn = new TreeSet<>();
      Wait.until(
          "datagrams arrive on every stretch of the track",
          () -> {
            // The radio goes where the daemon believes that it is.
            Positiond.Offset at = positiond.offset();
            if (!Double.isNaN(at.east())) {
              assertThat(at.north()).isBetween(49.0, 51.0);
              mesh.move(WALKER, o + at.east(), o + at.north());
              sentOnStretch.put(flow.burst(1).get(0), (int) at.east() / STRETCH_METRES);
            }
            received(flow, sentOnStretch).forEach(text -> heardOn.add(sentOnStretch.get(text)));
            return heardOn.size() == STRETCHES;
          });
      flow.awaitRoute();
      assertThat(received(flow, sentOnStretch))
          .doesNotHaveDuplicates()
          .hasSizeGreaterThan(sentOnStretch.size() * 2 / 3);
      System.out.println(
          "the walker had " + received(flow, sentOnStretch).size() + " of " + sentOnStretch.size());
    }
  }

  private static List<String> received(Flow flow, Map<String, Integer> sent) {
    return flow.members().get(0).texts().stream().filter(sent::containsKey).toList();
  }

  private static String thereAndBack() {
    int farMetres = STRETCHES * STRETCH_METRES - 10;
    return "<gpx><trk><trkseg>%s%s%s%s</trkseg></trk></gpx>"
        .formatted(point(0, 0), point(farMetres, 10), point(farMetres, 13), point(0, 23));
  }

  private static String point(int eastMetres, int second) {
    return Walks.format(
        "<trkpt lat='%.7f' lon='%.7f'><time>2024-05-17T12:00:%02dZ</time></trkpt>",
        Walks.latitude(50), Walks.longitude(eastMetres), second);
  }
}
