package spbm.system.harness;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spbm.common.FailureException;
import spbm.lab.testbed.Air;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.Medium;
import spbm.lab.testbed.Testbed;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.Topology;

/**
 * Real daemons from {@code dist/}, for a class marked {@link SystemTest}.
 *
 * <pre>
 * try (Mesh mesh = Mesh.chain(3).protocol("odmrp").set("mesh.hop_limit", 8).start()) {
 *   Flow flow = mesh.flow(0, 2).awaitRoute();
 *   flow.assertDeliveredOnce(flow.send(20));
 * }
 * </pre>
 */
public final class Mesh implements AutoCloseable {
  public static final int PORT = 5000;

  private static final AtomicInteger GROUPS = new AtomicInteger();
  private static final int LOG_LINES = 40;

  private final Testbed testbed;
  private @Nullable String lastReport;
  private List<String> lastErrors = List.of();

  private Mesh(Topology topology, Medium medium) {
    testbed = Testbed.create(Testbed.freshName(), topology, medium);
    SystemTestExtension.register(this);
  }

  /** Each node hears the one before and the one after. */
  public static Builder chain(int count) {
    return of(Topology.chain(count));
  }

  /** Node 0 is in the south-west, and numbers rise eastward first. The range is 250 m. */
  public static Builder grid(int columns, int rows, double spacingMetres) {
    return of(Topology.grid(columns, rows, spacingMetres));
  }

  /** Nodes at x0, y0, x1, y1 and so on, in metres, in the default area and range. */
  public static Builder at(double... coordinates) {
    Topology topology = new Topology(16_000, 250);
    for (int i = 0; i < coordinates.length; i += 2) {
      topology.add(coordinates[i], coordinates[i + 1]);
    }
    return of(topology);
  }

  public static Builder of(Topology topology) {
    return new Builder(topology);
  }

  /** An IPv4 group that no other test has used. */
  public static String freshGroup() {
    int number = GROUPS.incrementAndGet();
    return "239.77." + number / 256 + "." + number % 256;
  }

  public static String freshIpv6Group() {
    return "ff15::77:" + Integer.toHexString(GROUPS.incrementAndGet());
  }

  public Testbed testbed() {
    return testbed;
  }

  public TestbedNode node(int number) {
    return testbed.node(number);
  }

  public List<TestbedNode> nodes() {
    return testbed.nodes();
  }

  /** A sender and listeners on a fresh group. */
  public Flow flow(int sender, int... members) {
    return flow(freshGroup(), sender, members);
  }

  public Flow flow(String group, int sender, int... members) {
    return new Flow(
        node(sender).socket(group, PORT),
        Arrays.stream(members).mapToObj(each -> node(each).listen(group, PORT)).toList());
  }

  public void cut(int one, int other) {
    testbed.change(topology -> topology.cut(one, other));
  }

  public void mend(int one, int other) {
    testbed.change(topology -> topology.mend(one, other));
  }

  /**
   * The link loses that share of its broadcasts, both ways. As on a radio, unicasts get through.
   */
  public void loseBroadcasts(int one, int other, double share) {
    testbed.change(topology -> topology.lose(one, other, new Topology.Loss(share, 0)));
  }

  /** The link loses that share of all frames, both ways. A share of 0 ends either kind of loss. */
  public void loseFrames(int one, int other, double share) {
    testbed.change(topology -> topology.lose(one, other, new Topology.Loss(share, share)));
  }

  public void move(int node, double eastMetres, double northMetres) {
    testbed.move(node, eastMetres, northMetres);
  }

  /** Records each frame that any node transmits from now on. */
  public FrameSocket capture() {
    return testbed.capture();
  }

  /** The sum of one counter over the daemons that run. */
  public long total(String counter) {
    return nodes().stream().filter(TestbedNode::answers).mapToLong(n -> n.counter(counter)).sum();
  }

  /** Waits until each node's table lists all that reach it. Not for protocols without beacons. */
  public Mesh awaitNeighbours() {
    Topology topology = testbed.topology();
    for (TestbedNode node : nodes()) {
      List<String> macs =
          nodes().stream()
              .filter(other -> topology.reaches(other.number(), node.number()))
              .map(TestbedNode::mac)
              .toList();
      Wait.until(
          node + " knows " + macs,
          () -> macs.stream().allMatch(node.request("read neighbortable").toString()::contains));
    }
    return this;
  }

  /** Sends until a stretch of the flow takes just one of these relays, and gives that one. */
  public int awaitSoleRelay(Flow flow, int... relays) {
    return Wait.patiently()
        .until(
            () -> {
              long[] before = Arrays.stream(relays).mapToLong(this::relayedBy).toArray();
              flow.awaitRoute().send(10);
              return IntStream.range(0, relays.length)
                  .filter(i -> relayedBy(relays[i]) > before[i])
                  .map(i -> relays[i])
                  .toArray();
            },
            used -> used.length == 1)[0];
  }

