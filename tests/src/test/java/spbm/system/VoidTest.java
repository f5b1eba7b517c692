package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.FrameSocket;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** Shapes in which greedy forwarding alone would lose or multiply packets. */
@SystemTest
class VoidTest {
  /**
   * Node 1 is the nearest to the member, 7, but cannot reach it.
   *
   * <pre>
   *    0 -- 1        7
   *   2              6
   *     3 -- 4 -- 5
   * </pre>
   */
  @ParameterizedTest
  @ValueSource(strings = {"spbm", "spbm-classic"})
  void dataGetsRoundAVoidAlsoWhenTheWalkLeadsBackThroughTheSource(String protocol) {
    try (Mesh mesh =
        start(
            protocol, 150, 450, 350, 450, 100, 250, 200, 50, 420, 30, 620, 60, 700, 250, 700,
            450)) {
      Flow fromTheDeadEnd = mesh.flow(1, 7).awaitRoute();
      fromTheDeadEnd.assertDeliveredOnce(fromTheDeadEnd.send(20));

      Flow throughTheSource = mesh.flow(0, 7).awaitRoute();
      FrameSocket air = mesh.capture();
      List<String> texts = throughTheSource.send(20);
      throughTheSource.assertDeliveredOnce(texts);
      if (protocol.equals("spbm-classic")) {
        assertThat(air.containing(texts.get(19)))
            .extracting(AirFrame::sender)
            .containsExactly(0, 1, 0, 2, 3, 4, 5, 6);
      }
    }
  }

  /** The member, 3, hangs on one corner. Without it, packets have a loop and nowhere to go. */
  @ParameterizedTest
  @ValueSource(strings = {"spbm", "spbm-classic"})
  void aTriangleMakesNoStorm(String protocol) {
    try (Mesh mesh = start(protocol, 100, 100, 300, 100, 200, 270, 520, 100)) {
      Flow flow = mesh.flow(0, 2, 3).awaitRoute();
      FrameSocket air = mesh.capture();
      List<String> texts = new ArrayList<>(flow.send(20));
      flow.assertDeliveredOnce(texts);

      mesh.cut(1, 3);
      Flow remaining = new Flow(flow.sender(), flow.members().subList(0, 1));
      texts.addAll(remaining.awaitRoute().send(20));
      remaining.assertDeliveredOnce(texts);
      Wait.patiently()
          .pollInterval(Duration.ofMillis(500))
          .until(new Unchanged(() -> mesh.total("data_frames_sent"))::now);
      // Retries and a walk round the face are allowed; circling until the hop limit is not.
      assertThat(texts).allSatisfy(text -> assertThat(air.containing(text)).hasSizeLessThan(25));
    }
  }

  private static Mesh start(String protocol, double... coordinates) {
    return Mesh.at(coordinates).protocol(protocol).set("area.size", 1000).quickClassic().start();
  }

  /** True when a value is the same as at the last look. */
  private static final class Unchanged {
    private final LongSupplier value;
    private long last = -1;

    Unchanged(LongSupplier value) {
      this.value = value;
    }

    boolean now() {
      long before = last;
      last = value.getAsLong();
      return last == before;
    }
  }
}
