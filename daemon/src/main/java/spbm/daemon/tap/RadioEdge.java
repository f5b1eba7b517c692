package spbm.daemon.tap;

import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import spbm.common.FailureException;
import spbm.daemon.kernel.EdgeRules;
import spbm.daemon.kernel.Family;
import spbm.daemon.kernel.Forwarding;
import spbm.daemon.kernel.GatewayRoutes;
import spbm.daemon.kernel.KernelResource;
import spbm.daemon.kernel.KernelResources;
import spbm.daemon.kernel.Tool;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Shim;
import spbm.routing.node.MeshSettings;
import spbm.routing.settings.Settings;
import spbm.routing.wire.NodeId;

/**
 * Ties a TAP interface to the radio's edge: it reads what was about to leave the radio, and what it
 * writes from one secret address arrives as if the radio had received it. Unicast goes this way
 * with any capture, so that routes and firewalls see it on the radio.
 */
public final class RadioEdge {
  private static final long GROUP_BIT = 1L << 40;
  private static final long LOCAL_BIT = 2L << 40;

  private final Shim shim;
  private final Settings settings;
  private final String radio;
  private final String name;
  private final long station = randomAddress();

  RadioEdge(Shim shim, Settings settings, String tapName) {
    this.shim = shim;
    this.settings = settings;
    radio = settings.get(DaemonSettings.INTERFACE);
    name = tapName;
  }

  /** The kernel judges whether a frame is for this host before it hands the frame to the radio. */
  TapDevice.Ends ends(InterfaceState state) {
    InterfaceState tap = DaemonSettings.usesTap(settings) ? InterfaceState.of(shim, name) : null;
    long inbound = tap == null ? Ethernet.TAP_ADDRESS : tap.address();
    return new TapDevice.Ends(station, state.address(), inbound, state.mtu());
  }

  /** The rules that hang on the radio. */
  KernelResources rules(boolean sealed, int tapIndex) {
    return new KernelResources(
        List.of(new EdgeRules(radio, settings, sealed, tapIndex, station), new Redirection()));
  }

  /** What unicast needs to get to and from gateways' LANs. */
  KernelResources routes() {
    List<KernelResource> all = new ArrayList<>();
    String bridge = settings.get(DaemonSettings.LAN_BRIDGE);
    if (settings.get(MeshSettings.UNICAST_CARRY)) {
      Family.available().forEach(family -> all.add(new GatewayRoutes(shim, family, settings)));
      if (!bridge.isEmpty()) {
        all.addAll(List.of(new Forwarding(shim, radio), new Forwarding(shim, bridge)));
      }
    }
    return new KernelResources(all);
  }

  /** A sealed radio lets frames from this address in, so it must be hard to guess. */
  private static long randomAddress() {
    try (DataInputStream random = new DataInputStream(new FileInputStream("/dev/urandom"))) {
      return random.readLong() >>> 16 & ~GROUP_BIT | LOCAL_BIT;
    } catch (IOException e) {
      throw new FailureException("cannot read /dev/urandom; mount /dev");
    }
  }

  /** Hands what the daemon writes from the station to the radio's way in. */
  private final class Redirection implements KernelResource {
    @Override
    public String name() {
      return "the tc rules of " + name;
    }

    /** The interface has a queue of its own, so it needs no discipline before that. */
    @Override
    public void install() {
      String device = " dev " + name;
      Tool.Result result =
          Tool.TC.run(
              "qdisc replace"
                  + device
                  + " root noqueue\nqdisc replace"
                  + device
                  + " ingress\nfilter delete"
                  + device
                  + " ingress\nfilter add"
                  + device
                  + " ingress u32 match ether src "
                  + NodeId.format(station)
                  + " action mirred ingress redirect dev "
                  + radio
                  + "\n",
              "-batch",
              "-");
      if (!result.succeeded()) {
        throw new FailureException(
            "tc refused to deliver through "
                + radio
                + " ("
                + result.complaint()
                + "); load the modules sch_ingress, cls_u32 and act_mirred, or "
                + DaemonSettings.howToSpareTheEdge(settings));
      }
    }

    @Override
    public boolean isIntact() {
      return Tool.TC
          .run("", "filter", "show", "dev", name, "ingress")
          .output()
          .contains(" device " + radio + ")");
    }

    @Override
    public void remove() {
      // A TAP interface that the user made outlives the daemon.
      if (DaemonSettings.usesTap(settings)) {
        Tool.TC.run("", "qdisc", "delete", "dev", name, "ingress");
      }
    }
  }
}
