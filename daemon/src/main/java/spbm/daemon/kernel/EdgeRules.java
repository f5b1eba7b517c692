package spbm.daemon.kernel;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.common.FailureException;
import spbm.daemon.settings.DaemonSettings;
import spbm.routing.settings.Settings;
import spbm.routing.wire.NodeId;

/**
 * The nftables rules at the radio's edge. They turn the mesh's traffic aside as it is about to
 * leave, after all of the host's own firewall and NAT.
 *
 * <p>On an open mesh they go when the daemon dies, so that multicast goes one hop as it did before.
 * On a sealed mesh they stay, lead nowhere, and also refuse that traffic from the air.
 */
public final class EdgeRules implements KernelResource {
  // Protocols go by number (2 is IGMP, 17 UDP): nft knows names only where /etc/protocols exists.

  /** The packet priority of the copies that the kernel loops to a sender's own listeners. */
  private static final String LOOPED = "5350:424d";

  private static final String LAST = "priority " + Integer.MAX_VALUE;

  private final String radio;
  private final Settings settings;
  private final boolean sealed;
  private final int sideIndex;
  private final String station;
  private NftTables tables;
  private @Nullable Process undertaker;

  /**
   * The rules lead to the interface {@code sideIndex}, and know the daemon's frames by their
   * source, {@code station}. No frame with that address reaches the air, so nobody there can use
   * it.
   */
  public EdgeRules(String radio, Settings settings, boolean sealed, int sideIndex, long station) {
    this.radio = radio;
    this.settings = settings;
    this.sealed = sealed;
    this.sideIndex = sideIndex;
    this.station = NodeId.format(station);
    // nft would list a plain number as a name, and a firewall saved with that fails at the next
    // boot.
    tables = tables("numgen inc mod 1 offset " + sideIndex);
  }

  @Override
  public String name() {
    return "the nftables rules";
  }

  @Override
  public void install() {
    if (!sealed && (undertaker == null || !undertaker.isAlive())) {
      undertaker = Tool.NFT.runAtExit(tables.deletion());
    }
    Tool.Result result = tables.install();
    if (!result.succeeded()) {
      NftTables plain = tables(Integer.toString(sideIndex));
      result = plain.install();
      tables = result.succeeded() ? plain : tables;
    }
    if (!result.succeeded()) {
      throw new FailureException(
          "nft refused the egress rule for "
              + radio
              + " ("
              + result.complaint()
              + "); use Linux 5.18 or later with nftables 1.0.1, or "
              + DaemonSettings.howToSpareTheEdge(settings));
    }
  }

  @Override
  public boolean isIntact() {
    return tables.isIntact();
  }

  @Override
  public void remove() {
    tables.remove();
    if (undertaker != null) {
      undertaker.destroyForcibly();
    }
  }

  private NftTables tables(String side) {
    String onRadio = "device \"" + radio + "\" ";
    NftTables made =
        new NftTables(radio)
            .chain("netdev", "egress", onRadio + LAST, leaving(side))
            .chain("inet", "prerouting", LAST, delivered());
    return sealed
        ? made.chain("netdev", "ingress", onRadio + "priority 0", arriving())
            .chain("inet", "postrouting", LAST, looping())
        : made;
  }

  private List<String> leaving(String side) {
    List<String> rules = new ArrayList<>();
    // The daemon's own frames on the radio, which are most, need look no further.
    rules.add("meta protocol " + settings.get(DaemonSettings.ETHER_TYPE) + " accept");
    rules.add("ether saddr " + station + " fwd to " + side);
    rules.add("ether daddr " + station + " fwd to " + side);
    // Reports of joins. MLD is ICMPv6 behind a hop-by-hop header; names would need /etc/protocols.
    rules.add("ip protocol 2 dup to " + side);
    rules.add("ip6 nexthdr 0 meta l4proto 58 dup to " + side);
    rules.addAll(MeshTraffic.rules(settings, sealed, "fwd to " + side));
    return rules;
  }

  private List<String> delivered() {
    return List.of(
        "iifname != \"" + radio + "\" accept",
        // The daemon's queries are for containers. The host's answers would only take airtime.
        "ether saddr " + station + " ip protocol 2 drop",
        "ether saddr " + station + " icmpv6 type mld-listener-query drop",
        "ether saddr " + station + " ip daddr 224.0.0.0/4 " + ReversePath.marking(radio),
        "ether saddr " + station + " meta pkttype broadcast " + ReversePath.marking(radio));
  }

  private List<String> arriving() {
    List<String> rules = new ArrayList<>();
    rules.add("meta priority " + LOOPED + " accept");
    rules.add("ether saddr " + station + " accept");
    // The hook sees past one VLAN tag only, but IP gets what is behind any number with the ID 0.
    rules.add("meta protocol { 0x8100, 0x88a8 } drop");
    rules.addAll(MeshTraffic.rules(settings, true, "drop"));
    return rules;
  }

  /** Looped copies pass the ingress hook too. */
  private List<String> looping() {
    List<String> rules = new ArrayList<>(List.of("oifname != \"" + radio + "\" accept"));
    rules.addAll(MeshTraffic.rules(settings, true, "meta priority set " + LOOPED));
    return rules;
  }
}
