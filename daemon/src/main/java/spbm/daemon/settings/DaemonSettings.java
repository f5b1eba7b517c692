package spbm.daemon.settings;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import spbm.common.TomlLimits;
import spbm.control.client.ControlClient;
import spbm.daemon.security.KeyFile;
import spbm.routing.node.CarriedGroups;
import spbm.routing.node.MeshSettings;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;
import spbm.routing.settings.SettingsException;
import spbm.routing.stack.Protocols;
import spbm.routing.survey.NodeProfile;
import spbm.routing.wire.GroupAddress;

/** The settings that only spbmd has, and the list of all that it accepts. */
public final class DaemonSettings {
  /** The size of a Unix socket's address, less what the JDK keeps for itself. */
  private static final int MAX_SOCKET_PATH_BYTES = 106;

  /** Each costs a rule that packets pass, and up to a hundred routes. */
  private static final int MAX_EXCEPTED_GROUPS = 256;

  /** What the parser can hold in the daemon's heap. */
  static final TomlLimits FILE_LIMITS =
      new TomlLimits(
          200_000,
          40_000,
          Map.of(
              MeshSettings.GROUPS_CARRY.key(),
              MAX_EXCEPTED_GROUPS,
              MeshSettings.GROUPS_IGNORE.key(),
              MAX_EXCEPTED_GROUPS));

  public static final Setting<String> INTERFACE =
      new Setting<>("interface", "", InterfaceSettings::readName, "the radio");
  public static final Setting<String> CAPTURE =
      Setting.choice(
          "capture",
          "netfilter",
          List.of("netfilter", "tap"),
          "how local programs' multicast is taken");
  public static final Setting<String> TAP_NAME =
      new Setting<>(
          "tap.name",
          "spbm0",
          InterfaceSettings::readName,
          "the interface that capture = \"tap\" makes");
  public static final Setting<String> LAN_BRIDGE =
      new Setting<>(
          "lan.bridge",
          "",
          InterfaceSettings::readName,
          "a Linux bridge whose hosts this node serves; needs capture = \"tap\"");
  public static final Setting<Boolean> ROUTE_INSTALL =
      Setting.flag(
          "route.install", true, "route multicast to the mesh for sockets that name no interface");
  public static final Setting<List<String>> UNICAST_NETWORKS =
      new Setting<>(
          "unicast.networks",
          List.of(),
          Networks::read,
          "networks behind other gateways, to route through the mesh");
  public static final Setting<Integer> ETHER_TYPE =
      Setting.integer(
          "radio.ethertype", 0x88b5, 0x0600, 0xffff, "the EtherType of the mesh's frames");
  public static final Setting<Boolean> RADIO_WAIT =
      Setting.flag("radio.wait", false, "wait for an interface that is missing at the start");
  public static final Setting<String> CONTROL_SOCKET =
      new Setting<>(
          "control.socket",
          ControlClient.DEFAULT_SOCKET,
          DaemonSettings::readSocketPath,
          "the control socket's path");
  public static final Setting<List<GroupAddress>> GROUPS_JOIN =
      MeshSettings.groups("groups.join", "groups joined from the start");
  public static final Setting<String> KEY_FILE =
      Setting.text("security.key_file", "", "the mesh key; without one the mesh is open");
  public static final Setting<String> HTTP_LISTEN =
      new Setting<>(
          "http.listen",
          ListenAddress.OFF,
          ListenAddress::read,
          "address and port of the map and the metrics");
  public static final Setting<String> NODE_NAME =
      new Setting<>(
          "node.name",
          "",
          DaemonSettings::readName,
          "what people see for this node; empty for the host's name");
  public static final Setting<String> TAK_INTERFACE =
      new Setting<>(
          "tak.interface",
          "",
          InterfaceSettings::readName,
          "the LAN on which this node announces itself to TAK devices");
  public static final Setting<String> LOG_LEVEL =
      Setting.choice(
          "log.level",
          "info",
          List.of("error", "warn", "info", "debug"),
          "the least that is logged");

  /** Each of these has a line in conf/spbm.toml. */
  public static final List<Setting<?>> OWN =
      List.of(
          INTERFACE,
          InterfaceSettings.NAMES,
          InterfaceSettings.TYPE,
          InterfaceSettings.BROADCAST_RATE,
          InterfaceSettings.UNICAST_RATE,
          InterfaceSettings.ACKNOWLEDGEMENTS,
          InterfaceSettings.ACCESS_CATEGORIES,
          CAPTURE,
          TAP_NAME,
          LAN_BRIDGE,
          ROUTE_INSTALL,
          UNICAST_NETWORKS,
          ETHER_TYPE,
          RADIO_WAIT,
          CONTROL_SOCKET,
          GROUPS_JOIN,
          KEY_FILE,
          HTTP_LISTEN,
          NODE_NAME,
          TAK_INTERFACE,
          LOG_LEVEL);

  private DaemonSettings() {}

  /** Every setting that spbmd knows, at its default. */
  public static Settings defaults() {
    List<Setting<?>> known = new ArrayList<>(OWN);
    known.addAll(Protocols.settings());
    return Settings.defaults(known);
  }

