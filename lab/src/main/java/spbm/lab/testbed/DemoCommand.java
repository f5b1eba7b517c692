package spbm.lab.testbed;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import spbm.common.FailureException;
import spbm.routing.settings.Settings;
import spbm.routing.stack.Protocols;

/** {@code spbm-lab demo}. All that it prints of paths and frames is read from the air. */
@Command(
    name = "demo",
    description = "Sends real datagrams across six real daemons, moves one, and shows the path.")
public final class DemoCommand implements Runnable {
  private static final String GROUP = "239.2.3.1";
  private static final int PORT = 6969;
  private static final int SENDER = 0;
  private static final int MEMBER = 5;
  private static final int DATAGRAMS = 20;
  private static final int STEADY_PROBES = 20;
  private static final Duration INTERVAL = Duration.ofMillis(100);
  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final double METRES_PER_COLUMN = 12;
  private static final double METRES_PER_ROW = 50;

  @Option(names = "--protocol", paramLabel = "NAME", description = "The routing protocol.")
  private String protocol = Protocols.PROTOCOL.defaultValue();

  @Override
  public void run() {
    // Refuses a wrong name before anything is started.
    Settings.defaults(Protocols.settings()).with(Protocols.PROTOCOL.key(), protocol, "--protocol");
    Topology topology =
        new Topology(1000, 250)
            .add(50, 150)
            .add(250, 100)
            .add(450, 100)
            .add(230, 300)
            .add(470, 300)
            .add(650, 150);
    try (Testbed testbed = Testbed.create(topology)) {
      System.out.printf("Starting six daemons (%s), each in a network namespace.%n", protocol);
      testbed.startDaemons(List.of("--protocol", protocol));
      System.out.printf(
          "A plain UDP socket on node %d sends to %s:%d; one on node %d has joined that group.%n",
          SENDER, GROUP, PORT, MEMBER);
      Traffic traffic = new Traffic(testbed);
      int relay = traffic.show();
      System.out.printf("%nNode %d relayed those datagrams. Now it leaves.%n", relay);
      testbed.move(relay, 950, 300);
      traffic.show();
    }
    System.out.println(
        "\nThe namespaces are gone. For a mesh that stays, see 'spbm-lab up --help'.");
  }

  private static void printMap(Topology topology) {
    System.out.println();
    for (long row = Math.round(300 / METRES_PER_ROW); row * METRES_PER_ROW >= 100; row--) {
      StringBuilder line = new StringBuilder(" ".repeat((int) (1000 / METRES_PER_COLUMN)));
      for (int node = 0; node < topology.size(); node++) {
        Topology.Place place = topology.place(node);
        int column = (int) (place.eastMetres() / METRES_PER_COLUMN) - 2;
        if (Math.round(place.northMetres() / METRES_PER_ROW) == row) {
          line.replace(column, column + 3, "(" + node + ")");
        }
      }
      System.out.println(line.toString().stripTrailing());
    }
    System.out.println();
  }

  /** The two sockets, and a capture of the air between them. */
  private static final class Traffic {
    private final Testbed testbed;
    private final UdpSocket sender;
    private final UdpSocket member;
    private final FrameSocket air;
    private int number;

    Traffic(Testbed testbed) {
      this.testbed = testbed;
      sender = testbed.node(SENDER).socket(GROUP, PORT);
      member = testbed.node(MEMBER).listen(GROUP, PORT);
      air = testbed.capture();
    }

    /** Sends one round and reports on it. Returns a node that relayed. */
    int show() {
      printMap(testbed.topology());
      awaitRoute();
      air.take();
      List<String> texts = Stream.generate(this::sendOne).limit(DATAGRAMS).toList();
      waitFor(() -> member.texts().containsAll(texts), Duration.ofSeconds(10));
      List<UdpSocket.Datagram> arrived =
          member.take().stream().filter(each -> texts.contains(each.text())).toList();
      long distinct = arrived.stream().map(UdpSocket.Datagram::text).distinct().count();
      if (distinct == 0) {
        throw new FailureException("no datagram arrived; 'make test' may show why");
      }
      List<AirFrame> last = air.containing(arrived.get(arrived.size() - 1).text());
      System.out.printf("  path     %s%n", describe(last));
      System.out.printf(
          "  arrived  %d of %d, with %d duplicates, from %s%n",
          distinct, DATAGRAMS, arrived.size() - distinct, arrived.get(0).source().getHostAddress());
      printFrames(texts);
      return last.stream()
          .map(AirFrame::sender)
          .filter(node -> node != SENDER && node != MEMBER)
          .reduce((earlier, later) -> later)
          .orElseThrow();
    }

    private void printFrames(List<String> texts) {
      List<AirFrame> frames = air.take().stream().filter(AirFrame::isMesh).toList();
      long data = frames.stream().filter(frame -> texts.stream().anyMatch(frame::contains)).count();
      System.out.printf(
          Locale.ROOT,
          "  frames   %d with data (%.1f a datagram), %d of control%n",
          data,
          (double) data / DATAGRAMS,
          frames.size() - data);
    }

    private void awaitRoute() {
      List<String> probes = new ArrayList<>();
      BooleanSupplier steady =
          () -> {
            probes.add(sendOne());
            // The newest few may still be on their way.
            int end = probes.size() - 3;
            return end >= STEADY_PROBES
                && member.texts().containsAll(probes.subList(end - STEADY_PROBES, end));
          };
      if (!waitFor(steady, PATIENCE)) {
        throw new FailureException(
            "no route within " + PATIENCE.toSeconds() + " s; 'make test' may show why");
      }
    }

    private String sendOne() {
      String text = "<hello " + ++number + ">";
      sender.send(text);
      Commands.pause(INTERVAL);
      return text;
    }

    private static boolean waitFor(BooleanSupplier condition, Duration patience) {
      long endNanos = System.nanoTime() + patience.toNanos();
      while (!condition.getAsBoolean()) {
        if (System.nanoTime() > endNanos) {
          return false;
        }
        Commands.pause(Duration.ofMillis(5));
      }
      return true;
    }

    /** Such as {@code 0 > 1, 1 > all}, in the order sent. */
    private static String describe(List<AirFrame> frames) {
      return frames.stream()
          .map(
              frame ->
                  frame.sender()
                      + " > "
                      + (frame.isBroadcast() ? "all" : TestbedNode.numberOf(frame.destination())))
          .collect(Collectors.joining(", "));
    }
  }
}
