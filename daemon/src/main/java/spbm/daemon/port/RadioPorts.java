package spbm.daemon.port;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.daemon.driver.DriverReport;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.settings.InterfaceSettings;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Poller;
import spbm.daemon.shim.Shim;
import spbm.routing.node.Counters;
import spbm.routing.node.Timers;
import spbm.routing.settings.Settings;
import spbm.routing.stack.MeshNode;

/** A port for each of the node's interfaces. One that cannot be attached is tried again. */
public final class RadioPorts {
  static final long RETRY_NANOS = Timers.SECOND;

  /** The poller's tokens from here on are the ports'. Ports that share one cost a spare read. */
  public static final int FIRST_TOKEN = 5;

  private final RadioPort[] ports;
  private final @Nullable InterfaceState[] wanted;
  private final @Nullable String[] troubles;
  private long retryNanos = Timers.NEVER;

  public RadioPorts(Shim shim, Poller poller, Settings settings, Counters counters) {
    List<String> names = DaemonSettings.usedInterfaces(settings);
    ports = new RadioPort[names.size()];
    wanted = new InterfaceState[ports.length];
    troubles = new String[ports.length];
    int etherType = settings.get(DaemonSettings.ETHER_TYPE);
    for (int link = 0; link < ports.length; link++) {
      InterfaceSettings own = InterfaceSettings.of(settings, names.get(link));
      ports[link] = new RadioPort(shim, poller, link, own, etherType, counters);
    }
  }

  public List<RadioPort> all() {
    return Arrays.asList(ports);
  }

  /** Follows an interface as it now is, or null while there is none, and tells the node. */
  public void follow(
      long nowNanos, int link, @Nullable InterfaceState state, @Nullable MeshNode node) {
    wanted[link] = state;
    troubles[link] = null;
    try {
      if (state == null) {
        ports[link].detach();
      } else {
        ports[link].attach(state);
      }
    } catch (FailureException e) {
      ports[link].detach();
      troubles[link] = Errors.reason(e);
      retryNanos = Math.min(retryNanos, nowNanos + RETRY_NANOS);
    }
    if (node != null) {
      giveAddresses(node);
      node.onInterfaceChanged(nowNanos, link);
    }
  }

  public void onReport(long nowNanos, int link, DriverReport report, @Nullable MeshNode node) {
    boolean hadCarrier = ports[link].hasCarrier();
    boolean wasRadio = ports[link].report.isRadio();
    ports[link].onReport(nowNanos, report);
    if (node != null && (hadCarrier != ports[link].hasCarrier() || wasRadio != report.isRadio())) {
      node.onInterfaceChanged(nowNanos, link);
    }
  }

  /** The first interface's address is the node's ID, which a node is made with. */
  public void giveAddresses(MeshNode node) {
    for (int link = 1; link < ports.length; link++) {
      InterfaceState state = ports[link].state;
      if (state != null && state.address() != node.node().linkMac(link)) {
        node.setLinkMac(link, state.address());
      }
    }
  }

  public void serve(long nowNanos, @Nullable MeshNode node) {
    for (RadioPort port : ports) {
      port.serve(nowNanos, node);
    }
    if (nowNanos >= retryNanos) {
      retryNanos = Timers.NEVER;
      for (int link = 0; link < ports.length; link++) {
        if (troubles[link] != null) {
          follow(nowNanos, link, wanted[link], node);
        }
      }
    }
  }

  public long nextWakeNanos() {
    return retryNanos;
  }

  public void flush() {
    for (RadioPort port : ports) {
      port.flush();
    }
  }

  /** At the start, what keeps the first interface from attaching is unlikely to pass. */
  public void requireFirst() {
    String trouble = troubles[0];
    if (trouble != null) {
      throw new FailureException(trouble);
    }
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (int link = 0; link < ports.length; link++) {
      if (troubles[link] != null) {
        warnings.add(ports[link].settings.name() + " is tried again: " + troubles[link]);
      }
    }
    return warnings;
  }
}
