package spbm.daemon.tap;

import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.util.List;
import spbm.common.FailureException;
import spbm.daemon.kernel.EdgeRules;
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

  private static final long GROUP_BIT = 1L << 40;
  private static final long LOCAL_BIT = 2L << 40;

  private final Shim shim;
  private final Settings settings;
  private final String radio;
  private final String name;
  private final int index;
  private final int descriptor;
  private final long station = randomAddress();

  SideTap(Shim shim, Settings settings) {
    this.shim = shim;
    this.settings = settings;
    radio = settings.get(DaemonSettings.INTERFACE);
    String plain = "spbm-" + radio;
    name =
        plain.length() <= MAX_NAME_LENGTH ? plain : "spbm-" + Integer.toHexString(radio.hashCode());
    index = FIRST_INDEX + Math.floorMod(radio.hashCode(), FIRST_INDEX);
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

  /** The kernel judges whether a frame is for this host before it hands the frame to the radio. */
  @Override
  public Ends ends(InterfaceState state) {
    return new Ends(station, state.address(), Ethernet.TAP_ADDRESS, state.mtu());
  }

  @Override
  public KernelSetup setup(boolean sealed) {
    KernelResource rules = new EdgeRules(radio, settings, sealed, index, station);
    return new KernelSetup(
        new KernelResources(List.of()),
        new KernelResources(List.of(rules, new Redirection())),
        KernelSetup.routes(radio, settings, settings.get(DaemonSettings.ROUTE_INSTALL))
            .and(new KernelResources(List.of(new SilentLink(), new ReversePath(shim, radio)))));
  }

  @Override
  public void close() {
    shim.close(descriptor);
  }

  /** A sealed radio lets frames from this address in, so it must be hard to guess. */
  private static long randomAddress() {
    try (DataInputStream random = new DataInputStream(new FileInputStream("/dev/urandom"))) {
      return random.readLong() >>> 16 & ~GROUP_BIT | LOCAL_BIT;
    } catch (IOException e) {
      throw new FailureException("cannot read /dev/urandom; mount /dev");
    }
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

  /** Hands all that the daemon writes to the radio's way in. */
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
                  + " ingress u32 match u32 0 0 action mirred ingress redirect dev "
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
                + "); load the modules sch_ingress, cls_u32 and act_mirred, or set capture ="
                + " \"tap\"");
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
    public void remove() {}
  }
}
