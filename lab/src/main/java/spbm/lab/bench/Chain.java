package spbm.lab.bench;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import spbm.common.FailureException;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.DistPrograms;
import spbm.lab.testbed.Testbed;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.Topology;

/** A sender, a relay and a receiver in three namespaces, with a route that works. */
final class Chain implements AutoCloseable {
  static final int SENDER = 0;
  static final int RELAY = 1;
  static final int RECEIVER = 2;

  private static final Pattern PACKET_THREAD =
      Pattern.compile("\"main\" .* allocated=(\\d+)([BKMG])");

  private final Testbed testbed;
  private final Map<Integer, Process> daemons = new HashMap<>();
  private final Traffic traffic;

  private Chain(Topology topology) {
    testbed = Testbed.create(topology);
    traffic = new Traffic(testbed.node(SENDER), testbed.node(RECEIVER));
  }

  /** spbmd on every node. */
  static Chain ofSpbm(List<String> arguments) {
    return ofSpbm(Topology.chain(3), DistPrograms.folder(), arguments);
  }

  /** The spbmd in that {@code bin/} on every node. */
  static Chain ofSpbm(Topology topology, Path programs, List<String> arguments) {
    return started(
        topology,
        chain -> {
          // This flag only adds to what a thread dump says.
          String options =
              System.getenv().getOrDefault("SPBM_JAVA_OPTS", "") + " -XX:+PrintExtendedThreadInfo";
          chain.testbed.nodes().forEach(node -> node.environment("SPBM_JAVA_OPTS", options));
          chain.testbed.nodes().forEach(node -> node.usePrograms(programs));
          chain.testbed.startDaemons(arguments);
          chain.testbed.nodes().forEach(node -> chain.daemons.put(node.number(), node.daemon()));
        });
  }

  /** nrlsmf on these nodes, in classic flooding and otherwise as it comes. Null without a peer. */
  static @Nullable Chain ofPeer(@Nullable Path program, int... nodes) {
    if (program == null) {
      return null;
    }
    return started(
        Topology.chain(3),
        chain -> {
          // A veth leaves UDP checksums unwritten, unlike a radio, and nrlsmf would relay them so.
          chain
              .testbed
              .node(SENDER)
              .namespace()
              .check("ethtool", "-K", TestbedNode.RADIO, "tx", "off");
          Arrays.stream(nodes).forEach(node -> chain.launchPeer(program, node));
        });
  }

  Testbed testbed() {
    return testbed;
  }

  Traffic traffic() {
    return traffic;
  }

  Set<Integer> nodesWithDaemon() {
    return daemons.keySet();
  }

  Process daemon(int node) {
    return Objects.requireNonNull(daemons.get(node));
  }

  /** What spbmd's packet thread has allocated so far, from the thread dump that SIGQUIT gives. */
  long allocatedBytes(int number) {
    TestbedNode node = testbed.node(number);
    int logged = node.log().length();
    Commands.check("sh", "-c", "kill -QUIT " + daemon(number).pid());
    for (int attempt = 0; attempt < 500; attempt++) {
      Matcher dump = PACKET_THREAD.matcher(node.log().substring(logged));
      if (dump.find()) {
        return Long.parseLong(dump.group(1)) << 10 * "BKMG".indexOf(dump.group(2));
      }
      Commands.pause(Duration.ofMillis(20));
    }
    throw new FailureException("this Java's thread dump does not say what a thread allocated");
  }

  @Override
  public void close() {
    traffic.close();
    testbed.close();
  }

  private static Chain started(Topology topology, Consumer<Chain> launch) {
    Chain chain = new Chain(topology);
    try {
      launch.accept(chain);
      chain.awaitRoute();
      return chain;
    } catch (RuntimeException e) {
      chain.close();
      throw e;
    }
  }

  /** Sends slowly until all of one spell arrives. */
  private void awaitRoute() {
    for (int attempt = 0; attempt < 300 && daemon(RELAY).isAlive(); attempt++) {
      if (traffic.send(50, 64, 0.2).loss() == 0) {
        return;
      }
    }
    String said =
        testbed.node(RELAY).log().lines().reduce((earlier, later) -> later).orElse("nothing");
    throw new FailureException(
        "no datagrams cross the chain; check the relay, which said: " + said);
  }

  /** Its pipe goes with the testbed. As its own server, it looks for no routing daemon's pipe. */
  private void launchPeer(Path program, int number) {
    TestbedNode node = testbed.node(number);
    String pipe = testbed.folder().resolve(number + ".pipe").toString();
    List<String> words =
        List.of(
            program.toAbsolutePath().toString(),
            "instance",
            pipe,
            "smfServer",
            pipe,
            "cf",
            TestbedNode.RADIO);
    daemons.put(number, node.start(node.logFile(), words));
  }
}
