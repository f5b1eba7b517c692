package spbm.position.xml;

import java.io.IOException;
import java.io.Reader;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Steps through the tags of XML that need not be well formed.
 *
 * <p>A conforming parser must stop at a bare {@code &}, a control character or a missing end tag,
 * all of which apps write. This one only finds tags. It skips declarations unread, so it has no
 * entities to expand and opens nothing. Names match in any case, and without their prefix.
 */
public final class XmlTags {
  public static final int MAX_ITEM_CHARACTERS = 1 << 20;
  public static final long MAX_CHARACTERS = 1L << 30;

  /** Longer text is a description or a picture, which nobody here reads. */
  private static final int KEPT_TEXT_CHARACTERS = 200;

  private static final int CASE_BIT = 'a' - 'A';

  private static final Map<String, String> ENTITIES =
      Map.of("amp", "&", "lt", "<", "gt", ">", "quot", "\"", "apos", "'");
  private static final Pattern REFERENCE =
      Pattern.compile("&(?:#(\\d{1,4})|#x(\\p{XDigit}{1,4})|(amp|lt|gt|quot|apos));");
  private static final Pattern ATTRIBUTE =
      Pattern.compile("\\G[^\\w]*+([\\w:.-]++)(?:\\s*+=\\s*+(\"[^\"]*+\"|'[^']*+'|[^\\s/]*+))?");

  private final Reader in;
  private final char[] buffer = new char[8192];
  private final char[] text = new char[KEPT_TEXT_CHARACTERS];
  private final StringBuilder tag = new StringBuilder();
  private int position;
  private int end;
  private long total;
  private int line = 1;
  private int textLength;
  private int nameStart;
  private int nameEnd;

  public XmlTags(Reader in) {
    this.in = in;
  }

  /** Moves to the next whole tag. False at the end of the input. */
  public boolean next() throws IOException {
    textLength = 0;
    while (skipText()) {
      if (peek() == '!') {
        skipDeclaration();
      } else if (readTag() && tag.charAt(0) != '?') {
        findName();
        return true;
      }
    }
    return false;
  }

  public boolean is(String name) {
    if (nameEnd - nameStart != name.length()) {
      return false;
    }
    for (int i = 0; i < name.length(); i++) {
      if ((tag.charAt(nameStart + i) | CASE_BIT) != (name.charAt(i) | CASE_BIT)) {
        return false;
      }
    }
    return true;
  }

  /** True for {@code <a>} and {@code <a/>}. */
  public boolean opens() {
    return tag.charAt(0) != '/';
  }

  /** True for {@code </a>} and {@code <a/>}. */
  public boolean closes() {
    return !opens() || tag.charAt(tag.length() - 1) == '/';
  }

  /** Empty if the tag has no such attribute. */
  public String attribute(String name) {
    Matcher found = ATTRIBUTE.matcher(tag).region(nameEnd, tag.length());
    while (found.find()) {
      String value = found.group(2);
      if (value != null && found.group(1).equalsIgnoreCase(name)) {
        boolean quoted = value.length() > 1 && (value.charAt(0) == '"' || value.charAt(0) == '\'');
        return unescape(quoted ? value.substring(1, value.length() - 1) : value);
      }
    }
    return "";
  }

  /** The start of the text between the last tag and this one. */
  public String textBefore() {
    return unescape(new String(text, 0, textLength));
  }

  public int line() {
    return line;
  }

  /** Reads up to and including the next {@code <}. What has none near its start is not XML. */
  private boolean skipText() throws IOException {
    while (peek() >= 0 && (nameEnd > 0 || total <= MAX_ITEM_CHARACTERS)) {
      while (position < end) {
        char next = buffer[position++];
        if (next == '<') {
          return true;
        }
        line += next == '\n' ? 1 : 0;
        keep(next);
      }
    }
    return false;
  }

  private void keep(char next) {
    if (textLength < text.length && (textLength > 0 || next > ' ')) {
      text[textLength++] = next;
    }
  }

  /** False if it was no tag: no tag holds a {@code <}, so the one before was part of some text. */
  private boolean readTag() throws IOException {
    tag.setLength(0);
    int first = peek();
    if (first != '/' && first != '?' && first != '_' && !Character.isLetter(first)) {
      return false;
    }
    char quote = 0;
    while (peek() >= 0) {
      int from = position;
      for (; position < end; position++) {
        char next = buffer[position];
        if (next == '<') {
          return false;
        } else if (next == '>' && quote == 0) {
          tag.append(buffer, from, position++ - from);
          return true;
        } else if (next == '\n') {
          line++;
        } else if (next == '"' || next == '\'') {
          quote = quote == 0 ? next : quote == next ? 0 : quote;
        }
      }
      checkLength(tag.append(buffer, from, end - from).length());
    }
    return false;
  }

  private void findName() {
    nameStart = opens() ? 0 : 1;
    for (nameEnd = nameStart; nameEnd < tag.length(); nameEnd++) {
      char next = tag.charAt(nameEnd);
      if (next <= ' ' || next == '/') {
        return;
      } else if (next == ':') {
        nameStart = nameEnd + 1;
      }
    }
  }

  /** A comment, character data, or one declaration of a document type. */
  private void skipDeclaration() throws IOException {
    position++;
    if (peek() == '-') {
      skipPast('-');
    } else if (peek() == '[') {
      for (int i = 0; i < "[CDATA[".length(); i++) {
        read();
      }
      skipPast(']');
    } else {
      int quote = 0;
      for (int length = 0; peek() >= 0 && (quote != 0 || "[>".indexOf(peek()) < 0); length++) {
        int next = read();
        if (next == '"' || next == '\'') {
          quote = quote == 0 ? next : quote == next ? 0 : quote;
        }
        checkLength(length);
      }
    }
  }

  /** Reads up to two of these and a {@code >}. */
  private void skipPast(char closing) throws IOException {
    int closings = 0;
    int length = 0;
    for (int next = read(); next >= 0 && (next != '>' || closings < 2); next = read()) {
      closings = next == closing ? closings + 1 : 0;
      if (closing == '-') {
        checkLength(++length);
      } else if (next != closing) {
        keep((char) next);
      }
    }
  }

  private static void checkLength(int length) throws IOException {
    if (length > MAX_ITEM_CHARACTERS) {
      throw new IOException("a tag or comment has over " + MAX_ITEM_CHARACTERS + " characters");
    }
  }

  private int read() throws IOException {
    int next = peek();
    position += next < 0 ? 0 : 1;
    line += next == '\n' ? 1 : 0;
    return next;
  }

  private int peek() throws IOException {
    if (position == end) {
      position = 0;
      end = Math.max(0, in.read(buffer));
      total += end;
      if (total > MAX_CHARACTERS) {
        throw new IOException("it has over " + MAX_CHARACTERS + " characters");
      }
    }
    return position < end ? buffer[position] : -1;
  }

  private static String unescape(String raw) {
    return (raw.indexOf('&') < 0 ? raw : REFERENCE.matcher(raw).replaceAll(XmlTags::meaning))
        .strip();
  }

  private static String meaning(MatchResult reference) {
    if (reference.group(3) != null) {
      return ENTITIES.getOrDefault(reference.group(3), "");
    }
    int code =
        reference.group(1) != null
            ? Integer.parseInt(reference.group(1))
            : Integer.parseInt(reference.group(2), 16);
    return Matcher.quoteReplacement(Character.toString(code));
  }
}
