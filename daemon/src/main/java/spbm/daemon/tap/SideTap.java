package spbm.daemon.tap;

import java.util.List;
import spbm.common.FailureException;
import spbm.daemon.kernel.KernelResource;
import spbm.daemon.kernel.KernelResources;
import spbm.daemon.kernel.KernelSetup;
import spbm.daemon.kernel.ReversePath;
import spbm.daemon.kernel.Tool;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.shim.Errno;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Shim;
import spbm.routing.settings.Settings;
import spbm.routing.wire.NodeId;

/**
 * A TAP interface beside the radio, which programs never use. Reading it gives what was about to
 * leave the radio, and what is written to it arrives as if the radio had received it. It lasts as
 * long as the process.
 */
final class SideTap implements TapDevice {
  private static final int MAX_NAME_LENGTH = 15;

  /** So high that rules which outlive the daemon never lead to another interface. */
  private static final int FIRST_INDEX = 1_000_000;

  private final Shim shim;
  private final Settings settings;
  private final String radio;
  private final String name;
  private final int index;
  private final int descriptor;
  private final RadioEdge edge;

  SideTap(Shim shim, Settings settings) {
    this.shim = shim;
    this.settings = settings;
    radio = settings.get(DaemonSettings.INTERFACE);
    String plain = "spbm-" + radio;
    name =
        plain.length() <= MAX_NAME_LENGTH ? plain : "spbm-" + Integer.toHexString(radio.hashCode());
    index = FIRST_INDEX + Math.floorMod(radio.hashCode(), FIRST_INDEX);
    edge = new RadioEdge(shim, settings, name);
    descriptor = shim.tapOpen(Shim.text(name), index);
    if (descriptor < 0) {
      throw new FailureException(
          "cannot make "
              + name
              + " through /dev/net/tun: "
              + Errno.describe(descriptor)
              + "; load the module tun, let spbmd open that device, and keep the name free");
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int descriptor() {
    return descriptor;
  }

  @Override
  public String hostName() {
    return radio;
  }

  @Override
  public Ends ends(InterfaceState state) {
    return edge.ends(state);
  }

  @Override
  public KernelSetup setup(boolean sealed) {
    return new KernelSetup(
        new KernelResources(List.of()),
        edge.rules(sealed, index),
        KernelSetup.routes(radio, settings, settings.get(DaemonSettings.ROUTE_INSTALL))
            .and(new KernelResources(List.of(new SilentLink(), new ReversePath(shim, radio))))
            .and(edge.routes()));
  }

  @Override
  public RadioEdge edge() {
    return edge;
  }

  @Override
  public void close() {
    shim.close(descriptor);
  }

  /** The interface is up, but has no address and offers programs nothing. */
  private final class SilentLink implements KernelResource {
    @Override
    public String name() {
      return "the settings of " + name;
    }

    @Override
    public void install() {
      String set = "link set dev " + name;
      // A kernel without IPv6 refuses the first line.
      Tool.Result result =
          Tool.IP.run(
              set
                  + " addrgenmode none\n"
                  + set
                  + " address "
                  + NodeId.format(Ethernet.TAP_ADDRESS)
                  + " arp off multicast off txqueuelen "
                  + TapPort.QUEUE_FRAMES
                  + " up\n",
              "-force",
              "-batch",
              "-");
      if (!isIntact()) {
        throw new FailureException(
            "cannot bring " + name + " up (" + result.complaint() + "); see dmesg");
      }
    }

    @Override
    public boolean isIntact() {
      InterfaceState state = InterfaceState.of(shim, name);
      return state != null && state.up();
    }

    @Override
    public void remove() {}
  }
}
