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

  private TomlFile() {}

  public static List<Assignment> read(Path file) {
    return read(file, MAX_BYTES);
  }

  public static List<Assignment> read(Path file, int maxBytes) {
    return parse(TextFiles.read(file, maxBytes), file.toString());
  }

  /** The assignments in the order of the text. The name is for messages. */
  public static List<Assignment> parse(String text, String name) {
    try {
      TomlParseResult parsed = Toml.parse(text);
      if (parsed.hasErrors()) {
        TomlParseError error = parsed.errors().get(0);
        int line = error.position().line();
        throw new UsageException(
            name + ":" + line + ": " + error.getMessage() + "; " + remedy(text, line));
      }
      List<Assignment> all = new ArrayList<>();
      flatten(parsed, "", name, all);
      refuseRepeats(all);
      return all;
    } catch (StackOverflowError e) {
      throw new UsageException(
          name + ": brackets nest too deeply; check that it is the right file");
    }
  }

  private static String remedy(String text, int lineNumber) {
    String line = text.lines().skip(lineNumber - 1L).findFirst().orElse("");
    if (line.matches("[^#]*[\u2018\u2019\u201c\u201d\u201e].*")) {
      return "replace the curly quotes with straight ones";
    } else if (line.matches("[^#]*[\u00a0\u200b\u202f].*")) {
      return "the line holds a no-break or invisible space, so type it again";
    }
    return "write each key once, as key = value, with text in \"quotes\"";
  }

  private static void flatten(TomlTable table, String prefix, String name, List<Assignment> all) {
    for (Map.Entry<String, Object> entry : table.entrySet()) {
      String key = prefix + entry.getKey();
      if (entry.getValue() instanceof TomlTable inner) {
        flatten(inner, key + ".", name, all);
      } else {
        TomlPosition position = table.inputPositionOf(List.of(entry.getKey()));
        String where = position == null ? name : name + ":" + position.line();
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
      if (earlier != null) {
        throw new UsageException(
            each.where() + ": " + each.key() + " is also set at " + earlier.where() + "; keep one");
      }
    }
  }
}
