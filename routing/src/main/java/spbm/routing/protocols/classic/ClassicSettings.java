package spbm.routing.protocols.classic;

import java.util.List;
import spbm.routing.settings.Setting;

/** The timers of SPBM as published, with the paper's values. */
final class ClassicSettings {
  static final Setting<Double> BEACON_INTERVAL =
      Setting.seconds("classic.beacon_interval", 2, "time between beacons, seconds");
  static final Setting<Double> NEIGHBOUR_LIFETIME =
      Setting.number(
          "classic.neighbor_lifetime",
          1.5,
          1.2,
          100,
          "how long a silent neighbour stays, in beacon intervals");
  static final Setting<Double> UPDATE_INTERVAL =
      Setting.seconds(
          "classic.update_interval",
          6,
          "time between announcements, and between updates of a smallest square, seconds");
  static final Setting<Double> UPDATE_SPREAD =
      Setting.number(
          "classic.update_spread",
          1.0 / 3,
          0.01,
          1,
          "width of the update timer's random part, in update intervals");
  static final Setting<Double> LEVEL_FACTOR =
      Setting.number(
          "classic.level_factor",
          0.5,
          0.1,
          1,
          "a level's update frequency over that of the level below");
  static final Setting<Double> ENTRY_LIFETIME =
      Setting.number(
          "classic.entry_lifetime",
          2.5,
          1.5,
          100,
          "how long a member table entry stays, in update intervals of its level");
  static final Setting<Double> JITTER =
      Setting.number(
          "classic.jitter", 0.01, 0, 1, "the longest wait before an update is repeated, seconds");

  static final List<Setting<?>> ALL =
      List.of(
          BEACON_INTERVAL,
          NEIGHBOUR_LIFETIME,
          UPDATE_INTERVAL,
          UPDATE_SPREAD,
          LEVEL_FACTOR,
          ENTRY_LIFETIME,
          JITTER);

  private ClassicSettings() {}
}
