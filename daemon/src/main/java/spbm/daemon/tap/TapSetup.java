package spbm.daemon.tap;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import spbm.common.FailureException;
import spbm.daemon.kernel.KernelResource;
import spbm.daemon.kernel.KernelResources;
import spbm.daemon.kernel.KernelSetup;
import spbm.daemon.kernel.Tool;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.shim.Errno;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Shim;
import spbm.routing.settings.Settings;

/** What the kernel must be told about the TAP interface. All of it goes when the interface does. */
public final class TapSetup {
  private static final int QUEUE_FRAMES = 4096;
  private static final String OWN_ALIAS = "made-by-spbmd-for-";
  private static final Pattern BRIDGE = Pattern.compile(" master (\\S+) ");
  private static final String RP_FILTER = "/proc/sys/net/ipv4/conf/%s/rp_filter";

  private TapSetup() {}

  /** The rules and routes of capture through a TAP interface. */
  public static KernelSetup of(Shim shim, Settings settings, boolean sealed) {
    String radio = settings.get(DaemonSettings.INTERFACE);
    String tap = settings.get(DaemonSettings.TAP_NAME);
    String bridge = settings.get(DaemonSettings.LAN_BRIDGE);
    KernelSetup setup =
        KernelSetup.forTap(
            radio,
            bridge.isEmpty() ? tap : bridge,
            settings,
            sealed,
            settings.get(DaemonSettings.ROUTE_INSTALL));
    List<KernelResource> own =
        bridge.isEmpty()
            ? List.of(new SharedAddresses(radio, tap), new RelaxedSourceCheck(shim, tap))
            : List.of(new BridgePort(tap, bridge));
    return new KernelSetup(
        setup.byName(), setup.onRadio(), setup.routes().and(new KernelResources(own)));
  }

  /** Makes the interface if need be, so that it outlives a crash and keeps its sockets' joins. */
  static int open(Shim shim, Settings settings) {
    String tap = settings.get(DaemonSettings.TAP_NAME);
    String bridge = settings.get(DaemonSettings.LAN_BRIDGE);
    if (!bridge.isEmpty()
        && InterfaceState.of(shim, bridge) == null
        && !settings.get(DaemonSettings.RADIO_WAIT)) {
      throw new FailureException(
          "there is no bridge "
              + bridge
              + "; make it and add the LAN's interface to it, or correct lan.bridge");
    }
    if (InterfaceState.of(shim, tap) == null) {
      String alias = OWN_ALIAS + settings.get(DaemonSettings.INTERFACE);
      ip(
          "tuntap add dev " + tap + " mode tap\nlink set dev " + tap + " alias " + alias + "\n",
          "make " + tap + " through /dev/net/tun",
          "load the module tun, and let spbmd open that device");
    }
    int descriptor = shim.tapOpen(Shim.text(tap));
    if (descriptor < 0) {
      throw new FailureException(
          "cannot open "
              + tap
              + ": "
              + Errno.describe(descriptor)
              + "; set tap.name to a name that nothing else uses");
    }
    removeRoutes(tap, settings);
    // A bridge takes its ports' lowest address as its own, and must not change it for this one.
    String address = bridge.isEmpty() ? " nomaster" : " address fe:ff:ff:ff:53:50";
    ip(
        "link set dev " + tap + address + " txqueuelen " + QUEUE_FRAMES + " up\n",
        "bring " + tap + " up",
        "see dmesg");
    return descriptor;
  }

  /** Deletes the interface if a daemon made it. One that the user made is only emptied. */
  static void release(String tap) {
    if (Tool.IP.run("", "link", "show", "dev", tap).output().contains("alias " + OWN_ALIAS)) {
      Tool.IP.run("", "link", "delete", "dev", tap);
    } else {
      Tool.IP.run(
          "link set dev " + tap + " nomaster\naddress flush dev " + tap + " scope global\n",
          "-batch",
          "-");
    }
  }

  /**
   * Clears the interfaces that a killed daemon on this radio may have used. One that it made is
   * deleted, and the user's only loses its routes.
   */
  public static void clearUnused(Settings settings) {
    String alias = " alias " + OWN_ALIAS + settings.get(DaemonSettings.INTERFACE);
    String named = settings.get(DaemonSettings.TAP_NAME);
    for (String line : Tool.IP.run("", "-oneline", "link", "show").output().split("\n", -1)) {
      String[] parts = line.split(": ", 3);
      // A TAP interface has a carrier for as long as some daemon holds it open.
      if (parts.length < 3 || parts[2].contains("LOWER_UP")) {
        continue;
      }
      boolean isNamed = parts[1].equals(named);
      if (isNamed && DaemonSettings.usesTap(settings)) {
        continue;
      }
      if (line.endsWith(alias)) {
        removeRoutes(parts[1], settings);
        Tool.IP.run("", "link", "delete", "dev", parts[1]);
      } else if (isNamed) {
        removeRoutes(named, settings);
      }
    }
  }

