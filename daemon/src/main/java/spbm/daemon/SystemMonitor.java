package spbm.daemon;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import spbm.common.Errors;
import spbm.daemon.kernel.GroupChanges;
import spbm.daemon.kernel.KernelResources;
import spbm.daemon.kernel.KernelSetup;
import spbm.daemon.kernel.LostJoins;
import spbm.daemon.kernel.SocketGroups;
import spbm.daemon.shim.Errno;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Poller;
import spbm.daemon.shim.Shim;
import spbm.routing.node.Timers;
import spbm.routing.wire.GroupAddress;

/**
 * The thread that watches the system, so that the packet thread never waits for a file or a
 * command. It follows the first interface and the sockets' groups, and puts back rules and routes.
 */
final class SystemMonitor {
  private static final Logger LOG = LoggerFactory.getLogger(SystemMonitor.class);

  /** Lets a burst of changes, such as a firewall reload, end before the rules are looked at. */
  private static final long SETTLE_NANOS = 50 * Timers.MILLISECOND;

  /** Keeps the chore's commands from taking the CPU while the packet thread starts. */
  private static final long CHORE_DELAY_NANOS = 100 * Timers.MILLISECOND;

  private static final long RULE_CHECK_GAP_NANOS = Timers.SECOND;
  private static final long RETRY_NANOS = 3 * Timers.SECOND;

  /** Links; IPv4's routes, routing rules and settings; IPv6's routes. */
  private static final int LINK_AND_ROUTE_GROUPS = 0x1 | 0x40 | 0x80 | 0x80_0000 | 0x400;

  private static final int NFTABLES_GROUP = 1 << 6;
  private static final int NETWORK = 0;
  private static final int FIREWALL = 1;
  private static final int BELL = 2;
  private static final int GROUPS = 3;

  private final Shim shim;
  private final WatchedInterface radio;
  private final String hostName;
  private final KernelSetup setup;
  private final PacketLoop loop;
  private final Mailbox mailbox;
  private final Poller poller;
  private final int networkChanges;
  private final int firewallChanges;
  private final int bell;
  private final GroupChanges groupChanges;
  private final LostJoins lostJoins;
  private final SocketGroups socketGroups = new SocketGroups();
  private final long startNanos = System.nanoTime();
  private volatile @Nullable String trouble;
  private volatile boolean stopping;
  private @Nullable Thread thread;
  private @Nullable InterfaceState host;
  private long groupsDueNanos;
  private long networkDueNanos = Timers.NEVER;
  private long rulesDueNanos = RULE_CHECK_GAP_NANOS;
  private long rulesCheckedNanos;

  SystemMonitor(
      Shim shim,
      String radioName,
      String hostName,
      KernelSetup setup,
      PacketLoop loop,
      Mailbox mailbox) {
    this.shim = shim;
    this.hostName = hostName;
    lostJoins = new LostJoins(hostName);
    this.setup = setup;
    this.loop = loop;
    this.mailbox = mailbox;
    poller = new Poller(shim);
    bell = Errno.check(shim.bellOpen(), "open an event descriptor");
    poller.watch(bell, BELL, Poller.READABLE);
    networkChanges =
        Errno.check(
            shim.changesOpen(Shim.NETLINK_ROUTE, LINK_AND_ROUTE_GROUPS), "watch the interfaces");
    poller.watch(networkChanges, NETWORK, Poller.READABLE);
    // A kernel without netfilter still serves capture = "tap".
    firewallChanges = shim.changesOpen(Shim.NETLINK_NETFILTER, NFTABLES_GROUP);
    if (firewallChanges >= 0) {
      poller.watch(firewallChanges, FIREWALL, Poller.READABLE);
    }
    radio = new WatchedInterface(shim, radioName);
    groupChanges = new GroupChanges(shim, poller, GROUPS);
  }

  /**
   * Installs what can be installed now, on the caller's thread, so that a failure ends the run. The
   * chore follows on the keeper's own.
   */
  void start(Runnable chore) {
    InterfaceState state = radio.state();
    host = InterfaceState.of(shim, hostName);
    KernelResources rules = setup.rules(state != null);
    (isUp(host) ? rules.and(setup.routes()) : rules).install();
    mailbox.post(() -> loop.onInterface(0, state));
    loop.readAddresses();
    pollGroups();
    thread = new Thread(() -> run(chore), "spbm-keeper");
    thread.setDaemon(true);
    thread.start();
  }

