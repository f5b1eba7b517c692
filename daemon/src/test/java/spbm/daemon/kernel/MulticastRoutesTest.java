package spbm.daemon.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import spbm.routing.node.CarriedGroups;
import spbm.routing.node.MeshSettings;
import spbm.routing.settings.Settings;
import spbm.routing.wire.GroupAddress;

class MulticastRoutesTest {
  private static final Settings SETTINGS =
      Settings.defaults(MeshSettings.ALL)
          .with("groups.ignore", List.of("239.255.255.250", "ff05::1:3", "224.0.0.252"), "test")
          .with(
              "groups.carry",
              List.of("224.0.0.251", "ff02::fb", "224.0.0.252", "239.1.1.1"),
              "test");

  @Test
  void exactlyOneRouteCoversEachCarriedGroupAndNoneTheOthers() {
    List<Prefix> routes = MulticastRoutes.prefixes(Family.IPV4, SETTINGS);
    routes.addAll(MulticastRoutes.prefixes(Family.IPV6, SETTINGS));
    List<GroupAddress> exceptions = new ArrayList<>(SETTINGS.get(MeshSettings.GROUPS_IGNORE));
    exceptions.addAll(SETTINGS.get(MeshSettings.GROUPS_CARRY));
    List<GroupAddress> groups = new ArrayList<>(exceptions);
    for (GroupAddress group : exceptions) {
      for (int bit = 0; bit < (group.isIpv4() ? 28 : 64); bit++) {
        groups.add(new GroupAddress(group.high(), group.low() ^ 1L << bit));
      }
    }
    for (long flagsAndScope = 0; flagsAndScope < 256; flagsAndScope++) {
      groups.add(new GroupAddress((0xff00 | flagsAndScope) << 48, 1));
    }

    CarriedGroups carried = new CarriedGroups(SETTINGS);
    for (GroupAddress group : groups) {
      assertThat(routes.stream().filter(route -> route.contains(Prefix.of(group))))
          .as("routes for %s", group)
          .hasSize(carried.includes(group.high(), group.low()) ? 1 : 0);
    }
  }

  @Test
  void prefixesAreWrittenAsIpTakesThem() {
    assertThat(Prefix.ipv4(0xe000_0000, 22).without(List.of(Prefix.ipv4(0xe000_0000, 24))))
        .hasToString("[224.0.1.0/24, 224.0.2.0/23]");
    assertThat(Prefix.ipv6(0xff08, 13)).hasToString("ff08::/13");
  }
}
