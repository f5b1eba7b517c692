package spbm.daemon.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.TreeSet;
import spbm.routing.node.MeshSettings;
import spbm.routing.settings.Settings;
import spbm.routing.wire.GroupAddress;

/** Which of a host's packets are the mesh's to carry, as nftables rules for any hook. */
final class MeshTraffic {
  // Protocols go by number (2 is IGMP, 17 UDP): nft knows names only where /etc/protocols exists.

  private static final String TO_ONE_STATION =
      "ether daddr & 01:00:00:00:00:00 == 00:00:00:00:00:00 ";
  private static final String BROADCAST = "ether daddr ff:ff:ff:ff:ff:ff ip protocol 17 ";

  private MeshTraffic() {}

  /**
   * Rules that end in {@code action} for the mesh's packets, and accept or pass over all others. A
   * sealed mesh also claims what it cannot carry, so that this does not cross the air in the clear.
   */
  static List<String> rules(Settings settings, boolean sealed, String action) {
    boolean unicast = settings.get(MeshSettings.UNICAST_CARRY);
    if (unicast && sealed) {
      return List.of("meta protocol { ip, ip6, arp } " + action);
    }
    List<String> rules = new ArrayList<>(broadcasts(settings, action));
    if (unicast) {
      rules.add("meta protocol arp " + action);
      rules.add("icmpv6 type { nd-neighbor-solicit, nd-neighbor-advert } " + action);
      rules.add("meta protocol { ip, ip6 } " + TO_ONE_STATION + action);
    }
    rules.add("ip protocol 2 accept");
    rules.add("icmpv6 type 130-132 accept");
    for (Family family : Family.values()) {
      String to = family.nftName + " daddr ";
      for (GroupAddress group : family.ignored(settings)) {
        rules.add(to + group + " accept");
      }
      for (GroupAddress group : family.carried(settings)) {
        rules.add(to + group + " meta l4proto 17 " + action);
      }
      for (String linkLocal : family.linkLocal) {
        rules.add(to + linkLocal + " accept");
      }
      rules.add(to + family.multicast + (sealed ? " " : " meta l4proto 17 ") + action);
    }
    return rules;
  }

  /** Only the first fragment shows its port, so all fragments must go to the daemon. */
  private static List<String> broadcasts(Settings settings, String action) {
    StringJoiner ports = new StringJoiner(", ", "udp dport { ", " } ").setEmptyValue("");
    new TreeSet<>(settings.get(MeshSettings.BROADCAST_PORTS))
        .forEach(port -> ports.add(port.toString()));
    return ports.length() == 0
        ? List.of()
        : List.of(BROADCAST + "ip frag-off & 0x3fff != 0 " + action, BROADCAST + ports + action);
  }
}
