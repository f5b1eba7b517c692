package spbm.routing.node;

import java.util.List;
import spbm.routing.geo.Area;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;

/** The settings that every protocol shares. */
public final class MeshSettings {
  public static final Setting<List<Double>> AREA_ORIGIN =
      new Setting<>(
          "area.origin",
          List.of(),
          MeshSettings::readOrigin,
          "latitude and longitude of the place where the mesh is");
  public static final Setting<Double> AREA_SIZE =
      Setting.number("area.size", 16_000, 10, 1_000_000, "side of the square area, metres");
  public static final Setting<Double> RADIO_RANGE =
      Setting.number("radio.range", 250, 1, 100_000, "radio range, metres");
  public static final Setting<Integer> HOP_LIMIT =
      Setting.integer("mesh.hop_limit", 255, 1, 255, "the most hops that a packet may take");
  public static final Setting<List<GroupAddress>> GROUPS_CARRY =
      groups("groups.carry", "link-local groups to carry after all");
  public static final Setting<List<GroupAddress>> GROUPS_IGNORE =
      groups("groups.ignore", "groups to leave alone");
  public static final Setting<Boolean> UNICAST_CARRY =
      Setting.flag("unicast.carry", false, "carry unicast IP between the mesh's nodes too");
  public static final Setting<List<Integer>> BROADCAST_PORTS =
      Setting.list(
          "broadcast.ports",
          value -> Setting.readInteger(value, 1, 65_535),
          "UDP ports whose broadcasts cross the mesh");
  public static final Setting<Boolean> TESTBED_FILTER =
      Setting.flag(
          "testbed.filter", false, "drop frames whose sender's position is beyond radio.range");
  public static final Setting<List<String>> TESTBED_DENY =
      Setting.list(
          "testbed.deny",
          value -> NodeId.format(NodeId.parse(Setting.readText(value))),
          "drop frames from these nodes");

  public static final List<Setting<?>> ALL =
      List.of(
          AREA_ORIGIN,
          AREA_SIZE,
          RADIO_RANGE,
          HOP_LIMIT,
          GROUPS_CARRY,
          GROUPS_IGNORE,
          UNICAST_CARRY,
          BROADCAST_PORTS,
          TESTBED_FILTER,
          TESTBED_DENY);

  private MeshSettings() {}

  public static Area area(Settings settings) {
    return new Area(settings.get(AREA_SIZE), settings.get(RADIO_RANGE), settings.get(AREA_ORIGIN));
  }

  public static Setting<List<GroupAddress>> groups(String key, String description) {
    return Setting.list(key, value -> GroupAddress.parse(Setting.readText(value)), description);
  }

  /** Two numbers, or none. The programs turn what users type into these. */
  private static List<Double> readOrigin(Object value) {
    if (value.equals(List.of())) {
      return List.of();
    } else if (value instanceof List<?> degrees && degrees.size() == 2) {
      return List.of(
          Setting.readNumber(degrees.get(0), -90, 90),
          Setting.readNumber(degrees.get(1), -180, 180));
    }
    throw Setting.expected("latitude and longitude in degrees, such as [49.4875, 8.4660]", value);
  }
}
