package spbm.daemon.kernel;

import java.util.ArrayList;
import java.util.List;
import spbm.common.FailureException;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Shim;
import spbm.routing.settings.Settings;

/**
 * Leads unicast for the LANs behind gateways to the radio. Gateways do not announce their networks,
 * which would take airtime and let the air change a host's routes. Instead the private ranges lead
 * to the radio as a last resort, behind every other route, and {@code unicast.networks} as usual.
 */
public final class GatewayRoutes implements KernelResource {
  private static final String MARK = " proto 84";

  /** Behind the kernel's own rules, the last of which has 32767. */
  private static final int RULE_PRIORITY = 53_500;

  /** Behind a route to the same network that the host has, such as its own LAN's. */
  private static final int METRIC = 5350;

  private final Shim shim;
  private final Family family;
  private final String radio;
  private final String table;
  private final String rule;
  private final List<String> routes = new ArrayList<>();

  public GatewayRoutes(Shim shim, Family family, Settings settings) {
    this.shim = shim;
    this.family = family;
    radio = settings.get(DaemonSettings.INTERFACE);
    table = " table " + (0x5400 | radio.hashCode() & 0xff);
    // A node in the field often still lists a private name server. Programs must not wait for it.
    rule = "priority " + RULE_PRIORITY + " not ipproto 17 dport 53" + table;
    List<String> ranges =
        family == Family.IPV4
            ? List.of("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16")
            : List.of("fc00::/7");
    if (settings.get(DaemonSettings.ROUTE_INSTALL)) {
      ranges.forEach(range -> routes.add(range + table));
    }
    for (String network : settings.get(DaemonSettings.UNICAST_NETWORKS)) {
      if (network.contains(":") == (family == Family.IPV6)) {
        routes.add(network + " metric " + METRIC);
      }
    }
  }

  @Override
  public String name() {
    return "the " + (family == Family.IPV4 ? "IPv4" : "IPv6") + " routes to gateways' LANs";
  }

  @Override
  public void install() {
    remove();
    if (!isPossible()) {
      return;
    }
    // The mesh must see the host ask for a router to know which address the host means by it.
    StringBuilder script = new StringBuilder("neighbour flush dev " + radio + "\n");
    routes.forEach(route -> script.append("route append " + route + " dev " + radio + MARK + "\n"));
    Tool.Result result = ip(script + (routes.isEmpty() ? "" : "rule add " + rule + "\n"));
    if (!result.succeeded()) {
      throw new FailureException(
          "ip refused "
              + name()
              + " ("
              + result.complaint()
              + "); correct unicast.networks, or set route.install = false");
    }
  }

  @Override
  public boolean isIntact() {
    if (!isPossible() || routes.isEmpty()) {
      return true;
    }
    String own = ip("route show table all dev " + radio + MARK + "\n").output();
    return own.lines().count() == routes.size()
        && ip("rule show" + table + "\n").output().startsWith(RULE_PRIORITY + ":");
  }

  @Override
  public void remove() {
    ip("rule delete " + rule + "\nroute flush table all dev " + radio + MARK + "\n");
  }

  private boolean isPossible() {
    InterfaceState state = InterfaceState.of(shim, radio);
    return state != null
        && state.up()
        && (family == Family.IPV4
            || ProcFiles.read("/proc/sys/net/ipv6/conf/" + radio + "/disable_ipv6")
                .startsWith("0"));
  }

  private Tool.Result ip(String script) {
    return Tool.IP.run(script, family == Family.IPV4 ? "-4" : "-6", "-force", "-batch", "-");
  }
}
