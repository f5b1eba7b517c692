package spbm.routing.protocols.amdlm;

import java.util.List;
import spbm.routing.settings.Setting;

/** The settings of AMDLM, which MDLM shares. The paper names no timers. */
final class LocationSettings {
  static final Setting<Double> BEACON_INTERVAL =
      Setting.seconds("amdlm.beacon_interval", 2, "time between beacons, seconds");
  static final Setting<Double> NEIGHBOUR_TIMEOUT =
      Setting.seconds("amdlm.neighbor_timeout", 4.5, "how long a silent neighbour stays, seconds");
  static final Setting<Double> REFRESH_INTERVAL =
      Setting.seconds("amdlm.refresh_interval", 5, "time between a member's joins, seconds");
  static final Setting<Double> LINK_LIFETIME =
      Setting.number(
          "amdlm.link_lifetime", 3.5, 1, 100, "refresh intervals for which a server keeps a link");
  static final Setting<Integer> DENSITY =
      Setting.integer("mdlm.density", 2, 1, 4, "m: a group has 4^m servers");

  static final List<Setting<?>> SHARED =
      List.of(BEACON_INTERVAL, NEIGHBOUR_TIMEOUT, REFRESH_INTERVAL, LINK_LIFETIME);

  private LocationSettings() {}
}
