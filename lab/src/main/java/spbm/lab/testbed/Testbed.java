package spbm.lab.testbed;

import com.sun.security.auth.module.UnixSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spbm.common.FailureException;
import spbm.common.UsageException;

/**
 * A mesh on one machine: a network namespace for each node, and links that follow a {@link
 * Topology}. The machine's own namespace is never touched. All that belongs to a testbed carries
 * its name, so several can be up at once, and any process can take one down.
 *
 * <pre>
 * try (Testbed testbed = Testbed.create(Topology.chain(3))) {
 *   testbed.startDaemons(List.of("--protocol", "flood"));
 *   UdpSocket listener = testbed.node(2).listen("239.1.1.1", 5000);
 *   ...
 * }
 * </pre>
 */
public final class Testbed implements AutoCloseable {
  private final Folder folder;
  private final Medium medium;
  private final Namespace air;
  private final List<TestbedNode> nodes = new ArrayList<>();
  private final List<Process> children = new ArrayList<>();
  private final List<Runnable> closers = new ArrayList<>();
  private @Nullable TestbedCleanup remover;
  private boolean closed;

  private Testbed(String name, Medium medium) {
    this.medium = medium;
    folder = new Folder(name);
    if (!isPermitted()) {
      throw new FailureException(
          "the testbed makes network namespaces, which needs root; run the command with sudo");
    }
    air = namespace("air");
  }

  public static boolean isPermitted() {
    return new UnixSystem().getUid() == 0;
  }

  /** Makes nodes and links under a fresh name. */
  public static Testbed create(Topology topology) {
    return create(freshName(), topology);
  }

  /** Makes nodes and links, but starts no daemon. They go when this process ends, unless kept. */
  public static Testbed create(String name, Topology topology) {
    return create(name, topology, new Air());
  }

  public static Testbed create(String name, Topology topology, Medium medium) {
    Testbed testbed = new Testbed(name, medium);
    DistPrograms.require("ip", "iproute2");
    DistPrograms.require("nft", "nftables");
    DistPrograms.require("setsid", "util-linux");
    TestbedCleanup remover = testbed.claim();
    try {
      testbed.step(remover::startWatcher);
      testbed.build(topology);
      return testbed;
    } catch (RuntimeException e) {
      testbed.close();
      throw e;
    }
  }

  /** A testbed that is up already. */
  public static Testbed open(String name) {
    Testbed testbed = new Testbed(name, new Air());
    if (!testbed.folder.hasTopology()) {
      String others = names().isEmpty() ? "" : ", or give --name " + String.join(" or ", names());
      throw new FailureException(
          "no testbed '%s' is up; start it with 'spbm-lab up SCENARIO'%s".formatted(name, others));
    }
    IntStream.range(0, testbed.topology().size()).forEach(testbed::addNode);
    return testbed;
  }

  /** Removes whatever is left under that name, and says whether there was anything. */
  public static boolean remove(String name) {
    Testbed testbed = new Testbed(name, new Air());
    boolean found = Files.exists(testbed.folder()) || !testbed.namespaces().isEmpty();
    testbed.close();
    return found;
  }

  /** The testbeds that are up. */
  public static List<String> names() {
    return Folder.names();
  }

  public static String freshName() {
    return "run-" + ProcessHandle.current().pid() + "-" + Long.toHexString(System.nanoTime());
  }

  public String name() {
    return folder.name();
  }

  /** A folder that goes with the testbed. */
  public Path folder() {
    return folder.path();
  }

  /** A copy of the topology in force. */
  public Topology topology() {
    return folder.load();
  }

  public List<TestbedNode> nodes() {
    return List.copyOf(nodes);
  }

  public TestbedNode node(int number) {
    if (number < 0 || number >= nodes.size()) {
      throw new UsageException(
          "there is no node %d; the nodes are 0 to %d".formatted(number, nodes.size() - 1));
    }
    return nodes.get(number);
  }

  /** Starts {@code spbmd} on every node, and waits until each answers and knows its position. */
  public void startDaemons(List<String> arguments) {
    nodes.forEach(node -> node.launchDaemon(arguments));
    nodes.forEach(TestbedNode::awaitDaemon);
  }

