package spbm.daemon.kernel;

import spbm.common.FailureException;
import spbm.daemon.shim.Errno;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Shim;

/**
 * Gets delivered multicast past {@code rp_filter}, though the host has no route to its source. The
 * packets get a mark, for which a rule finds the way back through the radio. Nothing is installed
 * while that filter is off.
 */
public final class ReversePath implements KernelResource {
  private final Shim shim;
  private final String radio;
  private final String table;
  private final String rule;
  private boolean started;
  private boolean turnedOnMarks;

  public ReversePath(Shim shim, String radio) {
    this.shim = shim;
    this.radio = radio;
    table = Integer.toString(number(radio));
    rule = "fwmark " + mark(radio) + "/0xffff0000 iif lo lookup " + table;
  }

  /** The nftables statement that marks a packet. The host keeps the lower half of its own mark. */
  static String marking(String radio) {
    return "meta mark set meta mark & 0xffff | " + mark(radio);
  }

  @Override
  public String name() {
    return "the rule and route that satisfy rp_filter";
  }

  /** A rule without a priority goes before all others, such as a VPN's. */
  @Override
  public void install() {
    removeRule();
    if (!filters()) {
      return;
    }
    Tool.Result result =
        ip("route replace default dev " + radio + " table " + table + "\nrule add " + rule + "\n");
    if (!result.succeeded()) {
      throw new FailureException(
          "ip refused "
              + name()
              + " ("
              + result.complaint()
              + "); turn rp_filter off for all and for "
              + radio);
    }
    if (!isSet(radio, "src_valid_mark")) {
      turnedOnMarks = true;
      setValidMarks(1);
    }
  }

  @Override
  public boolean isIntact() {
    if (!filters()) {
      return true;
    }
    String listing = ip("route show table " + table + "\nrule show\n").output();
    for (String line : listing.split("\n", -1)) {
      if (line.contains(rule)) {
        return listing.startsWith("default dev " + radio + " ") && isSet(radio, "src_valid_mark");
      } else if (line.contains(":\t") && !line.startsWith("0:") && !line.contains("fwmark 0x53")) {
        return false;
      }
    }
    return false;
  }

  @Override
  public void remove() {
    removeRule();
    if (turnedOnMarks) {
      turnedOnMarks = false;
      setValidMarks(0);
    }
  }

  /** A rule that a killed daemon left shows that the radio's setting is that daemon's too. */
  private void removeRule() {
    boolean found = ip("rule delete " + rule + "\nroute flush table " + table + "\n").succeeded();
    turnedOnMarks |= found && !started;
    started = true;
  }

  private void setValidMarks(int value) {
    InterfaceState state = InterfaceState.of(shim, radio);
    if (state != null) {
      Errno.check(
          shim.interfaceSetIpv4(state.index(), Shim.IPV4_SRC_VALID_MARK, value),
          "set src_valid_mark on " + radio);
    }
  }

  private boolean filters() {
    return isSet("all", "rp_filter") || isSet(radio, "rp_filter");
  }

  private static boolean isSet(String device, String setting) {
    String value = ProcFiles.read("/proc/sys/net/ipv4/conf/" + device + "/" + setting);
    return !value.isEmpty() && !value.startsWith("0");
  }

  /** The routing table, and the upper half of the mark. It differs between a host's radios. */
  private static int number(String radio) {
    return 0x5300 | radio.hashCode() & 0xff;
  }

  private static String mark(String radio) {
    return "0x" + Integer.toHexString(number(radio) << 16);
  }

  private static Tool.Result ip(String script) {
    return Tool.IP.run(script, "-4", "-batch", "-");
  }
}