  void stop(boolean removeRules) {
    stopping = true;
    shim.bellRing(bell);
    try {
      if (thread != null) {
        thread.join();
      }
      (removeRules ? setup.byName().and(setup.routes()) : setup.routes()).remove();
      if (removeRules) {
        setup.onRadio().remove();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      // A command is missing, which the start has reported, so there is nothing to remove.
      LOG.debug("could not remove the rules: {}", Errors.reason(e));
    }
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>(radio.warnings());
    String failure = trouble;
    warnings.addAll(lostJoins.warnings());
    if (failure != null) {
      warnings.add(failure);
    }
    return warnings;
  }

  private void run(Runnable chore) {
    LockSupport.parkNanos(CHORE_DELAY_NANOS);
    chore.run();
    while (!stopping) {
      try {
        turn();
      } catch (RuntimeException e) {
        String reason = Errors.oneLine(Errors.reason(e));
        if (!reason.equals(trouble)) {
          // The retry may end the trouble before the warnings are next logged.
          LOG.info("trying again: {}", reason);
        }
        trouble = reason;
        networkDueNanos = clock() + RETRY_NANOS;
        rulesDueNanos = networkDueNanos;
      }
    }
  }

  private void turn() {
    long dueNanos = Math.min(groupsDueNanos, Math.min(networkDueNanos, rulesDueNanos));
    poller.await((int) Math.max(0, (dueNanos - clock()) / Timers.MILLISECOND + 1));
    long nowNanos = clock();
    if (stopping) {
      return;
    }
    if (poller.found(NETWORK, Poller.READABLE | Poller.FAULTED)) {
      shim.changesDrain(networkChanges);
      networkDueNanos = Math.min(networkDueNanos, nowNanos + SETTLE_NANOS);
    }
    if (poller.found(FIREWALL, Poller.READABLE | Poller.FAULTED)) {
      shim.changesDrain(firewallChanges);
      long earliest = Math.max(nowNanos + SETTLE_NANOS, rulesCheckedNanos + RULE_CHECK_GAP_NANOS);
      rulesDueNanos = Math.min(rulesDueNanos, earliest);
    }
    if (groupChanges.announced()) {
      groupsDueNanos = Math.min(groupsDueNanos, nowNanos + SETTLE_NANOS);
    }
    if (nowNanos >= groupsDueNanos) {
      pollGroups();
    }
    if (nowNanos >= networkDueNanos) {
      networkDueNanos = Timers.NEVER;
      followNetwork();
    }
    if (nowNanos >= rulesDueNanos) {
      checkRules(nowNanos);
    }
  }

  private void followNetwork() {
    InterfaceState before = radio.state();
    InterfaceState state = radio.read();
    if (radio.differsFrom(state)) {
      if (state != null && (before == null || before.index() != state.index())) {
        setup.onRadio().install();
      }
      radio.accept(state);
      mailbox.post(() -> loop.onInterface(0, state));
      mailbox.post(() -> loop.count(LoopCounter.INTERFACE_CHANGES));
    }
    loop.readAddresses();
    InterfaceState hostBefore = host;
    host = InterfaceState.of(shim, hostName);
    if (hostBefore != null && (host == null || host.index() != hostBefore.index())) {
      LOG.warn(
          "{} went away with its sockets' joins; programs have to join their groups again",
          hostName);
      lostJoins.onInterfaceGone();
    }
    pollGroups();
    if (host != null && host.up()) {
      if (host.sameAs(hostBefore)) {
        restore(setup.routes().broken(), "something removed");
      } else {
        setup.routes().broken().install();
      }
    }
  }

  private void checkRules(long nowNanos) {
    rulesCheckedNanos = nowNanos;
    rulesDueNanos = Timers.NEVER;
    // Rules that went with an unplugged radio are no firewall's doing.
    followNetwork();
    restore(setup.rules(radio.state() != null).broken(), "a firewall reload or the like removed");
    trouble = null;
  }

  private void restore(KernelResources broken, String cause) {
    if (!broken.all().isEmpty()) {
      broken.install();
      LOG.warn("{} {}; restored them", cause, broken.names());
      mailbox.post(() -> loop.count(LoopCounter.RULES_RESTORED));
    }
  }

  private void pollGroups() {
    groupsDueNanos = clock() + groupChanges.pollIntervalNanos();
    Set<GroupAddress> groups = socketGroups.poll(host == null ? 0 : host.index());
    if (groups != null) {
      mailbox.post(() -> loop.onSocketGroups(groups));
      InterfaceState now = InterfaceState.of(shim, hostName);
      if (host != null && now != null && now.index() == host.index()) {
        lostJoins.onGroups(groups);
      }
    }
    if (lostJoins.review()) {
      groupsDueNanos = Math.min(groupsDueNanos, clock() + RETRY_NANOS);
    }
  }

  private static boolean isUp(@Nullable InterfaceState state) {
    return state != null && state.up();
  }

  private long clock() {
    return System.nanoTime() - startNanos;
  }
}
