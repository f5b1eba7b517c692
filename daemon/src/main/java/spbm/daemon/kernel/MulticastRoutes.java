package spbm.daemon.kernel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import spbm.common.FailureException;
import spbm.routing.settings.Settings;
import spbm.routing.wire.GroupAddress;

/**
 * Routes that lead sockets which name no interface to the mesh. They cover exactly the carried
 * groups, so link-local and ignored groups go where they went before.
 */
public final class MulticastRoutes implements KernelResource {
  /** The routing protocol number and the metric, by which these routes are told from others. */
  private static final int SIGNATURE = 83;

  private final Family family;
  private final String device;
  private final List<Prefix> prefixes;

  /** With {@code wanted} false it only clears what an earlier run left. */
  public MulticastRoutes(Family family, String device, Settings settings, boolean wanted) {
    this.family = family;
    this.device = device;
    prefixes = wanted ? prefixes(family, settings) : List.of();
  }

  static List<Prefix> prefixes(Family family, Settings settings) {
    List<Prefix> holes = new ArrayList<>();
    for (GroupAddress group : family.ignored(settings)) {
      holes.add(Prefix.of(group));
    }
    List<Prefix> prefixes;
    if (family == Family.IPV4) {
      holes.add(Prefix.ipv4(0xe000_0000, 24));
      prefixes = Prefix.ipv4(0xe000_0000, 4).without(holes);
    } else {
      for (int flags = 0; flags < 16; flags++) {
        holes.add(Prefix.ipv6(0xff00 | flags << 4, 15));
        holes.add(Prefix.ipv6(0xff02 | flags << 4, 16));
      }
      prefixes = Prefix.ipv6(0xff00, 8).without(holes);
    }
    for (GroupAddress group : family.carried(settings)) {
      prefixes.add(Prefix.of(group));
    }
    return prefixes;
  }

  @Override
  public String name() {
    return "the " + (family == Family.IPV4 ? "IPv4" : "IPv6") + " multicast routes";
  }

  @Override
  public void install() {
    remove();
    if (!isPossible() || prefixes.isEmpty()) {
      return;
    }
    StringBuilder script = new StringBuilder();
    for (Prefix prefix : prefixes) {
      script.append("route append " + prefix + " " + selector() + " metric " + SIGNATURE + "\n");
    }
    Tool.Result result = ip(script.toString());
    if (!result.succeeded()) {
      throw new FailureException(
          "ip refused "
              + name()
              + " ("
              + result.complaint()
              + "); set route.install = false and route the groups to "
              + device
              + " yourself");
    }
  }

  @Override
  public boolean isIntact() {
    return !isPossible() || countInstalled() == prefixes.size();
  }

  @Override
  public void remove() {
    if (countInstalled() > 0) {
      ip("route flush " + selector() + "\n");
    }
  }

  /** The kernel's own ff00::/8 routes are in the local table, which is asked before all others. */
  private String selector() {
    String table = family == Family.IPV4 ? "main" : "local";
    return "dev " + device + " table " + table + " proto " + SIGNATURE;
  }

  private Tool.Result ip(String script) {
    return Tool.IP.run(script, family == Family.IPV4 ? "-4" : "-6", "-batch", "-");
  }

  private boolean isPossible() {
    return family == Family.IPV4
        || ProcFiles.read("/proc/sys/net/ipv6/conf/" + device + "/disable_ipv6").startsWith("0");
  }

  /** Whether some daemon, dead or alive, has routes to another interface than this one. */
  public static boolean existBeside(String device) {
    List<String> devices = devicesOfRoutes(Family.IPV4);
    return Collections.frequency(devices, device) < devices.size();
  }

  private int countInstalled() {
    return Collections.frequency(devicesOfRoutes(family), device);
  }

  /** Reads /proc rather than running ip, since a unicast routing daemon changes routes often. */
  private static List<String> devicesOfRoutes(Family family) {
    boolean ipv4 = family == Family.IPV4;
    List<String> devices = new ArrayList<>();
    for (String line :
        ProcFiles.lines(ipv4 ? "/proc/self/net/route" : "/proc/self/net/ipv6_route")) {
      List<String> words = ProcFiles.words(line);
      if (words.size() >= 10 && !words.get(1).equals("Destination")) {
        boolean ours =
            ipv4
                ? Long.parseLong(words.get(6)) == SIGNATURE
                    && ProcFiles.ipv4(words.get(1)) >>> 28 == 0xe
                : Long.parseLong(words.get(5), 16) == SIGNATURE && words.get(0).startsWith("ff");
        if (ours) {
          devices.add(words.get(ipv4 ? 0 : 9));
        }
      }
    }
    return devices;
  }
}
