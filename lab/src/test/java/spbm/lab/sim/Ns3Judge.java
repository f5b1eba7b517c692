package spbm.lab.sim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import spbm.lab.scenario.Checkout;
import spbm.lab.scenario.Point;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Packet;
import spbm.lab.sim.results.Result;

/**
 * The OFDM radio against ns-3's 802.11a, with the same places, senders and frames. Run by {@code
 * make test-ns3}, which builds the program that drives ns-3. Prints what it finds.
 */
class Ns3Judge {
  private static final int SEEDS = Integer.getInteger("spbm.seeds", 3);
  private static final int FRAME_BYTES = 1000;
  private static final int FLOODED_BYTES = 400;
  private static final double SECONDS = 2;

  /** Where the signal is -82 dBm, which 6 Mbit/s needs. */
  private static final double REACH_METRES = 250;

  /**
   * One rate for all frames.
   *
   * @param leastDbm the standard's least signal for it
   * @param senseFactor times {@link #REACH_METRES}; 1 is ns-3's default, and 2.2 the simulator's
   */
  record Radio(int megabits, int leastDbm, double senseFactor) {
    double rangeMetres() {
      return REACH_METRES * Math.pow(10, (-82 - leastDbm) / 30.0);
    }

    double senseDbm() {
      return senseFactor == 1 ? 0 : -82 - 30 * Math.log10(senseFactor);
    }

    Scenario scenario() {
      return Scenario.of("radio.profile=wifi", "radio.propagation=shadowing")
          .with("radio.shadowing_sigma=0", "traffic.start=0", "duration=" + SECONDS)
          .set("traffic.stop", SECONDS)
          .set("radio.broadcast_rate", megabits)
          .set("radio.unicast_rate", megabits)
          .set("radio.range", rangeMetres())
          .set("radio.sense_factor", senseFactor * REACH_METRES / rangeMetres());
    }

    /** More packets a second than one link carries. */
    int saturation() {
      return megabits * 1_000_000 / (8 * FRAME_BYTES);
    }
  }

  private record Counts(double sent, double delivered, double frames) {
    Counts plus(Counts other) {
      return new Counts(sent + other.sent, delivered + other.delivered, frames + other.frames);
    }
  }

  private record Both(Counts ours, Counts theirs) {}

  static Stream<Radio> radios() {
    return Stream.of(1.0, 2.2)
        .flatMap(
            sense ->
                Stream.of(
                    new Radio(6, -82, sense),
                    new Radio(24, -74, sense),
                    new Radio(54, -65, sense)));
  }

  /** In a cell all sense each other, however far that reaches. */
  static Stream<Radio> cellRadios() {
    return radios().filter(radio -> radio.senseFactor > 1);
  }

  /** Ten senders stand round one receiver, at a fifth of the range. */
  @ParameterizedTest
  @MethodSource("cellRadios")
  void cell(Radio radio) throws Exception {
    double radius = radio.rangeMetres() / 5;
    List<List<Double>> places = new ArrayList<>(List.of(List.of(100.0, 100.0)));
    for (int i = 0; i < 10; i++) {
      double angle = 2 * Math.PI * i / 10;
      places.add(List.of(100 + radius * Math.cos(angle), 100 + radius * Math.sin(angle)));
    }
    Scenario scenario =
        radio
            .scenario()
            .withProtocol(Downhill.CELL)
            .set("nodes.positions", places)
            .with("traffic.senders=10", "traffic.rate=" + radio.saturation() / 5);
    compareUnicast("cell", radio, scenario, node -> 0);
  }

  /** Four hops, each 5 dB over what the rate needs. */
  @ParameterizedTest
  @MethodSource("radios")
  void chain(Radio radio) throws Exception {
    double spacing = radio.rangeMetres() * Math.pow(10, -5 / 30.0);
    Scenario scenario =
        radio
            .scenario()
            .withProtocol(Downhill.CHAIN)
            .set(
                "nodes.positions",
                IntStream.rangeClosed(0, 4).mapToObj(i -> List.of(spacing * i, 0.0)).toList())
            .with("traffic.senders=[4]", "traffic.rate=" + radio.saturation());
    compareUnicast("chain", radio, scenario, node -> Math.max(0, node - 1));
  }

