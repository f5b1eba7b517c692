package spbm.daemon;

import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import spbm.common.FailureException;
import spbm.daemon.control.ControlPlane;
import spbm.daemon.driver.DriverReport;
import spbm.daemon.port.HostPort;
import spbm.daemon.port.PortGoneException;
import spbm.daemon.port.RadioPort;
import spbm.daemon.port.RadioPorts;
import spbm.daemon.security.KeyFile;
import spbm.daemon.shim.Errno;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.OpenSslAead;
import spbm.daemon.shim.Poller;
import spbm.daemon.shim.Shim;
import spbm.routing.node.Counters;
import spbm.routing.node.Protocol;
import spbm.routing.node.Timers;
import spbm.routing.sealing.Aead;
import spbm.routing.settings.Settings;
import spbm.routing.stack.MeshNode;
import spbm.routing.stack.Protocols;
import spbm.routing.wire.GroupAddress;

/**
 * The packet thread, which alone touches the node. Each turn takes at most one batch from each
 * side, so none can starve another, and sends all that it has before it waits again.
 */
final class PacketLoop {
  private static final Logger LOG = LoggerFactory.getLogger(PacketLoop.class);
  private static final int HOST = 1;
  private static final int TIMER = 2;
  private static final int BELL = 3;

  private final Shim shim;
  private final Settings settings;
  private final ControlPlane plane;
  private final HostPort host;
  private final Mailbox mailbox;
  private final Counters counters;
  private final Poller poller;
  private final RadioPorts radios;
  private final ServiceManager serviceManager;
  private final int timer;
  private final TimerDelays lateness = new TimerDelays();
  private final long startNanos = System.nanoTime();
  private @Nullable MeshNode node;
  private @Nullable KeyFile keyFile;
  private @Nullable Aead cipher;
  private long nowNanos;
  private long timerSetForNanos;
  private long turns;
  private long worstTurnNanos;

  PacketLoop(Shim shim, Settings settings, ControlPlane plane, HostPort host, Mailbox mailbox) {
    this.shim = shim;
    this.settings = settings;
    this.plane = plane;
    this.host = host;
    this.mailbox = mailbox;
    counters = plane.counters();
    counters.register(LoopCounter.values());
    poller = new Poller(shim);
    radios = new RadioPorts(shim, poller, settings, counters);
    plane.addWarnings(radios::warnings);
    serviceManager = new ServiceManager(shim);
    timer = Errno.check(shim.timerOpen(), "open a timer");
    int bell = Errno.check(shim.bellOpen(), "open an event descriptor");
    poller.watch(host.descriptor(), HOST, Poller.READABLE);
    poller.watch(timer, TIMER, Poller.READABLE | Poller.EDGE);
    poller.watch(bell, BELL, Poller.READABLE | Poller.EDGE);
    mailbox.setBell(() -> shim.bellRing(bell));
    plane.beforeStats(this::updateCounters);
  }

  /** Before {@link #run}: seals every frame with the file's keys, and follows their changes. */
  void sealWith(KeyFile file) {
    keyFile = file;
    cipher = OpenSslAead.orElseJdk();
    plane.setCipher(cipher.name());
    plane.addWarnings(file::warnings);
    file.watch(() -> mailbox.post(() -> giveKeys(node)));
  }

  /** Runs until the mailbox is closed. A failure in the tasks that wait there already is fatal. */
  void run(Runnable onReady) {
    nowNanos = clock();
    mailbox.runTasks();
    radios.requireFirst();
    onReady.run();
    serviceManager.send("READY=1");
    mailbox.ring();
    while (!mailbox.isClosed()) {
      turn();
    }
    serviceManager.send("STOPPING=1");
    radios.all().forEach(RadioPort::detach);
  }

  /** Follows an interface as it now is; null while there is none. */
  void onInterface(int link, @Nullable InterfaceState state) {
    radios.follow(nowNanos, link, state, node);
    if (link == 0 && state != null) {
      host.attach(state);
      if (node == null || node.node().id() != state.address()) {
        replaceNode(state.address());
      }
    }
  }

  void onDriverReport(int link, DriverReport report) {
    radios.onReport(nowNanos, link, report, node);
  }

  /** For the monitor's thread, since it reads files. */
  void readAddresses() {
    host.readAddresses();
  }

  void onSocketGroups(Set<GroupAddress> groups) {
    plane.setSocketGroups(nowNanos, groups);
  }

  void count(LoopCounter counter) {
    counters.increment(counter);
  }