  /** Refuses what is wrong only in combination, or by its absence. */
  static void check(Settings settings) {
    if (settings.get(INTERFACE).isEmpty()) {
      throw new SettingsException(
          "no interface is set; name the radio with -i wlan0, or with interface = \"wlan0\" in the settings file");
    }
    InterfaceSettings.check(settings);
    for (Setting<List<GroupAddress>> groups :
        List.of(MeshSettings.GROUPS_CARRY, MeshSettings.GROUPS_IGNORE)) {
      if (settings.get(groups).size() > MAX_EXCEPTED_GROUPS) {
        throw new SettingsException(
            groups.key() + " has too many groups; list at most " + MAX_EXCEPTED_GROUPS);
      }
    }
    KeyFile.named(settings.get(KEY_FILE));
    checkTap(settings);
    if (!settings.get(UNICAST_NETWORKS).isEmpty() && !settings.get(MeshSettings.UNICAST_CARRY)) {
      throw new SettingsException("unicast.networks needs unicast; set unicast.carry = true");
    }
    Protocols.check(Protocols.named(settings.get(Protocols.PROTOCOL)), settings);
    if (!settings.get(TAK_INTERFACE).isEmpty()
        && settings.get(MeshSettings.AREA_ORIGIN).isEmpty()) {
      throw new SettingsException(
          "tak.interface needs this node's place in degrees; set area.origin");
    }
    CarriedGroups carried = new CarriedGroups(settings);
    for (GroupAddress group : settings.get(GROUPS_JOIN)) {
      if (!carried.includes(group.high(), group.low())) {
        throw new SettingsException("groups.join: " + whyNotCarried(settings, group));
      }
    }
  }

  public static String nodeName(Settings settings) {
    return settings.get(NODE_NAME).isEmpty() ? hostName() : settings.get(NODE_NAME);
  }

  /** Empty if the kernel does not tell it. */
  public static String hostName() {
    try (InputStream in = new FileInputStream("/proc/sys/kernel/hostname")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      return "";
    }
  }

  /** The interfaces that the protocol runs on. */
  public static List<String> usedInterfaces(Settings settings) {
    List<String> names = InterfaceSettings.names(settings);
    return Protocols.usesSeveralLinks(Protocols.named(settings.get(Protocols.PROTOCOL)))
        ? names
        : names.subList(0, 1);
  }

  /** Whether unicast or broadcasts cross the mesh. They are taken at the radio with any capture. */
  public static boolean carriesMoreThanMulticast(Settings settings) {
    return settings.get(MeshSettings.UNICAST_CARRY)
        || !settings.get(MeshSettings.BROADCAST_PORTS).isEmpty();
  }

  /** The remedy for a kernel that cannot take packets at the radio's edge. */
  public static String howToSpareTheEdge(Settings settings) {
    return carriesMoreThanMulticast(settings)
        ? "set capture = \"tap\", unicast.carry = false and broadcast.ports = []"
        : "set capture = \"tap\"";
  }

  public static boolean usesTap(Settings settings) {
    return settings.get(CAPTURE).equals("tap");
  }

  private static void checkTap(Settings settings) {
    String tap = settings.get(TAP_NAME);
    String bridge = settings.get(LAN_BRIDGE);
    List<String> radios = InterfaceSettings.names(settings);
    if (!bridge.isEmpty() && !usesTap(settings)) {
      throw new SettingsException("lan.bridge needs a TAP interface; set capture = \"tap\"");
    } else if (usesTap(settings)
        && (tap.isEmpty()
            || radios.contains(tap)
            || tap.equals(bridge)
            || radios.contains(bridge))) {
      throw new SettingsException(
          "interface, tap.name and lan.bridge are three interfaces; give each a name of its own");
    }
  }

  /** The cause and the remedy, for a group that the mesh does not carry. */
  public static String whyNotCarried(Settings settings, GroupAddress group) {
    return settings.get(MeshSettings.GROUPS_IGNORE).contains(group)
        ? group + " is ignored; take it out of groups.ignore"
        : group + " is link-local, so stays on the link; add it to groups.carry";
  }

  /** Nodes are often numbered, and a bare 7 is no text to TOML. */
  private static String readName(Object value) {
    String name = value instanceof Long ? value.toString() : Setting.readText(value);
    if (name.getBytes(StandardCharsets.UTF_8).length > NodeProfile.MAX_TEXT_BYTES) {
      throw Setting.expected("a name of up to " + NodeProfile.MAX_TEXT_BYTES + " bytes", value);
    }
    return name;
  }

  private static String readSocketPath(Object value) {
    String path = Setting.readText(value);
    if (path.isEmpty()
        || path.indexOf('\0') >= 0
        || path.getBytes(StandardCharsets.UTF_8).length > MAX_SOCKET_PATH_BYTES) {
      throw Setting.expected("a path of 1 to " + MAX_SOCKET_PATH_BYTES + " bytes", value);
    }
    return path;
  }
}
