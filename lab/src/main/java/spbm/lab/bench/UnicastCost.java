package spbm.lab.bench;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import spbm.common.FailureException;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.DistPrograms;
import spbm.lab.testbed.TcpPair;
import spbm.lab.testbed.Testbed;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.Topology;
import spbm.lab.testbed.UdpSocket;

/**
 * Unicast over three hops: keyed through spbmd, and in the clear through the kernel with babeld's
 * routes. Each sample has a fresh mesh, in which the relay that carries the stream then falls
 * silent.
 *
 * <pre>
 *    / 1 \
 *  0       3 - 4
 *    \ 2 /
 * </pre>
 */
final class UnicastCost {
  private static final int LAST = 4;
  private static final int HOPS = 3;
  private static final int PORT = 5000;
  private static final int CHUNK_BYTES = 8 << 20;
  private static final Duration PROBE_GAP = Duration.ofMillis(10);

  /** babeld's default, and the pace at which it repairs about as fast as it can. */
  private static final double USUAL_HELLO_SECONDS = 4;

  private static final double QUICK_HELLO_SECONDS = 0.1;

  /** So many hellos pass before a sample, so that the spare relay is known too. */
  private static final int SETTLING_HELLOS = 5;

  private record Sample(double megabits, double roundTripMicros, double repairSeconds) {}

  private UnicastCost() {}

  static List<Figure> measure(BenchOptions options) {
    List<Sample> ours = new ArrayList<>();
    List<Sample> usual = new ArrayList<>();
    List<Sample> quick = new ArrayList<>();
    List<Double> added = new ArrayList<>();
    for (int round = 0; round < options.rounds(); round++) {
      quick.add(sample(options, testbed -> startBabeld(testbed, QUICK_HELLO_SECONDS)));
      usual.add(sample(options, testbed -> startBabeld(testbed, USUAL_HELLO_SECONDS)));
      ours.add(sample(options, testbed -> startSpbm(testbed, options)));
      added.add((ours.get(round).roundTripMicros - usual.get(round).roundTripMicros) / (2 * HOPS));
    }
    return List.of(
        compare("unicast_tcp_goodput", "Mbit/s", ours, "babeld", usual, Sample::megabits),
        compare("unicast_round_trip", "us", ours, "babeld", usual, Sample::roundTripMicros),
        Figure.of("unicast_added_delay", "us/hop", added),
        compare("unicast_repair", "s", ours, "babeld", usual, Sample::repairSeconds),
        compare(
            "unicast_repair_quick", "s", ours, "babeld at 0.1 s", quick, Sample::repairSeconds));
  }

  private static Figure compare(
      String name,
      String unit,
      List<Sample> ours,
      String other,
      List<Sample> theirs,
      ToDoubleFunction<Sample> part) {
    return Figure.of(name, unit, ours.stream().map(part::applyAsDouble).toList())
        .against(other, theirs.stream().map(part::applyAsDouble).toList());
  }

  private static Sample sample(BenchOptions options, Consumer<Testbed> start) {
    Topology topology = new Topology(16_000, 250);
    topology.add(100, 200).add(300, 100).add(300, 300).add(500, 200).add(700, 200);
    try (Testbed testbed = Testbed.create(topology)) {
      start.accept(testbed);
      TestbedNode first = testbed.node(0);
      TestbedNode last = testbed.node(LAST);
      awaitDatagram(first, last);
      awaitDatagram(last, first);
      try (TcpPair stream = new TcpPair(first.namespace(), last.namespace(), last.ipv4())) {
        // The first spell lets the daemons compile their packet path.
        megabits(stream, 2 * options.seconds());
        double megabits = megabits(stream, options.seconds());
        double roundTripMicros = roundTripMicros(stream, options.seconds());
        return new Sample(megabits, roundTripMicros, repairSeconds(testbed, stream));
      }
    }
  }

  private static void startSpbm(Testbed testbed, BenchOptions options) {
    Path key = testbed.folder().resolve("mesh.key");
    Commands.check(DistPrograms.path("spbmctl"), "keygen", key.toString());
    testbed.startDaemons(options.daemonArguments("unicast.carry=true", "security.key_file=" + key));
  }

  private static void startBabeld(Testbed testbed, double helloSeconds) {
    List<Process> daemons = new ArrayList<>();
    for (TestbedNode node : testbed.nodes()) {
      String state = testbed.folder().resolve("babeld." + node.number()).toString();
      String radio = "interface " + TestbedNode.RADIO + " type wireless hello-interval ";
      daemons.add(
          node.start(
              node.logFile(),
              List.of(
                  "babeld", "-c", "/dev/null", "-I", "", "-S", state, "-C", radio + helloSeconds)));
    }
    Commands.pause(Duration.ofMillis(Math.round(1000 * SETTLING_HELLOS * helloSeconds)));
    if (!daemons.stream().allMatch(Process::isAlive)) {
      throw new FailureException("babeld does not run; install it (on Debian: apt install babeld)");
    }
  }

  private static double megabits(TcpPair stream, double seconds) {
    byte[] chunk = new byte[CHUNK_BYTES];
    long startNanos = System.nanoTime();
    long bytes = 0;
    do {
      bytes += stream.transfer(chunk).length;
    } while (System.nanoTime() - startNanos < seconds * 1e9);
    return bytes * 8e3 / (System.nanoTime() - startNanos);
  }

  private static double roundTripMicros(TcpPair stream, double seconds) {
    List<Double> micros = new ArrayList<>();
    long startNanos = System.nanoTime();
    do {
      micros.add(stream.roundTripNanos(64) / 1e3);
      Commands.pause(Duration.ofMillis(2));
    } while (System.nanoTime() - startNanos < seconds * 1e9);
    return Figure.median(micros);
  }

  /** By datagrams, since TCP's doubling timeouts would make a slow repair look slower still. */
  private static double repairSeconds(Testbed testbed, TcpPair stream) {
    long lead = bytesSent(testbed.node(2)) - bytesSent(testbed.node(1));
    stream.transfer(new byte[CHUNK_BYTES]);
    int relay = bytesSent(testbed.node(2)) - bytesSent(testbed.node(1)) > lead ? 2 : 1;
    testbed.change(topology -> topology.cut(0, relay).cut(relay, 3).cut(1, 2));
    return awaitDatagram(testbed.node(0), testbed.node(LAST));
  }

  private static long bytesSent(TestbedNode node) {
    String file = "/sys/class/net/" + TestbedNode.RADIO + "/statistics/tx_bytes";
    return Long.parseLong(node.namespace().check("cat", file).strip());
  }

  /** Sends until one arrives, and gives the seconds that this took. */
  private static double awaitDatagram(TestbedNode from, TestbedNode to) {
    long startNanos = System.nanoTime();
    try (UdpSocket sender = from.socket(to.ipv4(), PORT);
        UdpSocket receiver = to.socket(to.ipv4(), PORT).bind()) {
      while (receiver.take().isEmpty()) {
        if (System.nanoTime() - startNanos > Commands.PATIENCE.toNanos()) {
          throw new FailureException("no unicast gets from " + from + " to " + to);
        }
        sender.send("probe");
        Commands.pause(PROBE_GAP);
      }
    }
    return (System.nanoTime() - startNanos) / 1e9;
  }
}
