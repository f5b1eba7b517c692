package spbm.lab.testbed;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import spbm.common.FailureException;
import spbm.control.client.ControlClient;
import spbm.routing.geo.Position;
import spbm.routing.wire.NodeId;

/** One node of a {@link Testbed}: a namespace with a radio, and perhaps a daemon. */
public final class TestbedNode {
  public static final String RADIO = "wlan0";
  public static final String SECOND_RADIO = "wlan1";

  private static final long FIRST_ID = 0x0200_0000_0001L;

  private final Testbed testbed;
  private final int number;
  private final Namespace namespace;
  private final Map<String, String> environment = new LinkedHashMap<>();
  private List<String> arguments = List.of();
  private Path programs = DistPrograms.folder();
  private @Nullable Process daemon;

  TestbedNode(Testbed testbed, int number, Namespace namespace) {
    this.testbed = testbed;
    this.number = number;
    this.namespace = namespace;
    environment.put("SPBM_CONTROL", controlSocket().toString());
    usePrograms(programs);
  }

  /** The number of the node with that ID; -1 if no testbed gives it out. */
  public static int numberOf(long id) {
    return id >= FIRST_ID && id < FIRST_ID + Topology.MAX_NODES ? (int) (id - FIRST_ID) : -1;
  }

  public int number() {
    return number;
  }

  public Namespace namespace() {
    return namespace;
  }

  public long id() {
    return FIRST_ID + number;
  }

  public String mac() {
    return NodeId.format(id());
  }

  public String secondMac() {
    return NodeId.format(id() | 1L << 32);
  }

  public String ipv4() {
    return "10.77.0." + (number + 1);
  }

  public String ipv6() {
    return "fd77::" + (number + 1);
  }

  public Path controlSocket() {
    return testbed.folder().resolve(number + ".control");
  }

  /** Where the node's daemons write, one after the other. */
  public Path logFile() {
    return testbed.folder().resolve(number + ".log");
  }

  public String log() {
    try {
      return Commands.text(logFile());
    } catch (IOException e) {
      return "";
    }
  }

  /** Adds to the environment of all that is started on this node from now on. */
  public TestbedNode environment(String name, String value) {
    environment.put(name, value);
    return this;
  }

  /** From now on this node runs the programs in that {@code bin/}, such as another release's. */
  public void usePrograms(Path folder) {
    programs = folder;
    environment.put("PATH", folder + File.pathSeparator + System.getenv("PATH"));
  }

  /** A command on this node. It finds the project's programs, and they find this node's daemon. */
  public ProcessBuilder command(List<String> words) {
    ProcessBuilder command = namespace.command(words);
    command.environment().putAll(environment);
    return command;
  }

  /** Runs a command to its end. */
  public Commands.Result run(String... words) {
    return Commands.run(command(List.of(words)), "");
  }

