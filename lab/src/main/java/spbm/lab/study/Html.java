package spbm.lab.study;

import java.util.Arrays;
import java.util.stream.Collectors;

/** Keeps a study's own words as text in its report. */
final class Html {
  private Html() {}

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  static String element(String name, String text) {
    return "<" + name + ">" + escape(text) + "</" + name + ">";
  }

  /** A blank line starts a new paragraph. */
  static String paragraphs(String text) {
    return Arrays.stream(text.split("\\n[ \\t]*\\n"))
        .filter(each -> !each.isBlank())
        .map(each -> element("p", each.strip()))
        .collect(Collectors.joining("\n"));
  }
}
