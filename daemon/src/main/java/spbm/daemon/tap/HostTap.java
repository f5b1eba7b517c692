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
import org.jspecify.annotations.Nullable;
import spbm.common.FailureException;
import spbm.daemon.kernel.KernelResource;
import spbm.daemon.kernel.KernelResources;
import spbm.daemon.kernel.KernelSetup;
import spbm.daemon.kernel.SealRules;
import spbm.daemon.kernel.Tool;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.shim.Errno;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Shim;
import spbm.routing.settings.Settings;
import spbm.routing.wire.NodeId;

/**
 * A TAP interface that programs use themselves, or that is a port of the bridge that they use. All
 * that the kernel is told about it goes when the interface does.
 */
public final class HostTap implements TapDevice {
  private static final int MTU = 1500;
  private static final String OWN_ALIAS = "made-by-spbmd-for-";
  private static final Pattern BRIDGE = Pattern.compile(" master (\\S+) ");
  private static final String RP_FILTER = "/proc/sys/net/ipv4/conf/%s/rp_filter";

  private final Shim shim;
  private final Settings settings;
  private final String tap;
  private final String bridge;
  private final int descriptor;
  private final @Nullable RadioEdge edge;

  HostTap(Shim shim, Settings settings) {
    this.shim = shim;
    this.settings = settings;
    tap = settings.get(DaemonSettings.TAP_NAME);
    bridge = settings.get(DaemonSettings.LAN_BRIDGE);
    descriptor = open();
    edge =
        DaemonSettings.carriesMoreThanMulticast(settings)
            ? new RadioEdge(shim, settings, tap)
            : null;
  }

  @Override
  public String name() {
    return tap;
  }

  @Override
  public int descriptor() {
    return descriptor;
  }

  @Override
  public String hostName() {
    return bridge.isEmpty() ? tap : bridge;
  }

  @Override
  public Ends ends(InterfaceState radio) {
    InterfaceState host = InterfaceState.of(shim, hostName());
    long address = host == null ? 0 : host.address();
    return new Ends(Ethernet.gatewayAddress(radio.address()), address, address, MTU);
  }

  @Override
  public KernelSetup setup(boolean sealed) {
    String radio = settings.get(DaemonSettings.INTERFACE);
    List<KernelResource> own =
        bridge.isEmpty()
            ? List.of(new SharedAddresses(radio, tap), new RelaxedSourceCheck(shim, tap))
            : List.of(new BridgePort(tap, bridge));
    KernelResources routes =
        KernelSetup.routes(hostName(), settings, settings.get(DaemonSettings.ROUTE_INSTALL))
            .and(new KernelResources(own));
    KernelResources none = new KernelResources(List.of());
    InterfaceState state = InterfaceState.of(shim, tap);
    if (edge != null && state != null) {
      return new KernelSetup(none, edge.rules(sealed, state.index()), routes.and(edge.routes()));
    }
    return new KernelSetup(
        sealed ? new KernelResources(List.of(new SealRules(radio, settings))) : none, none, routes);
  }

  @Override
  public @Nullable RadioEdge edge() {
    return edge;
  }

  /** Makes the interface if need be, so that it outlives a crash and keeps its sockets' joins. */
  private int open() {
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
    int opened = shim.tapOpen(Shim.text(tap), 0);
    if (opened < 0) {
      throw new FailureException(
          "cannot open "
              + tap
              + ": "
              + Errno.describe(opened)
              + "; set tap.name to a name that nothing else uses");
    }
    removeRoutes(tap, settings);
    String address =
        bridge.isEmpty() ? " nomaster" : " address " + NodeId.format(Ethernet.TAP_ADDRESS);
    ip(
        "link set dev " + tap + address + " txqueuelen " + TapPort.QUEUE_FRAMES + " up\n",
        "bring " + tap + " up",
        "see dmesg");
    return opened;
  }

  /** Deletes the interface if a daemon made it. One that the user made is only emptied. */
  @Override
  public void close() {
    shim.close(descriptor);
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
        Errno.check(
            shim.interfaceSetIpv4(state.index(), Shim.IPV4_RP_FILTER, wanted()),
            "set rp_filter on " + tap);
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
