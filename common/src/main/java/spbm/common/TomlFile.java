package spbm.common;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** A TOML file as a flat list of assignments. Every fault in it is a {@link UsageException}. */
public final class TomlFile {
  public static final int MAX_BYTES = 4 << 20;

  private static final int TRIAL_CHARACTERS = 2048;

  private TomlFile() {}

  public static List<Assignment> read(Path file, TomlLimits limits) {
    return keysOnly(readWithTables(file, limits));
  }

  /** Also holds an entry for each table that {@linkplain Assignment#isEmptyTable is empty}. */
  public static List<Assignment> readWithTables(Path file, TomlLimits limits) {
    return parse(TextFiles.read(file, MAX_BYTES), file.toString(), limits);
  }

  /** The assignments in the order of the text. The name is for messages. */
  public static List<Assignment> parse(String text, String name) {
    return keysOnly(parse(text, name, TomlLimits.USUAL));
  }

  private static List<Assignment> keysOnly(List<Assignment> all) {
    List<Assignment> keys = new ArrayList<>(all);
    keys.removeIf(Assignment::isEmptyTable);
    return keys;
  }

  private static List<Assignment> parse(String text, String name, TomlLimits limits) {
    limits.check(text, name);
    try {
      // The parser would go on through a long file that is not TOML at all, fault after fault.
      if (text.length() > 4 * TRIAL_CHARACTERS) {
        String start = text.substring(0, TRIAL_CHARACTERS);
        refuseFault(Toml.parse(start), start.lines().count() - 1, text, name);
      }
      TomlParseResult parsed = Toml.parse(text);
      refuseFault(parsed, Long.MAX_VALUE, text, name);
      List<Assignment> all = new ArrayList<>();
      flatten(parsed, "", name, all);
      refuseRepeats(all);
      return all;
    } catch (StackOverflowError e) {
      throw new UsageException(name + ": keys nest too deeply; check that it is the right file");
    }
  }

  private static void refuseFault(TomlParseResult parsed, long lastLine, String text, String name) {
    if (parsed.hasErrors() && parsed.errors().get(0).position().line() <= lastLine) {
      TomlParseError error = parsed.errors().get(0);
      int line = error.position().line();
      String typed = text.lines().skip(line - 1L).findFirst().orElse("");
      String cause = String.valueOf(error.getMessage()).replaceFirst("(?s), expected .*", "");
      throw new UsageException(
          "%s:%s: %.200s; %s".formatted(name, line, cause, TomlRemedies.of(cause, typed)));
    }
  }

  private static void flatten(TomlTable table, String prefix, String name, List<Assignment> all) {
    for (Map.Entry<String, Object> entry : table.entrySet()) {
      String key = prefix + entry.getKey();
      TomlPosition position = table.inputPositionOf(List.of(entry.getKey()));
      String where = position == null ? name : name + ":" + position.line();
      if (entry.getValue() instanceof TomlTable inner && inner.isEmpty()) {
        all.add(Assignment.emptyTable(key, where));
      } else if (entry.getValue() instanceof TomlTable inner) {
        flatten(inner, key + ".", name, all);
      } else {
        all.add(new Assignment(key, plain(entry.getValue(), key, where), where));
      }
    }
  }

  private static Object plain(Object value, String key, String where) {
    if (value instanceof TomlArray array) {
      return array.toList().stream().map(each -> plain(each, key, where)).toList();
    } else if (value instanceof TomlTable) {
      throw new UsageException(
          where
              + ": "
              + key
              + " is a list of tables; write ["
              + key
              + "] once, with single brackets");
    }
    return value instanceof Number || value instanceof Boolean ? value : value.toString();
  }

  /** Keys match in any letter case, so two spellings of one key would be ambiguous. */
  private static void refuseRepeats(List<Assignment> all) {
    Map<String, Assignment> seen = new HashMap<>();
    for (Assignment each : all) {
      Assignment earlier = seen.put(each.key().toLowerCase(Locale.ROOT), each);
      if (earlier != null && !each.isEmptyTable()) {
        throw new UsageException(
            each.where() + ": " + each.key() + " is also set at " + earlier.where() + "; keep one");
      }
    }
  }
}
