package spbm.daemon.settings;

import java.util.List;
import java.util.stream.Collectors;
import spbm.control.client.Json;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;

/** Settings written the way that the settings file takes them. */
public final class SettingsText {
  private SettingsText() {}

  /** {@code key = value}. */
  public static String line(Settings settings, Setting<?> setting) {
    return setting.key() + " = " + toml(settings.get(setting));
  }

  static String toml(Object value) {
    if (value instanceof List<?> items) {
      return items.stream().map(SettingsText::toml).collect(Collectors.joining(", ", "[", "]"));
    } else if (value instanceof Double number) {
      return java.math.BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    } else if (value instanceof Number || value instanceof Boolean) {
      return value.toString();
    }
    return Json.write(value.toString());
  }
}