  /** Those that a killed daemon left on the interface or on its bridge. */
  private static void removeRoutes(String tap, Settings settings) {
    KernelSetup.routes(tap, settings, false).remove();
    Matcher bridge = BRIDGE.matcher(Tool.IP.run("", "link", "show", "dev", tap).output());
    if (bridge.find()) {
      KernelSetup.routes(bridge.group(1), settings, false).remove();
    }
  }

  private static void ip(String script, String purpose, String remedy) {
    Tool.Result result = Tool.IP.run(script, "-batch", "-");
    if (!result.succeeded()) {
      throw new FailureException("cannot " + purpose + " (" + result.complaint() + "); " + remedy);
    }
  }

  /**
   * The way back to a source leads through the radio, so a strict check would drop all that comes
   * from the mesh. The kernel applies the larger of two values, where 0 is off and 2 is loose.
   */
  private record RelaxedSourceCheck(Shim shim, String tap) implements KernelResource {
    @Override
    public String name() {
      return "the rp_filter settings of " + tap;
    }

    @Override
    public void install() {
      InterfaceState state = InterfaceState.of(shim, tap);
      if (state != null) {
        Errno.check(shim.tapSetRpFilter(state.index(), wanted()), "set rp_filter on " + tap);
      }
    }

    @Override
    public boolean isIntact() {
      return mode(tap) == wanted();
    }

    @Override
    public void remove() {}

    private static int wanted() {
      return mode("all") == 0 ? 0 : 2;
    }

    private static int mode(String name) {
      try {
        return Integer.parseInt(Files.readAllLines(Path.of(RP_FILTER.formatted(name))).get(0));
      } catch (IOException e) {
        throw new FailureException("cannot read " + RP_FILTER.formatted(name) + "; mount /proc", e);
      }
    }
  }

  /** Makes the TAP interface a port of the bridge that gets all multicast, joined or not. */
  private record BridgePort(String tap, String bridge) implements KernelResource {
    @Override
    public String name() {
      return "the ties of " + tap + " to " + bridge;
    }

    @Override
    public void install() {
      ip(
          "link set dev " + tap + " master " + bridge + " up\n",
          "add " + tap + " to " + bridge,
          "set lan.bridge to a Linux bridge");
      // A kernel that refuses this does no snooping, and floods all multicast anyway.
      Tool.IP.run("", "link", "set", "dev", tap, "type", "bridge_slave", "mcast_router", "2");
    }

    @Override
    public boolean isIntact() {
      return Tool.IP
          .run("", "link", "show", "dev", tap, "up")
          .output()
          .contains(" master " + bridge + " ");
    }

    @Override
    public void remove() {}
  }

  /**
   * Gives the TAP interface the radio's addresses, with no route, so that programs send from them.
   */
  private record SharedAddresses(String radio, String tap) implements KernelResource {
    @Override
    public String name() {
      return "the radio's addresses on " + tap;
    }

    @Override
    public void install() {
      Set<String> wanted = addresses(radio);
      StringBuilder script = new StringBuilder();
      for (String address : addresses(tap)) {
        if (!wanted.remove(address)) {
          script.append("address delete " + address + " dev " + tap + "\n");
        }
      }
      for (String address : wanted) {
        script.append(
            "address replace "
                + address
                + " dev "
                + tap
                + " noprefixroute"
                + (address.contains(":") ? " nodad\n" : "\n"));
      }
      ip(
          script.toString(),
          "give " + tap + " the radio's addresses",
          "allow IPv6 on new interfaces, or take it off the radio");
    }

    @Override
    public boolean isIntact() {
      return addresses(radio).equals(addresses(tap));
    }

    @Override
    public void remove() {}

    /** Each interface keeps its own IPv6 link-local address. */
    private static Set<String> addresses(String name) {
      Set<String> found = new TreeSet<>();
      try {
        NetworkInterface device = NetworkInterface.getByName(name);
        for (InetAddress each :
            device == null ? List.<InetAddress>of() : Collections.list(device.getInetAddresses())) {
          if (each.getAddress().length == 4) {
            found.add(each.getHostAddress() + "/32");
          } else if (!each.isLinkLocalAddress()) {
            found.add(each.getHostAddress().split("%", 2)[0] + "/128");
          }
        }
      } catch (SocketException e) {
        // The interface has just gone, and its addresses with it.
      }
      return found;
    }
  }
}
