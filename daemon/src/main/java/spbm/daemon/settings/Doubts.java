package spbm.daemon.settings;

import java.util.ArrayList;
import java.util.List;
import spbm.routing.node.MeshSettings;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;

/** Values that are valid, but hardly meant. */
final class Doubts {
  /** A thousands separator or a wrong unit moves a value by a thousand, and tuning by far less. */
  private static final double FAR_FACTOR = 100;

  private static final double SHORTEST_RANGE_METRES = 10;
  private static final double POLAR_DEGREES = 80;

  /** IPv4, ARP, VLAN and IPv6. */
  private static final List<Integer> TAKEN_ETHER_TYPES = List.of(0x0800, 0x0806, 0x8100, 0x86dd);

  private final Settings settings;
  private final List<String> lines = new ArrayList<>();

  private Doubts(Settings settings) {
    this.settings = settings;
  }

  /** One line each, with the value as it was read. */
  static List<String> about(Settings settings) {
    Doubts doubts = new Doubts(settings);
    settings.known().forEach(doubts::magnitude);
    doubts.area();
    doubts.others();
    return doubts.lines;
  }

  private void magnitude(Setting<?> setting) {
    if (setting.defaultValue() instanceof Double usual
        && settings.get(setting) instanceof Double value
        && usual > 0
        && value > 0) {
      boolean tooShort = setting == MeshSettings.RADIO_RANGE && value < SHORTEST_RANGE_METRES;
      doubt(
          tooShort || Math.max(value / usual, usual / value) >= FAR_FACTOR,
          setting,
          "is far from the usual "
              + SettingsText.toml(usual)
              + "; check its unit, and write thousands without a separator ("
              + setting.description()
              + ")");
    }
  }

  private void area() {
    doubt(
        settings.get(MeshSettings.AREA_SIZE) < settings.get(MeshSettings.RADIO_RANGE),
        MeshSettings.AREA_SIZE,
        "is less than radio.range; give both in metres");
    List<Double> origin = settings.get(MeshSettings.AREA_ORIGIN);
    doubt(
        origin.equals(List.of(0.0, 0.0)),
        MeshSettings.AREA_ORIGIN,
        "lies in the Atlantic; give the place where the mesh is");
    doubt(
        !origin.isEmpty() && Math.abs(origin.get(0)) > POLAR_DEGREES,
        MeshSettings.AREA_ORIGIN,
        "lies near a pole; give the latitude first");
  }

  private void others() {
    doubt(
        settings.get(MeshSettings.HOP_LIMIT) == 1,
        MeshSettings.HOP_LIMIT,
        "lets no node relay this one's packets; raise it");
    doubt(
        TAKEN_ETHER_TYPES.contains(settings.get(DaemonSettings.ETHER_TYPE)),
        DaemonSettings.ETHER_TYPE,
        "belongs to another protocol; choose a free one, such as 0x88b5");
    doubt(
        settings.get(MeshSettings.GROUPS_CARRY).stream()
            .anyMatch(settings.get(MeshSettings.GROUPS_IGNORE)::contains),
        MeshSettings.GROUPS_CARRY,
        "has a group that groups.ignore has too; keep it in one");
  }

  private void doubt(boolean doubtful, Setting<?> setting, String why) {
    if (doubtful) {
      lines.add(SettingsText.line(settings, setting) + " " + why);
    }
  }
}
