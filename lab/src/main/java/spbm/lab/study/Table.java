package spbm.lab.study;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import spbm.common.Assignment;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;
import spbm.routing.settings.SettingsException;

/**
 * One table of a study file, with all that lies below it. A {@link SettingsException} from here
 * names the line.
 *
 * @param name the last part of its dotted name, in lower case
 * @param where its first line that holds a key, or else its heading
 * @param entries with keys relative to this table
 */
record Table(String name, String where, List<Assignment> entries) {
  static Setting<String> text(String key) {
    return Setting.text(key, "", "");
  }

  /** A key that holds names of tables or points. */
  static Setting<List<String>> names(String key) {
    return Setting.list(key, value -> Sweep.nameOf(value).toLowerCase(Locale.ROOT), "");
  }

  static String unknown(String kind, String name, Collection<String> known) {
    return "there is no " + kind + " '" + name + "'; choose from " + String.join(", ", known);
  }

  /** This table, with another's entries for the keys that it does not have. */
  Table over(Table other) {
    Set<String> own = new HashSet<>();
    entries.forEach(each -> own.add(each.key().toLowerCase(Locale.ROOT)));
    Stream<Assignment> inherited =
        other.entries.stream().filter(each -> !own.contains(each.key().toLowerCase(Locale.ROOT)));
    return new Table(name, where, Stream.concat(inherited, entries.stream()).toList());
  }

  /** Reads some keys, whatever else the table holds. */
  Settings peek(Setting<?>... wanted) {
    List<Assignment> some =
        entries.stream()
            .filter(each -> Stream.of(wanted).anyMatch(k -> k.key().equalsIgnoreCase(each.key())))
            .toList();
    return new Table(name, where, some).read(wanted);
  }

  void demandOneOf(Setting<?> key, String kind, String typed, Collection<String> known) {
    if (!known.contains(typed)) {
      throw wrong(key, unknown(kind, typed, known));
    }
  }

  Table child(String childName) {
    String prefix = childName + ".";
    List<Assignment> below =
        entries.stream()
            .filter(each -> each.key().regionMatches(true, 0, prefix, 0, prefix.length()))
            .map(
                each ->
                    new Assignment(
                        each.key().substring(prefix.length()), each.value(), each.where()))
            .toList();
    return new Table(childName, below.isEmpty() ? where : below.get(0).where(), below);
  }

  /** The tables {@code [kind.NAME]}, in the order of the file. */
  List<Table> each(String kind) {
    Table parent = child(kind);
    Set<String> names = new LinkedHashSet<>();
    for (Assignment entry : parent.entries) {
      if (entry.key().isEmpty()) {
        continue;
      } else if (!entry.key().matches("[\\w-]{1,60}\\..*")) {
        throw new SettingsException(
            entry.where()
                + ": expected a table ["
                + kind
                + ".NAME] above this key, with a name of letters, digits, - and _");
      }
      names.add(head(entry));
    }
    if (names.size() > StudyFile.MAX_ITEMS) {
      throw wrong("more than " + StudyFile.MAX_ITEMS + " tables [" + kind + "]; split the study");
    }
    return names.stream().map(parent::child).toList();
  }

  Table without(String... heads) {
    List<Assignment> rest =
        entries.stream().filter(each -> !List.of(heads).contains(head(each))).toList();
    return new Table(name, where, rest);
  }

  /** Reads the entries, and refuses any key that is not known. */
  Settings read(Setting<?>... known) {
    Settings settings = Settings.defaults(List.of(known));
    for (Assignment each : entries) {
      if (!each.isEmptyTable()) {
        settings = settings.with(each.key(), each.value(), each.where());
      } else if (!each.key().isEmpty()) {
        throw new SettingsException(
            each.where() + ": there is no table '" + head(each) + "' here; check its spelling");
      }
    }
    return settings;
  }

  String whereIs(Setting<?> key) {
    return entries.stream()
        .filter(each -> each.key().equalsIgnoreCase(key.key()))
        .map(Assignment::where)
        .findFirst()
        .orElse(where);
  }

  SettingsException wrong(Setting<?> key, String cause) {
    return new SettingsException(whereIs(key) + ": " + key.key() + ": " + cause);
  }

  SettingsException wrong(String cause) {
    return new SettingsException(where + ": " + cause);
  }

  private static String head(Assignment entry) {
    return entry.key().split("\\.", 2)[0].toLowerCase(Locale.ROOT);
  }
}
