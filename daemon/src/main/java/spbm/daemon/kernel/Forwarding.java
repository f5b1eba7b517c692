package spbm.daemon.kernel;

import spbm.daemon.shim.Errno;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Shim;

/**
 * Has a gateway route the IPv4 that arrives on one interface. IPv6 has only a switch for the whole
 * host, which also ends its autoconfiguration, so that one is the user's.
 */
public final class Forwarding implements KernelResource {
  private final Shim shim;
  private final String device;
  private boolean turnedOn;

  public Forwarding(Shim shim, String device) {
    this.shim = shim;
    this.device = device;
  }

  @Override
  public String name() {
    return "the forwarding settings of " + device;
  }

  @Override
  public void install() {
    if (!isIntact()) {
      turnedOn = true;
      set(1);
    }
  }

  @Override
  public boolean isIntact() {
    return !ProcFiles.read("/proc/sys/net/ipv4/conf/" + device + "/forwarding").startsWith("0");
  }

  /** If the user has made the whole host a router since, it stays one. */
  @Override
  public void remove() {
    if (turnedOn && ProcFiles.read("/proc/sys/net/ipv4/ip_forward").startsWith("0")) {
      set(0);
    }
    turnedOn = false;
  }

  private void set(int value) {
    InterfaceState state = InterfaceState.of(shim, device);
    if (state != null) {
      Errno.check(
          shim.interfaceSetIpv4(state.index(), Shim.IPV4_FORWARDING, value),
          "set forwarding on " + device);
    }
  }
}
