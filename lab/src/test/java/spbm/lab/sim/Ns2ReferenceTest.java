package spbm.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Result;
import spbm.routing.node.Protocol;

/** The MAC against figures measured with ns-2.35, at equal frame sizes. Prints what it finds. */
class Ns2ReferenceTest {
  private static final int SEEDS = Integer.getInteger("spbm.seeds", 1);

  @ParameterizedTest
  @CsvSource({"1,1567,1.00", "2,780,2.03", "3,522,3.13", "4,418,4.81", "6,305,8.43"})
  void chain(int hops, double goodputKbit, double framesPerPacket) {
    List<List<Integer>> places =
        IntStream.rangeClosed(0, hops).mapToObj(i -> List.of(100 + 200 * i, 100)).toList();
    Scenario scenario = saturated(Downhill.CHAIN, places).set("traffic.senders", List.of(hops));
    compare("chain of " + hops, scenario, goodputKbit, framesPerPacket);
  }

  @ParameterizedTest
  @CsvSource({"2,1557,1.07", "5,1474,1.22", "10,1375,1.41", "20,1264,1.66"})
  void cell(int senders, double goodputKbit, double framesPerPacket) {
    List<List<Double>> places = new ArrayList<>(List.of(List.of(100.0, 100.0)));
    for (int i = 1; i <= senders; i++) {
      double angle = 2 * Math.PI * i / senders;
      places.add(List.of(100 + 50 * Math.cos(angle), 100 + 50 * Math.sin(angle)));
    }
    Scenario scenario = saturated(Downhill.CELL, places).set("traffic.senders", senders);
    compare("cell of " + senders, scenario, goodputKbit, framesPerPacket);
  }

  /** Needs the folder with ns-2's movement file, in {@code SPBM_NS2}. */
  @ParameterizedTest
  @CsvSource({"random,0.01,0.05", "even,0,0.001"})
  void flooding(String offsets, double leastLoss, double mostLoss) {
    String folder = System.getenv().getOrDefault("SPBM_NS2", "");
    assumeTrue(!folder.isEmpty(), "set SPBM_NS2 to the folder with 100-nodes.movement");
    Scenario scenario =
        Scenario.of("protocol=flood", "duration=70", "traffic.start=5", "traffic.stop=65")
            .set("nodes.trace", Path.of(folder, "100-nodes.movement").toString())
            .with("traffic.senders=0,1,2,3,4,5,6,7,8,9", "traffic.receivers=all")
            .set("traffic.offsets", offsets);
    for (Scenario sized : List.of(Downhill.withFramesOf(92, scenario), scenario)) {
      double loss = 1 - mean(runs(sized, 20), result -> result.get(Measure.DELIVERY_RATIO));
      System.out.printf(
          "flooding, %s starts, payload %d: loss %.5f%n",
          offsets, sized.get(ScenarioKeys.PAYLOAD), loss);
      assertThat(loss).isBetween(leastLoss, mostLoss);
    }
  }

  private static Scenario saturated(Protocol protocol, List<?> places) {
    return Scenario.of("duration=35", "traffic.start=5", "traffic.stop=35", "traffic.rate=250")
        .withProtocol(protocol)
        .set("nodes.positions", places)
        .with("traffic.receivers=[0]");
  }

  private static void compare(String name, Scenario scenario, double goodput, double frames) {
    List<Result> results = runs(Downhill.withFramesOf(1028, scenario), SEEDS);
    double delivered = mean(results, result -> result.get(Measure.DELIVERED));
    double ourGoodput = delivered * 8 / 30;
    double ourFrames = mean(results, result -> result.get(Measure.DATA_FRAMES)) / delivered;
    System.out.printf(
        "%s: %.0f kbit/s (ns-2 %.0f), %.2f frames (ns-2 %.2f)%n",
        name, ourGoodput, goodput, ourFrames, frames);
    assertThat(ourGoodput).isCloseTo(goodput, withinPercentage(10));
    assertThat(ourFrames).isCloseTo(frames, withinPercentage(10));
  }

  private static List<Result> runs(Scenario scenario, int seeds) {
    return IntStream.rangeClosed(1, seeds)
        .parallel()
        .mapToObj(seed -> Simulation.run(scenario, seed))
        .toList();
  }

  private static double mean(List<Result> results, ToDoubleFunction<Result> value) {
    return results.stream().mapToDouble(value).average().orElseThrow();
  }
}
