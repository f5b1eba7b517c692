package spbm.daemon.kernel;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import spbm.routing.node.CarriedGroups;
import spbm.routing.node.MeshSettings;
import spbm.routing.settings.Settings;
import spbm.routing.wire.GroupAddress;

/** An IP version, and what differs with it in rules and routes. */
public enum Family {
  IPV4("ip", "224.0.0.0/4", List.of("224.0.0.0/24")),
  /** The masks pick the scopes 0 to 2, whatever the flags before them. */
  IPV6("ip6", "ff00::/8", List.of("& ff0e:: == ff00::", "& ff0f:: == ff02::"));

  final String nftName;
  final String multicast;
  final List<String> linkLocal;

  Family(String nftName, String multicast, List<String> linkLocal) {
    this.nftName = nftName;
    this.multicast = multicast;
    this.linkLocal = linkLocal;
  }

  /** Those that this kernel has. */
  public static List<Family> available() {
    return Files.exists(Path.of("/proc/self/net/if_inet6")) ? List.of(IPV4, IPV6) : List.of(IPV4);
  }

  List<GroupAddress> ignored(Settings settings) {
    return select(settings.get(MeshSettings.GROUPS_IGNORE));
  }

  /** The link-local groups that cross the mesh after all. */
  List<GroupAddress> carried(Settings settings) {
    List<GroupAddress> carried = select(settings.get(MeshSettings.GROUPS_CARRY));
    CarriedGroups rule = new CarriedGroups(settings);
    carried.removeIf(group -> !group.isLinkLocal() || !rule.includes(group.high(), group.low()));
    return carried;
  }

  private List<GroupAddress> select(List<GroupAddress> groups) {
    List<GroupAddress> selected = new ArrayList<>();
    for (GroupAddress group : new TreeSet<>(groups)) {
      if (group.isIpv4() == (this == IPV4)) {
        selected.add(group);
      }
    }
    return selected;
  }
}
