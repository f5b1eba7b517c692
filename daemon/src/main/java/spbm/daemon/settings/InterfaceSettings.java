package spbm.daemon.settings;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import spbm.common.Assignment;
import spbm.common.place.Origin;
import spbm.routing.node.LinkType;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;
import spbm.routing.settings.SettingsException;

/**
 * What the settings say of one interface, in place of its driver. Each is a value for all
 * interfaces, such as {@code 6}, or a list such as {@code ["6", "wlan1=0.65"]}.
 *
 * @param type null, and the rates 0, where the driver has the word
 */
public record InterfaceSettings(
    String name,
    @Nullable LinkType type,
    int broadcastKbit,
    int unicastKbit,
    boolean acknowledgements,
    boolean accessCategories) {
  public static final int MAX_INTERFACES = 16;

  private static final double LEAST_MBIT = 0.001;
  private static final double MOST_MBIT = 1_000_000;

  public static final Setting<List<String>> NAMES =
      Setting.list(
          "interfaces",
          InterfaceSettings::readName,
          "radios, cables and tunnels, in place of interface; programs use the first");
  static final Setting<List<String>> TYPE =
      perInterface(
          "link.type",
          InterfaceSettings::readType,
          "dsss, ofdm, halow or wired, in place of what the driver says");
  static final Setting<List<String>> BROADCAST_RATE =
      perInterface(
          "link.broadcast_rate",
          InterfaceSettings::readRate,
          "Mbit/s that broadcasts are reckoned with, in place of what the driver says");
  static final Setting<List<String>> UNICAST_RATE =
      perInterface("link.unicast_rate", InterfaceSettings::readRate, "the same for unicasts");
  static final Setting<List<String>> ACKNOWLEDGEMENTS =
      perInterface(
          "link.acknowledgements",
          InterfaceSettings::readFlag,
          "false: do not ask the driver whether unicasts were acknowledged");
  static final Setting<List<String>> ACCESS_CATEGORIES =
      perInterface(
          "link.access_categories",
          InterfaceSettings::readFlag,
          "false: send voice and control as best effort on Wi-Fi");

  static final List<Setting<List<String>>> PER_INTERFACE =
      List.of(TYPE, BROADCAST_RATE, UNICAST_RATE, ACKNOWLEDGEMENTS, ACCESS_CATEGORIES);

  public static InterfaceSettings of(Settings settings, String name) {
    String type = valueFor(settings, TYPE, name);
    return new InterfaceSettings(
        name,
        type.isEmpty() ? null : LinkType.valueOf(type.toUpperCase(Locale.ROOT)),
        kbit(valueFor(settings, BROADCAST_RATE, name)),
        kbit(valueFor(settings, UNICAST_RATE, name)),
        !valueFor(settings, ACKNOWLEDGEMENTS, name).equals("false"),
        !valueFor(settings, ACCESS_CATEGORIES, name).equals("false"));
  }

  /** All that the settings name, by whichever of the two keys. */
  public static List<String> names(Settings settings) {
    List<String> names = settings.get(NAMES);
    return names.isEmpty() ? List.of(settings.get(DaemonSettings.INTERFACE)) : names;
  }

  /**
   * Lays one source of settings, such as the file or the flags, over those before it. Whichever of
   * the two keys it names replaces both, so that {@code interface} is the first of {@code
   * interfaces}.
   */
  static Settings overlay(Settings before, List<Assignment> source) {
    Settings after = before;
    String one = "";
    List<String> several = List.of();
    String where = "";
    for (Assignment each : source) {
      after = after.with(each.key(), Origin.inDegrees(each).value(), each.where());
      if (each.key().equalsIgnoreCase(NAMES.key())) {
        several = after.get(NAMES);
        where = each.where();
      } else if (each.key().equalsIgnoreCase(DaemonSettings.INTERFACE.key())) {
        one = after.get(DaemonSettings.INTERFACE);
      }
    }
    if (several.isEmpty()) {
      return one.isEmpty() ? after : after.with(NAMES.key(), several, where);
    } else if (!one.isEmpty() && !one.equals(several.get(0))) {
      throw new SettingsException(where + ": interfaces stands in place of interface; keep one");
    }
    return after.with(DaemonSettings.INTERFACE.key(), several.get(0), where);
  }

  static void check(Settings settings) {
    List<String> names = names(settings);
    if (names.size() > MAX_INTERFACES) {
      throw new SettingsException("too many interfaces; name at most " + MAX_INTERFACES);
    } else if (names.contains("") || new HashSet<>(names).size() < names.size()) {
      throw new SettingsException("interfaces has an empty name, or one twice; name each once");
    }
    for (Setting<List<String>> setting : PER_INTERFACE) {
      for (String item : settings.get(setting)) {
        String name = item.substring(0, Math.max(0, item.indexOf('=')));
        if (!name.isEmpty() && !names.contains(name)) {
          throw new SettingsException(
              "%s: %s is not one of this node's interfaces, which are %s"
                  .formatted(setting.key(), name, String.join(", ", names)));
        }
      }
    }
  }

  /** A value for that very interface wins over one for all. Empty if there is neither. */
  private static String valueFor(Settings settings, Setting<List<String>> setting, String name) {
    String own = "";
    String general = "";
    for (String item : settings.get(setting)) {
      own = item.startsWith(name + "=") ? item.substring(name.length() + 1) : own;
      general = item.contains("=") ? general : item;
    }
    return own.isEmpty() ? general : own;
  }

  private static Setting<List<String>> perInterface(
      String key, Function<String, String> reader, String description) {
    return Setting.list(
        key,
        item -> {
          String text = item.toString();
          int split = text.indexOf('=');
          String name = readName(text.substring(0, Math.max(0, split)));
          String value = reader.apply(text.substring(split + 1).strip());
          return name.isEmpty() ? value : name + "=" + value;
        },
        description + "; for all interfaces, or as [\"wlan0=VALUE\"]");
  }

  /** The name goes into firewall rules and paths, so only the usual characters pass. */
  static String readName(Object value) {
    String name = Setting.readText(value);
    if (!name.isEmpty() && !name.matches("\\w[\\w.@-]{0,14}")) {
      throw Setting.expected("an interface's name of up to 15 characters, such as wlan0", value);
    }
    return name;
  }

  private static String readType(String text) {
    return Setting.readChoice(
        text,
        Arrays.stream(LinkType.values())
            .map(each -> each.name().toLowerCase(Locale.ROOT))
            .toList());
  }

  private static String readFlag(String text) {
    return Setting.readChoice(text, List.of("true", "false"));
  }

  private static String readRate(String text) {
    double mbit = text.matches("[0-9]{1,9}(\\.[0-9]{1,9})?") ? Double.parseDouble(text) : 0;
    if (mbit < LEAST_MBIT || mbit > MOST_MBIT) {
      throw Setting.expected("Mbit/s from 0.001 to 1000000, such as 6 or \"wlan0=6\"", text);
    }
    return BigDecimal.valueOf(mbit).stripTrailingZeros().toPlainString();
  }

  private static int kbit(String mbit) {
    return mbit.isEmpty() ? 0 : (int) Math.round(1000 * Double.parseDouble(mbit));
  }
}