  /** Sends a signal, such as {@code STOP} or {@code CONT}, to a node's daemon. */
  public void signal(int node, String signal) {
    node(node).namespace().check("sh", "-c", "kill -" + signal + " " + node(node).daemon().pid());
  }

  @Override
  public void close() {
    if (isClosed()) {
      return;
    }
    // A test's own try block closes the mesh before JUnit hears of the failure.
    lastReport = report();
    lastErrors = InternalErrors.of(nodes());
    testbed.close();
  }

  boolean isClosed() {
    return lastReport != null;
  }

  List<String> internalErrors() {
    return isClosed() ? lastErrors : InternalErrors.of(nodes());
  }

  String report() {
    if (lastReport != null) {
      return lastReport;
    }
    StringBuilder report = new StringBuilder();
    for (TestbedNode node : nodes()) {
      report.append("---- ").append(node).append(' ').append(countersOf(node)).append('\n');
      List<String> log = node.log().lines().toList();
      log.subList(Math.max(0, log.size() - LOG_LINES), log.size())
          .forEach(line -> report.append(line).append('\n'));
    }
    return report.toString();
  }

  private long relayedBy(int node) {
    return node(node).counter("packets_relayed");
  }

  private static String countersOf(TestbedNode node) {
    try {
      Map<String, Long> counters = node.counters();
      counters.values().removeIf(value -> value == 0);
      return counters.toString();
    } catch (FailureException e) {
      return "(no daemon answers)";
    }
  }

  /** Says what each daemon is started with. */
  public static final class Builder {
    private final Topology topology;
    private final Map<Integer, List<String>> arguments = new LinkedHashMap<>();
    private Medium medium = new Air();
    private Consumer<Mesh> preparation = mesh -> {};

    private Builder(Topology topology) {
      this.topology = topology;
      IntStream.range(0, topology.size()).forEach(node -> arguments.put(node, new ArrayList<>()));
    }

    public Builder protocol(String name) {
      return set("protocol", name);
    }

    /** A setting of every daemon, with its value written as after {@code --set}. */
    public Builder set(String key, Object value) {
      arguments.keySet().forEach(node -> set(node, key, value));
      return this;
    }

    public Builder set(int node, String key, Object value) {
      arguments.get(node).addAll(List.of("--set", key + "=" + value));
      if (key.equals("area.size")) {
        // Or else the node would be told coordinates of another scale.
        topology.misplace(node, 0, 0, Double.parseDouble(value.toString()));
      }
      return this;
    }

    /** Shortens the paper's timers, but keeps entries long enough to outlast a busy machine. */
    public Builder quickClassic() {
      return set("classic.beacon_interval", 0.2)
          .set("classic.neighbor_lifetime", 20)
          .set("classic.update_interval", 0.2)
          .set("classic.entry_lifetime", 20);
    }

    /** Further words on every daemon's command line. */
    public Builder arguments(List<String> words) {
      arguments.values().forEach(each -> each.addAll(words));
      return this;
    }

    public Builder over(Medium medium) {
      this.medium = medium;
      return this;
    }

    /** These nodes are told no position. */
    public Builder unplaced(int... nodes) {
      Arrays.stream(nodes).forEach(topology::unplace);
      return this;
    }

    public Builder cut(int one, int other) {
      topology.cut(one, other);
      return this;
    }

    /** These nodes get a radio, but no daemon. */
    public Builder withoutDaemon(int... nodes) {
      Arrays.stream(nodes).forEach(arguments::remove);
      return this;
    }

    /**
     * These nodes run the programs of the last {@link Release}. Give a setting that it does not
     * know to the other nodes only, with {@link #set(int, String, Object)}.
     */
    public Builder released(int... nodes) {
      Path programs = Release.programs();
      return prepare(mesh -> Arrays.stream(nodes).forEach(n -> mesh.node(n).usePrograms(programs)));
    }

    /** Runs when the namespaces stand, before any daemon starts. */
    public Builder prepare(Consumer<Mesh> step) {
      preparation = preparation.andThen(step);
      return this;
    }

    /** Returns when every daemon answers and has its position. Routes may take longer. */
    public Mesh start() {
      Mesh mesh = new Mesh(topology, medium);
      try {
        preparation.accept(mesh);
        arguments.forEach((node, words) -> mesh.node(node).launchDaemon(words));
        for (int node : arguments.keySet()) {
          mesh.node(node).awaitDaemon();
          Priority.raise(mesh.node(node).daemon());
        }
        return mesh;
      } catch (RuntimeException | AssertionError e) {
        mesh.close();
        throw e;
      }
    }
  }
}
