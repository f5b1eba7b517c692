package spbm.routing.settings;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Checked values for a known set of keys. Immutable. */
public final class Settings {
  private final List<Setting<?>> known;
  private final Map<String, Object> values;

  private Settings(List<Setting<?>> known, Map<String, Object> values) {
    this.known = known;
    this.values = values;
  }

  /** Every setting at its default. */
  public static Settings defaults(Collection<? extends Setting<?>> known) {
    // By key, since the first use of a record's own hashCode costs the daemon's start 25 ms.
    Map<String, Setting<?>> byKey = new LinkedHashMap<>();
    for (Setting<?> setting : known) {
      byKey.putIfAbsent(setting.key(), setting);
    }
    return new Settings(List.copyOf(byKey.values()), Map.of());
  }

  /**
   * These settings with one more value. {@code where} names its source for a message, such as
   * {@code spbm.toml:12} or {@code --set}.
   *
   * @throws SettingsException for an unknown key or a wrong value
   */
  public Settings with(String key, Object value, String where) {
    for (Setting<?> setting : known) {
      if (setting.key().equalsIgnoreCase(key)) {
        Map<String, Object> changed = new HashMap<>(values);
        try {
          changed.put(setting.key(), setting.reader().apply(value));
        } catch (IllegalArgumentException e) {
          throw new SettingsException(where + ": " + setting.key() + ": " + e.getMessage());
        }
        return new Settings(known, changed);
      }
    }
    throw new SettingsException(where + ": unknown key '" + key + "'; " + remedy(key, where));
  }

  @SuppressWarnings("unchecked") // with() stores only what the setting's own reader returned.
  public <T> T get(Setting<T> setting) {
    return (T) values.getOrDefault(setting.key(), setting.defaultValue());
  }

  /** A setting in seconds, as nanoseconds. */
  public long nanos(Setting<Double> seconds) {
    return Math.round(get(seconds) * 1e9);
  }

  public boolean isSet(Setting<?> setting) {
    return values.containsKey(setting.key());
  }

  public List<Setting<?>> known() {
    return known;
  }

  /**
   * In TOML a heading takes in every line below it, which surprises those who add one at the end.
   */
  private String remedy(String key, String where) {
    for (Setting<?> setting : known) {
      int table = key.length() - setting.key().length() - 1;
      if (!where.startsWith("-")
          && table > 0
          && key.regionMatches(true, table, "." + setting.key(), 0, setting.key().length() + 1)) {
        return "move the line above [%s] and any other table, as %s = ..."
            .formatted(key.substring(0, table), setting.key());
      }
    }
    return "did you mean '" + nearestKey(key) + "'?";
  }

  private String nearestKey(String key) {
    String typed = key.substring(0, Math.min(key.length(), 100)).toLowerCase(Locale.ROOT);
    // A right name under the wrong table is the likeliest slip.
    String name = typed.substring(typed.lastIndexOf('.') + 1);
    return known.stream()
        .map(Setting::key)
        .min(
            Comparator.comparingInt(
                each ->
                    Math.min(
                        editDistance(typed, each), ("." + each).endsWith("." + name) ? 2 : 999)))
        .orElse("");
  }

  private static int editDistance(String a, String b) {
    int[] row = new int[b.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
