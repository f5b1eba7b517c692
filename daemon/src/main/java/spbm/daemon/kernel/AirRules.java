package spbm.daemon.kernel;

import java.util.ArrayList;
import java.util.List;
import spbm.common.FailureException;
import spbm.daemon.port.NetfilterPort;
import spbm.routing.settings.Settings;
import spbm.routing.wire.GroupAddress;

/**
 * The nftables rules that keep plain multicast off the air.
 *
 * <p>On an open mesh they discard only what the daemon has tagged, so with the daemon dead
 * multicast goes one hop as it did before. On a sealed mesh they also discard all plain multicast
 * for carried groups, both ways, and need no daemon for that.
 */
public final class AirRules implements KernelResource {
  private static final String TAG =
      Integer.toHexString(NetfilterPort.TAG >>> 16)
          + ":"
          + Integer.toHexString(NetfilterPort.TAG & 0xffff);

  /**
   * Forwarding to an interface that cannot exist discards a frame and reports success. After a
   * drop, the kernel would not loop the other fragments of an IPv6 datagram to local listeners.
   */
  private static final String DISCARD = "fwd to " + Integer.MAX_VALUE;

  private static final String MARKER = NftTable.MARKER;

  private final String radio;
  private final Settings settings;
  private final boolean sealed;
  private final NftTable table;

  public AirRules(String radio, Settings settings, boolean sealed) {
    this.radio = radio;
    this.settings = settings;
    this.sealed = sealed;
    table = new NftTable("netdev", radio);
  }

  @Override
  public String name() {
    return "the nftables rules";
  }

  @Override
  public void install() {
    Tool.Result result = table.replace(chains(DISCARD));
    if (!result.succeeded()) {
      result = table.replace(chains("drop"));
    }
    if (!result.succeeded()) {
      throw new FailureException(
          "nft refused the egress rule for "
              + radio
              + " ("
              + result.complaint()
              + "); use Linux 5.18 or later with nftables 1.0.1, or set capture = \"tap\"");
    }
  }

  @Override
  public boolean isIntact() {
    return table.holds(chains(DISCARD));
  }

  @Override
  public void remove() {
    table.delete();
  }

  private String chains(String discard) {
    String egress = "meta priority " + TAG + " " + discard + " " + MARKER + "\n";
    if (!sealed) {
      return chain("egress", egress);
    }
    // The copies that the kernel loops to local listeners pass the ingress hook too.
    String looped = "meta priority " + TAG + " accept " + MARKER + "\n";
    // The hook sees past one VLAN tag only, but IP gets what is behind any number with the ID 0.
    String stacked = "meta protocol { 0x8100, 0x88a8 } drop " + MARKER + "\n";
    return chain("egress", egress + plainMulticast(settings, discard))
        + chain("ingress", looped + stacked + plainMulticast(settings, "drop"));
  }

  private String chain(String hook, String rules) {
    return "chain "
        + hook
        + " {\ntype filter hook "
        + hook
        + " device \""
        + radio
        + "\" priority 0\n"
        + rules
        + "}\n";
  }

  /** Rules that give a verdict on multicast for carried groups, and let all else pass. */
  static String plainMulticast(Settings settings, String verdict) {
    List<String> rules = new ArrayList<>();
    rules.add("ip protocol igmp accept");
    rules.add("icmpv6 type 130-132 accept");
    for (Family family : Family.values()) {
      String to = family.nftName + " daddr ";
      for (GroupAddress group : family.ignored(settings)) {
        rules.add(to + group + " accept");
      }
      for (GroupAddress group : family.carried(settings)) {
        rules.add(to + group + " meta l4proto udp " + verdict);
      }
      for (String linkLocal : family.linkLocal) {
        String[] parts = linkLocal.split("/", -1);
        String match = family == Family.IPV4 ? linkLocal : "& " + parts[1] + " == " + parts[0];
        rules.add(to + match + " accept");
      }
      rules.add(to + family.multicast + " " + verdict);
    }
    return String.join(" " + MARKER + "\n", rules) + " " + MARKER + "\n";
  }
}
