package spbm.daemon.kernel;

import java.util.ArrayList;
import java.util.List;
import spbm.routing.settings.Settings;
import spbm.routing.wire.GroupAddress;

/** Which of a host's packets are the mesh's to carry, as nftables rules for any hook. */
final class MeshTraffic {
  private MeshTraffic() {}

  /**
   * Rules that end in {@code action} for the mesh's packets, and accept or pass over all others. A
   * sealed mesh also claims what it cannot carry, so that this does not cross the air in the clear.
   */
  static List<String> rules(Settings settings, boolean sealed, String action) {
    List<String> rules = new ArrayList<>();
    rules.add("ip protocol igmp accept");
    rules.add("icmpv6 type 130-132 accept");
    for (Family family : Family.values()) {
      String to = family.nftName + " daddr ";
      for (GroupAddress group : family.ignored(settings)) {
        rules.add(to + group + " accept");
      }
      for (GroupAddress group : family.carried(settings)) {
        rules.add(to + group + " meta l4proto udp " + action);
      }
      for (String linkLocal : family.linkLocal) {
        rules.add(to + linkLocal + " accept");
      }
      rules.add(to + family.multicast + (sealed ? " " : " meta l4proto udp ") + action);
    }
    return rules;
  }
}
