package spbm.daemon;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import spbm.common.Background;
import spbm.common.FailureException;
import spbm.common.Version;
import spbm.daemon.control.ControlPlane;
import spbm.daemon.kernel.KernelSetup;
import spbm.daemon.kernel.MulticastRoutes;
import spbm.daemon.log.Logging;
import spbm.daemon.port.HostPort;
import spbm.daemon.security.KeyFile;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.settings.InterfaceSettings;
import spbm.daemon.shim.Errno;
import spbm.daemon.shim.Shim;
import spbm.daemon.tap.TapDevice;
import spbm.daemon.tap.TapPort;
import spbm.routing.settings.Settings;
import spbm.routing.stack.Protocols;

/** One run of the daemon: it puts the parts together in order, and takes them down again. */
final class Daemon {
  private final Settings settings;
  private final String radioName;
  private final List<String> interfaces;
  private final Mailbox mailbox = new Mailbox();

  Daemon(Settings settings) {
    this.settings = settings;
    radioName = settings.get(DaemonSettings.INTERFACE);
    interfaces = DaemonSettings.usedInterfaces(settings);
  }

  /** Returns after {@link #stop}. */
  void run(Background<Shim> loading) {
    Logging.start(settings);
    Preflight.checkPrivileges();
    ControlPlane plane = ControlPlane.open(settings, mailbox::ring);
    try {
      Shim shim = loading.await();
      Preflight.checkInterface(shim, settings);
      interfaces.forEach(name -> claim(shim, name));
      serve(shim, plane);
    } finally {
      plane.close();
    }
  }

  /** Any thread may call this, at any time. */
  void stop() {
    mailbox.close();
  }

  private void serve(Shim shim, ControlPlane plane) {
    KeyFile keyFile = KeyFile.named(settings.get(DaemonSettings.KEY_FILE));
    TapDevice device = TapDevice.open(shim, settings);
    TapPort host =
        new TapPort(
            shim,
            settings,
            device,
            plane.counters(),
            (groups, nowNanos) -> plane.setLanGroups(nowNanos, groups),
            plane::setServingLan);
    plane.beforeStats(host::countOverruns);
    try {
      carry(shim, plane, host, device.setup(keyFile != null), keyFile);
    } finally {
      host.close();
    }
    LoggerFactory.getLogger(Daemon.class).info("stopped");
  }

  private void carry(
      Shim shim, ControlPlane plane, HostPort host, KernelSetup setup, @Nullable KeyFile keyFile) {
    boolean sealed = keyFile != null;
    PacketLoop loop = new PacketLoop(shim, settings, plane, host, mailbox);
    if (keyFile != null) {
      // Sealing rules outlast a failure, so a port that is taken has to show before them.
      plane.awaitListening();
      loop.sealWith(keyFile);
    }
    SystemMonitor keeper =
        new SystemMonitor(shim, radioName, host.interfaceName(), setup, loop, mailbox);
    plane.addWarnings(keeper::warnings);
    InterfaceMonitor monitor = watchInterfaces(shim, plane, loop);
    boolean stoppedOnRequest = false;
    try {
      Runnable clearing = () -> StaleRules.clear(shim, settings, sealed);
      if (MulticastRoutes.existBeside(host.interfaceName())) {
        // A dead daemon's routes would draw the joins of programs that waited for this one.
        keeper.start(() -> {});
        clearing.run();
      } else {
        keeper.start(clearing);
      }
      plane.awaitListening();
      loop.run(
          () -> {
            monitor.start();
            logStart();
          });
      stoppedOnRequest = true;
    } finally {
      mailbox.close();
      // After a failure a sealed mesh keeps its rules, so that nothing leaves in the clear.
      keeper.stop(stoppedOnRequest || !sealed);
    }
  }

  private InterfaceMonitor watchInterfaces(Shim shim, ControlPlane plane, PacketLoop loop) {
    InterfaceMonitor monitor = new InterfaceMonitor(shim, interfaces, loop, mailbox);
    plane.addWarnings(monitor::warnings);
    monitor.readOnce();
    if (InterfaceSettings.names(settings).size() > interfaces.size()) {
      String warning =
          settings.get(Protocols.PROTOCOL)
              + " runs on one interface, so only "
              + radioName
              + " is used; name no other, or set protocol = \"spbm\"";
      plane.addWarnings(() -> List.of(warning));
    }
    return monitor;
  }

  private void logStart() {
    LoggerFactory.getLogger(Daemon.class)
        .info(
            "spbmd {} runs {} on {}",
            Version.number(),
            settings.get(Protocols.PROTOCOL),
            String.join(", ", interfaces));
  }

  /** The claim lasts until the process ends, however it ends. */
  private static void claim(Shim shim, String name) {
    int claim = shim.claim(Shim.text("@spbmd/" + name));
    if (claim == Errno.ADDRESS_IN_USE) {
      throw new FailureException(
          "another spbmd already runs on " + name + "; stop it, or name another interface");
    }
    Errno.check(claim, "claim " + name);
  }
}