  private void turn() {
    await();
    turns++;
    try {
      servePackets();
    } catch (PortGoneException e) {
      throw e;
    } catch (RuntimeException e) {
      survive(e);
    }
    radios.flush();
    try {
      serveOthers();
    } catch (RuntimeException e) {
      survive(e);
    }
    radios.flush();
    host.flush();
  }

  /** Frames come before timers, since a frame that has arrived may cancel a timer. */
  private void servePackets() {
    host.advance(nowNanos);
    MeshNode current = node;
    radios.serve(nowNanos, current);
    if (poller.found(HOST, Poller.READABLE | Poller.FAULTED)) {
      host.receive(nowNanos, current);
    }
    if (current != null && current.nextWakeNanos() <= nowNanos) {
      // A timer that this very turn set for now was never waited for.
      if (current.nextWakeNanos() < nowNanos) {
        lateness.add((nowNanos - current.nextWakeNanos()) / 1000);
      }
      current.advance(nowNanos);
    }
  }

  private void serveOthers() {
    serviceManager.poll(nowNanos);
    mailbox.runTasks();
    plane.poll(nowNanos);
  }

  private void await() {
    long endNanos = clock();
    worstTurnNanos = Math.max(worstTurnNanos, endNanos - nowNanos);
    long deadlineNanos = nextWakeNanos();
    boolean due = deadlineNanos <= endNanos;
    // A timer that is set too early costs one idle turn, which is less than setting it each time.
    boolean timerRuns = timerSetForNanos > endNanos;
    if (!due && deadlineNanos != Timers.NEVER && (!timerRuns || deadlineNanos < timerSetForNanos)) {
      long delayNanos = deadlineNanos - endNanos;
      shim.timerSet(timer, (int) (delayNanos / Timers.SECOND), (int) (delayNanos % Timers.SECOND));
      timerSetForNanos = deadlineNanos;
    }
    poller.await(due ? 0 : Poller.FOREVER);
    nowNanos = clock();
  }

  private long nextWakeNanos() {
    long others = Math.min(plane.nextWakeNanos(), serviceManager.nextWakeNanos());
    long packets =
        Math.min(host.nextWakeNanos(), node == null ? Timers.NEVER : node.nextWakeNanos());
    return Math.min(Math.min(others, packets), radios.nextWakeNanos());
  }

  /** A node's ID is its first interface's address, so a new address makes a new node. */
  private void replaceNode(long id) {
    Protocol protocol = Protocols.named(settings.get(Protocols.PROTOCOL));
    MeshNode fresh =
        new MeshNode(id, settings, protocol, new SplittableRandom(seed()), radios.all(), host);
    radios.giveAddresses(fresh);
    if (node != null) {
      Counters old = node.node().counters();
      old.metrics().forEach(metric -> fresh.node().counters().add(metric, old.get(metric)));
    }
    giveKeys(fresh);
    host.attach(fresh);
    fresh.start(nowNanos);
    node = fresh;
    plane.attach(nowNanos, fresh);
  }

  private void giveKeys(@Nullable MeshNode to) {
    if (to != null && keyFile != null && cipher != null) {
      to.setKeys(nowNanos, keyFile.keys(), KeyFile.entropy(), cipher);
    }
  }

  /** Not from the clock: a board without one would repeat its epoch after every boot. */
  private static long seed() {
    try (DataInputStream random = new DataInputStream(new FileInputStream("/dev/urandom"))) {
      return random.readLong();
    } catch (IOException e) {
      throw new FailureException("cannot read /dev/urandom; mount /dev");
    }
  }

  /** One packet that meets a bug must not take the node out of the mesh. */
  private void survive(RuntimeException fault) {
    counters.increment(LoopCounter.INTERNAL_ERRORS);
    StackTraceElement[] trace = fault.getStackTrace();
    LOG.error("internal error at {}, please report it", trace.length > 0 ? trace[0] : "?", fault);
  }

  private void updateCounters() {
    radios.all().forEach(RadioPort::countOverruns);
    counters.set(LoopCounter.LOOP_TURNS, turns);
    counters.set(LoopCounter.LOOP_WORST_MICROS, worstTurnNanos / 1000);
    counters.set(LoopCounter.TIMERS_FIRED, lateness.count());
    counters.set(LoopCounter.TIMER_LATENESS_P99_MICROS, lateness.percentile(99));
  }

  /** Monotonic, so that setting the wall clock changes nothing. */
  private long clock() {
    return System.nanoTime() - startNanos;
  }
}
