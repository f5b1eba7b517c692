package spbm.daemon;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.common.Errors;
import spbm.daemon.driver.DriverReport;
import spbm.daemon.driver.Drivers;
import spbm.daemon.shim.Errno;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Poller;
import spbm.daemon.shim.Shim;

/**
 * The thread that reads what the drivers tell, and follows every interface but the first. That one
 * is {@link SystemMonitor}'s, as it must have its rules before it is used. This thread runs no
 * command, so it sees a pulled cable at once.
 */
final class InterfaceMonitor {
  private static final int LINK_GROUP = 0x1;
  private static final int CHANGES = 0;

  /** Rate control moves about this fast. Cables announce their changes, and are not polled. */
  private static final int POLL_MILLIS = 1000;

  private final Shim shim;
  private final List<WatchedInterface> interfaces = new ArrayList<>();
  private final Drivers drivers;
  private final PacketLoop loop;
  private final Mailbox mailbox;
  private final Poller poller;
  private final int changes;
  private volatile @Nullable String trouble;
  private boolean anyRadio;

  InterfaceMonitor(Shim shim, List<String> names, PacketLoop loop, Mailbox mailbox) {
    this.shim = shim;
    this.loop = loop;
    this.mailbox = mailbox;
    drivers = new Drivers(shim);
    poller = new Poller(shim);
    changes = Errno.check(shim.changesOpen(Shim.NETLINK_ROUTE, LINK_GROUP), "watch the interfaces");
    poller.watch(changes, CHANGES, Poller.READABLE);
    for (String name : names) {
      interfaces.add(new WatchedInterface(shim, name));
    }
  }

  /** The first reading is taken on the caller's thread, so that the node starts with it. */
  void readOnce() {
    for (int link = 1; link < interfaces.size(); link++) {
      post(link, interfaces.get(link).state());
    }
    lookAtAll();
  }

  /** Only once the loop runs, or a burst of changes could fill the mailbox before that. */
  void start() {
    Thread thread = new Thread(this::run, "spbm-interfaces");
    thread.setDaemon(true);
    thread.start();
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (WatchedInterface further : interfaces.subList(1, interfaces.size())) {
      warnings.addAll(further.warnings());
    }
    String failure = trouble;
    if (failure != null) {
      warnings.add(failure);
    }
    return warnings;
  }

  private void run() {
    while (!mailbox.isClosed()) {
      poller.await(anyRadio || trouble != null ? POLL_MILLIS : Poller.FOREVER);
      shim.changesDrain(changes);
      lookAtAll();
    }
  }

  private void lookAtAll() {
    String failure = null;
    anyRadio = false;
    for (int link = 0; link < interfaces.size(); link++) {
      try {
        lookAt(link);
      } catch (RuntimeException e) {
        failure = Errors.oneLine(Errors.reason(e));
      }
    }
    trouble = failure;
  }

  private void lookAt(int link) {
    WatchedInterface watched = interfaces.get(link);
    InterfaceState state = watched.read();
    if (link > 0 && watched.differsFrom(state)) {
      watched.accept(state);
      post(link, state);
      mailbox.post(() -> loop.count(LoopCounter.INTERFACE_CHANGES));
    }
    if (state != null) {
      DriverReport report = drivers.read(watched.name, state.index());
      anyRadio |= report.isRadio();
      mailbox.post(() -> loop.onDriverReport(link, report));
    }
  }

  private void post(int link, @Nullable InterfaceState state) {
    mailbox.post(() -> loop.onInterface(link, state));
  }
}