  /** Thirty nodes at random, three ranges across. Ten send, enough to cause loss. */
  @ParameterizedTest
  @MethodSource("radios")
  void flood(Radio radio) throws Exception {
    Scenario scenario =
        radio
            .scenario()
            .with("protocol=flood", "nodes.count=30", "nodes.connected=true")
            .with("traffic.senders=10", "traffic.receivers=all")
            .set("area.size", 3 * radio.rangeMetres())
            .set("traffic.rate", 5 + radio.megabits / 2)
            .set("duration", SECONDS + 1);
    Both both = run(radio, scenario, FLOODED_BYTES, node -> -1);
    double ours = both.ours.delivered / both.ours.sent / 29;
    double theirs = both.theirs.delivered / both.theirs.sent / 29;
    System.out.printf("flood, %s: delivery %.3f (ns-3 %.3f)%n", radio, ours, theirs);
    assertThat(ours).isCloseTo(theirs, withinPercentage(10));
  }

  private static void compareUnicast(
      String name, Radio radio, Scenario scenario, IntUnaryOperator nextHop) throws Exception {
    Both both = run(radio, scenario.with("traffic.receivers=[0]"), FRAME_BYTES, nextHop);
    double megabitsEach = 8e-6 * FRAME_BYTES / SECONDS / SEEDS;
    System.out.printf(
        "%s, %s: %.2f Mbit/s (ns-3 %.2f), %.2f frames a packet (ns-3 %.2f)%n",
        name,
        radio,
        both.ours.delivered * megabitsEach,
        both.theirs.delivered * megabitsEach,
        both.ours.frames / both.ours.delivered,
        both.theirs.frames / both.theirs.delivered);
    assertThat(both.ours.delivered).isCloseTo(both.theirs.delivered, withinPercentage(10));
  }

  private static Both run(Radio radio, Scenario scenario, int bytes, IntUnaryOperator nextHop)
      throws IOException, InterruptedException {
    Scenario sized = Downhill.withFramesOf(bytes, scenario);
    Counts ours = new Counts(0, 0, 0);
    Counts theirs = ours;
    for (int seed = 1; seed <= SEEDS; seed++) {
      Simulation simulation = new Simulation(sized, seed);
      Result result = simulation.finish();
      ours =
          ours.plus(
              new Counts(
                  result.get(Measure.SENT),
                  result.get(Measure.DELIVERED),
                  result.get(Measure.DATA_FRAMES)));
      Process ns3 = startNs3(radio, sized, bytes, seed);
      try (PrintStream in = new PrintStream(ns3.getOutputStream(), false, UTF_8)) {
        for (int node = 0; node < sized.nodeCount(); node++) {
          Point place = simulation.place(node);
          in.printf(
              "%s %s %s %s%n",
              place.x(), place.y(), nextHop.applyAsInt(node), firstSeconds(result, node));
        }
      }
      theirs = theirs.plus(await(ns3));
    }
    return new Both(ours, theirs);
  }

  private static double firstSeconds(Result result, int node) {
    return result.packets().stream()
        .filter(packet -> packet.sender() == node)
        .mapToDouble(Packet::sentSeconds)
        .findFirst()
        .orElse(-1);
  }

  private static Process startNs3(Radio radio, Scenario scenario, int bytes, int seed)
      throws IOException {
    return new ProcessBuilder(
            Checkout.file("build/ns3-judge").toString(),
            "--RngRun=" + seed,
            "--megabits=" + radio.megabits,
            "--sense=" + radio.senseDbm(),
            "--range=" + REACH_METRES,
            "--bytes=" + bytes,
            "--rate=" + scenario.get(ScenarioKeys.RATE),
            "--stop=" + scenario.trafficStop(),
            "--end=" + scenario.duration())
        .redirectErrorStream(true)
        .start();
  }

  private static Counts await(Process ns3) throws IOException, InterruptedException {
    String output = new String(ns3.getInputStream().readAllBytes(), UTF_8).strip();
    assertThat(ns3.waitFor()).as(output).isZero();
    double[] numbers = Stream.of(output.split(" ")).mapToDouble(Double::parseDouble).toArray();
    return new Counts(numbers[0], numbers[1], numbers[2]);
  }
}