  /** Changes the topology. The links follow at once, and daemons learn their new positions. */
  public synchronized void change(Consumer<Topology> change) {
    // Another process may have taken it down.
    if (closed || !folder.hasTopology()) {
      throw takenDown();
    }
    folder.locked(
        () -> {
          Topology before = topology();
          Topology after = topology();
          change.accept(after);
          medium.impose(air, after);
          folder.save(after);
          for (TestbedNode node : nodes) {
            long position = after.position(node.number());
            if (position != before.position(node.number()) && node.answers()) {
              node.tellPosition(position);
            }
          }
        });
  }

  public void move(int node, double eastMetres, double northMetres) {
    change(topology -> topology.move(node(node).number(), eastMetres, northMetres));
  }

  /** Pulls out, or puts back, the cable or the tunnel's path between two nodes. */
  public void setPlugged(int one, int other, boolean plugged) {
    List<Wire> wires = topology().wires().stream().filter(each -> each.joins(one, other)).toList();
    if (wires.isEmpty()) {
      throw new UsageException(
          "no cable or tunnel joins nodes %d and %d; see nodes.cables".formatted(one, other));
    }
    wires.forEach(wire -> wire.setPlugged(this, plugged));
  }

  /** Records each frame that any node transmits from now on, once, whoever hears it. */
  public synchronized FrameSocket capture() {
    FrameSocket capture = new FrameSocket(air, medium.monitor()).listen();
    onClose(capture::close);
    return capture;
  }

  /** One more empty namespace that goes with the testbed, such as a host on a node's LAN. */
  public synchronized Namespace addNamespace(String label) {
    requireOpen();
    Namespace extra = namespace(label);
    extra.create();
    return extra;
  }

  /** Starts a program that ends with the testbed at the latest. */
  public synchronized Process start(ProcessBuilder command) {
    requireOpen();
    Process process = Commands.start(command);
    children.add(process);
    return process;
  }

  /** Lets the testbed outlive this process. */
  public synchronized void keep() {
    requireOpen();
    dismissRemover();
  }

  /** Ends every process in the testbed, and removes its namespaces and its folder. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    closers.forEach(Runnable::run);
    // One that has only just started may not have entered its namespace yet.
    children.forEach(child -> child.toHandle().destroyForcibly());
    children.forEach(child -> child.onExit().join());
    Namespace.removeAll(namespaces());
    folder.delete();
    dismissRemover();
  }

  synchronized void onClose(Runnable closer) {
    closers.add(closer);
  }

  Medium medium() {
    return medium;
  }

  void attachRadio(TestbedNode node) {
    medium.attach(air, node);
  }

  synchronized void requireOpen() {
    if (closed) {
      throw takenDown();
    }
  }

  private FailureException takenDown() {
    return new FailureException("testbed '" + name() + "' was taken down");
  }

  /** Ctrl-C may come at any moment, so the remover is there before the folder is. */
  private synchronized TestbedCleanup claim() {
    TestbedCleanup made = new TestbedCleanup(name(), this::closeIfOwned);
    try {
      folder.create();
    } catch (RuntimeException e) {
      made.dismiss();
      throw e;
    }
    remover = made;
    return made;
  }

  private synchronized void closeIfOwned() {
    if (remover != null) {
      close();
    }
  }

  /** Each step holds the lock, so that Ctrl-C removes the testbed between two steps. */
  private void build(Topology topology) {
    step(air::create);
    step(() -> medium.create(air, topology));
    for (int number = 0; number < topology.size(); number++) {
      TestbedNode node = addNode(number);
      step(node::create);
      if (topology.hasSecondRadio(number)) {
        step(() -> medium.attachSecond(air, node));
        step(() -> node.namespace().ip("link set " + TestbedNode.SECOND_RADIO + " up"));
      }
    }
    topology.wires().forEach(wire -> step(() -> wire.create(this)));
    step(() -> medium.impose(air, topology));
    step(() -> folder.save(topology));
  }

  private synchronized void step(Runnable work) {
    requireOpen();
    work.run();
  }

  private TestbedNode addNode(int number) {
    nodes.add(new TestbedNode(this, number, namespace(Integer.toString(number))));
    return nodes.get(number);
  }

  private void dismissRemover() {
    if (remover != null) {
      remover.dismiss();
      remover = null;
    }
  }

  private Namespace namespace(String label) {
    return new Namespace("spbm." + name() + "." + label);
  }

  private List<Namespace> namespaces() {
    return Namespace.startingWith(namespace("").name());
  }
}
