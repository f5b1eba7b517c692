package spbm.common;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says what to change in a line that is not TOML. */
final class TomlRemedies {
  private static final int MAX_SHOWN_CHARACTERS = 200;
  private static final String NUMBER = "[+-]?\\d++(\\.\\d++)?";

  private TomlRemedies() {}

  static String of(String parserMessage, String whole) {
    String line = whole.substring(0, Math.min(whole.length(), MAX_SHOWN_CHARACTERS)).strip();
    Matcher pair = Pattern.compile("([\\w.-]++)\\s*+([=:]?)\\s*+(.*?)(\\s+#.*)?").matcher(line);
    if (parserMessage.contains("previously defined")) {
      return "write each key and each [table] once";
    } else if (line.matches("[^#]*[\u2018\u2019\u201c\u201d\u201e].*")) {
      return "replace the curly quotes with straight ones";
    } else if (line.matches("[^#]*[\u00a0\u200b\u202f].*")) {
      return "the line holds a no-break or invisible space, so type it again";
    } else if (line.startsWith("```")) {
      return "take out the lines with ```, which came with the copy";
    } else if (line.matches("(;|//|/\\*|--).*|[^#]*\\s(;|//)(\\s.*)?")) {
      return "start a comment with #";
    } else if (line.matches("\\[[^\\],]*")) {
      return "close the bracket with ]";
    } else if (!pair.matches() || pair.group(1).matches(NUMBER)) {
      return "write key = value or [table], close each quote and bracket, and put commas in a list";
    } else if (!pair.group(2).equals("=")) {
      return "write = between the key and its value, and close any list above";
    }
    return ofValue(pair.group(1), pair.group(3));
  }

  private static String ofValue(String key, String value) {
    if (value.isEmpty()) {
      return "give " + key + " a value, or take the line out";
    } else if (value.endsWith(";") || value.endsWith(",")) {
      return "take the last " + value.charAt(value.length() - 1) + " away";
    } else if (value.matches("(?i)true|false|yes|no")) {
      return "write true or false, in small letters";
    } else if (value.matches(
        "[+-]?\\d++(,\\d++|( \\d{3})++|(\\.\\d{3}){2}|(,\\d{3})++(\\.\\d++)?)|-?\\.\\d++|0\\d++")) {
      return "write a number like 16000 or 0.5, and a list in brackets";
    } else if (value.matches(NUMBER + " ?([km]?m|m?s|sec|min|h|m/s|%|[A-Za-z]{3,})")) {
      return "leave the unit out; lengths are in metres and times in seconds";
    } else if (value.matches(NUMBER + "(\\s*+,\\s*+" + NUMBER + ")++")) {
      return "put the value in brackets or quotes: " + key + " = [" + value + "]";
    } else if (value.startsWith("[")) {
      return "put commas between the items and text in \"quotes\", and close the list with ]";
    } else if (value.startsWith("\"") || value.startsWith("'")) {
      return value.contains("\\")
          ? "write \\ as \\\\, or put the text in 'single quotes'"
          : "close the quotes, write a quote within them as \\\", and put a list in brackets";
    }
    return "put text in quotes, and a list in brackets: %s = \"%s\""
        .formatted(key, value.replace("\\", "\\\\").replace("\"", "\\\""));
  }
}
