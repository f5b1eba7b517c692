package spbm.common;

import java.util.Locale;
import java.util.Map;

/**
 * How much a TOML file may hold, checked in one quick pass before it is parsed. The parser takes
 * some hundred bytes for each character that is not in a comment, and seconds for a long list.
 *
 * @param characters outside comments, with a run of spaces as one
 * @param tokens words, strings and signs
 * @param items the longest list for a key, which is known by the last part of its name; others hold
 *     100,000
 */
public record TomlLimits(int characters, int tokens, Map<String, Integer> items) {
  public static final TomlLimits USUAL = ofLists(Map.of());

  private static final int MAX_ITEMS = 100_000;
  private static final int MAX_DEPTH = 32;

  /** The parser looks ahead from each of them, so its time grows with their square. */
  private static final int MAX_BLANKS_IN_LIST = 10_000;

  /** For a program with memory to spare. */
  public static TomlLimits ofLists(Map<String, Integer> items) {
    return new TomlLimits(TomlFile.MAX_BYTES, TomlFile.MAX_BYTES, items);
  }

  /** Throws a UsageException that names the line. Faults of syntax are left to the parser. */
  void check(String text, String name) {
    // For each open bracket: the key whose list it is, or null for a brace, and its items so far.
    String[] keys = new String[MAX_DEPTH + 1];
    int[] counts = new int[MAX_DEPTH + 1];
    int depth = 0;
    int weight = 0;
    int seen = 0;
    int blankLines = 0;
    String key = "";
    char last = ' ';
    for (int at = 0; at < text.length(); ) {
      char next = text.charAt(at);
      int end = endOfToken(text, at);
      boolean blank = next == '#' || Character.isWhitespace(next);
      weight += blank ? 1 : end - at;
      seen += blank ? 0 : 1;
      blankLines = blank ? blankLines + (next == '\n' ? 1 : 0) : 0;
      if (!blank && next != ']' && (last == '[' || last == ',') && keys[depth] != null) {
        int most = items.getOrDefault(keys[depth], MAX_ITEMS);
        if (++counts[depth] > most) {
          throw past(text, at, name, keys[depth] + " has too many items; list at most %,d", most);
        }
      }
      if (weight > characters) {
        throw past(
            text, at, name, "over %,d characters outside comments; shorten the lists", characters);
      } else if (seen > tokens) {
        throw past(text, at, name, "over %,d words and signs; shorten the lists", tokens);
      } else if (depth > 0 && blankLines > MAX_BLANKS_IN_LIST) {
        throw past(
            text, at, name, "a list has over %,d idle lines; take them out", MAX_BLANKS_IN_LIST);
      } else if (next == '[' || next == '{') {
        if (++depth > MAX_DEPTH) {
          throw past(
              text,
              at,
              name,
              "brackets nest over %d deep; check that it is the right file",
              MAX_DEPTH);
        }
        keys[depth] = next == '{' ? null : last == '=' ? fullName(key) : "a list";
        counts[depth] = 0;
      } else if (next == ']' || next == '}') {
        depth = Math.max(0, depth - 1);
      } else if (isWord(next) || next == '"' || next == '\'') {
        key = end - at > 40 ? "a key" : text.substring(at, end).toLowerCase(Locale.ROOT);
        key = isWord(next) ? key : key.replaceAll(".*\\.|[^\\w-]", "");
      }
      last = blank ? last : next;
      at = end;
    }
  }

  private String fullName(String lastPart) {
    for (String name : items.keySet()) {
      if (name.endsWith("." + lastPart)) {
        return name;
      }
    }
    return lastPart;
  }

  /** A token is a string, a comment, a word, a run of spaces, or else one character. */
  private static int endOfToken(String text, int start) {
    char first = text.charAt(start);
    int end = start + 1;
    if (first == '"' || first == '\'') {
      String three = String.valueOf(first).repeat(3);
      String quote = text.startsWith(three, start) ? three : String.valueOf(first);
      for (end = start + quote.length(); end < text.length(); end++) {
        if (text.startsWith(quote, end) || (text.charAt(end) == '\n' && quote.length() == 1)) {
          return end + quote.length();
        }
        end += first == '"' && text.charAt(end) == '\\' ? 1 : 0;
      }
      return text.length();
    }
    while (end < text.length() && continues(first, text.charAt(end))) {
      end++;
    }
    return end;
  }

  private static boolean continues(char first, char next) {
    return first == '#' ? next != '\n' : first == ' ' ? next == ' ' : isWord(first) && isWord(next);
  }

  private static boolean isWord(char next) {
    return Character.isLetterOrDigit(next) || next == '_' || next == '-';
  }

  private static UsageException past(String text, int at, String name, String format, int limit) {
    long line = 1 + text.chars().limit(at).filter(each -> each == '\n').count();
    return new UsageException(name + ":" + line + ": " + String.format(Locale.ROOT, format, limit));
  }
}