  /** Starts a command in the background, with both its outputs appended to a file. */
  public Process start(Path output, List<String> words) {
    ProcessBuilder command = command(words);
    // In a session of its own, it is not hit by a Ctrl-C that is meant for this process.
    command.command().add(0, "setsid");
    return testbed.start(
        command
            .redirectInput(new File("/dev/null"))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(output.toFile())));
  }

  /** A UDP socket that has joined nothing and names no interface. It closes with the testbed. */
  public UdpSocket socket(String group, int port) {
    UdpSocket socket = new UdpSocket(namespace, group, port);
    testbed.onClose(socket::close);
    return socket;
  }

  /** A socket that has joined the group, as most programs do it. */
  public UdpSocket listen(String group, int port) {
    return socket(group, port).bind().join();
  }

  /** A packet socket on the radio, beside the daemon's. It closes with the testbed. */
  public FrameSocket radio() {
    FrameSocket socket = new FrameSocket(namespace, RADIO);
    testbed.onClose(socket::close);
    return socket;
  }

  /** Removes the radio, as if it were pulled out. */
  public void unplug() {
    namespace.ip("link delete " + RADIO);
  }

  /** Adds the radio, with its addresses. */
  public void plug() {
    testbed.attachRadio(this);
    namespace.ip(
        "address add %s/16 dev %s".formatted(ipv4(), RADIO),
        "address add %s/64 dev %s nodad".formatted(ipv6(), RADIO),
        "link set %s up".formatted(RADIO));
  }

  /**
   * Starts {@code spbmd} without waiting. The arguments come after those that give the interfaces
   * and the control socket. A settings file gives the area and the range, unless they name another.
   */
  public void launchDaemon(List<String> arguments) {
    this.arguments = List.copyOf(arguments);
    List<String> words =
        new ArrayList<>(List.of(programs.resolve("spbmd").toString(), "-i", RADIO));
    Topology topology = testbed.topology();
    if (topology.hasSecondRadio(number)) {
      words.addAll(List.of("-i", SECOND_RADIO));
    }
    topology.wires().stream()
        .filter(wire -> wire.touches(number))
        .forEach(wire -> words.addAll(List.of("-i", wire.interfaceAt(number))));
    words.addAll(List.of("--control", controlSocket().toString()));
    if (!arguments.contains("--config")) {
      words.addAll(List.of("--config", writeSettings().toString()));
    }
    words.addAll(arguments);
    daemon = start(logFile(), words);
  }

  /** Waits until the launched daemon answers, and tells it its position. */
  public void awaitDaemon() {
    long endNanos = System.nanoTime() + Commands.PATIENCE.toNanos();
    while (!answers()) {
      testbed.requireOpen();
      if (!daemon().isAlive() || System.nanoTime() > endNanos) {
        String last = log().lines().reduce((earlier, later) -> later).orElse("it said nothing");
        throw new FailureException("the daemon of node " + number + " did not start: " + last);
      }
      Commands.pause(Duration.ofMillis(50));
    }
    tellPosition(testbed.topology().position(number));
  }

  public void startDaemon(List<String> arguments) {
    launchDaemon(arguments);
    awaitDaemon();
  }

  /** Starts the daemon again, with the arguments that it had last. */
  public void startDaemon() {
    startDaemon(arguments);
  }

  public List<String> daemonArguments() {
    return arguments;
  }

  /** The daemon that this process launched last. */
  public Process daemon() {
    if (daemon == null) {
      throw new IllegalStateException("node " + number + " has had no daemon");
    }
    return daemon;
  }

  /** Asks the daemon to stop, and gives its exit code. */
  public int stopDaemon() {
    daemon().destroy();
    return awaitExit();
  }

  /** Ends the daemon as {@code kill -9} does. */
  public void killDaemon() {
    daemon().destroyForcibly();
    awaitExit();
  }

  /** Whether a daemon serves the control socket. */
  public boolean answers() {
    try {
      request("read pos");
      return true;
    } catch (FailureException e) {
      return false;
    }
  }

  /** The lines of the reply to a control request, without the closing {@code ok}. */
  public List<String> request(String line) {
    try (ControlClient client = control()) {
      return client.request(line);
    }
  }

  /** A new connection to the daemon, for the caller to close. */
  public ControlClient control() {
    return ControlClient.connect(controlSocket());
  }

  /** Every counter of the daemon, by its name in {@code stats}. */
  public Map<String, Long> counters() {
    Map<String, Long> counters = new LinkedHashMap<>();
    for (String line : request("read stats")) {
      String[] words = line.strip().split("\\s+");
      counters.put(words[0], Math.round(Double.parseDouble(words[1])));
    }
    return counters;
  }

  public long counter(String name) {
    Long value = counters().get(name);
    if (value == null) {
      throw new FailureException("the daemon has no counter " + name);
    }
    return value;
  }

  @Override
  public String toString() {
    return "node " + number;
  }

  void create() {
    namespace.create();
    plug();
  }

  void tellPosition(long position) {
    request("write pos " + Position.format(position));
  }

  private int awaitExit() {
    return daemon()
        .onExit()
        .orTimeout(Commands.PATIENCE.toSeconds(), TimeUnit.SECONDS)
        .join()
        .exitValue();
  }

  /** To the kernel these radios are cables. */
  private static String radioSettings(boolean two) {
    String values = two ? "['wlan0=%1$s', 'wlan1=%1$s']\n" : "['wlan0=%s']\n";
    return ("link.type = " + values.formatted("ofdm"))
        + ("link.broadcast_rate = " + values.formatted(6))
        + ("link.unicast_rate = " + values.formatted(24));
  }

  /** Also keeps the machine's own settings file away from the daemon. */
  private Path writeSettings() {
    Topology topology = testbed.topology();
    String text =
        "area.size = %s\nradio.range = %s\n"
            .formatted(topology.areaMetres(number), topology.rangeMetres());
    if (programs.equals(DistPrograms.folder())) {
      // All share the host's name. Another release may not know these settings.
      text += "node.name = \"node%d\"\n".formatted(number);
      text += testbed.medium().hasDrivers() ? "" : radioSettings(topology.hasSecondRadio(number));
    }
    try {
      return Files.writeString(testbed.folder().resolve(number + ".toml"), text);
    } catch (IOException e) {
      throw new FailureException("cannot write the settings of node " + number + ": " + e, e);
    }
  }
}
