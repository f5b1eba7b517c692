package spbm.lab.measured;

import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A table with the columns from, to and delivery, as people and spreadsheets save it. */
final class CsvLinks {
  private static final List<String> COLUMNS = List.of("from", "to", "delivery");
  private static final String SEPARATORS = ",;\t|";

  /** Titles and notes may stand above the header. */
  private static final int MAX_LINES_ABOVE = 100;

  private static final int MAX_NAME_LENGTH = 255;

  private static final Pattern SHARE =
      Pattern.compile(
          "(\\+?(?:\\d{1,20}[.,]?\\d{0,20}|[.,]\\d{1,20})(?:[eE][-+]?\\d{1,3})?) ?(%?)");

  /** Spreadsheets may show node 7 as 07 or 7.0. */
  private static final Pattern WHOLE_NUMBER = Pattern.compile("\\+?0*(\\d{1,18})(?:[.,]0{1,2})?");

  private final LinkCollector links;
  private final Map<String, Long> firstLines = new LinkedHashMap<>();
  private final Set<String> speakers = new HashSet<>();
  private final Set<String> listeners = new HashSet<>();

  /** Where the header stands, and how it is written. */
  private record Header(int line, char separator, List<String> names) {
    String field(List<String> row, String column) {
      int index = names.indexOf(column);
      return index < row.size() ? row.get(index) : "";
    }
  }

  CsvLinks(LinkCollector links) {
    this.links = links;
  }

  MeasuredMesh read(String text) {
    Header header = findHeader(text);
    int start = 0;
    for (int line = 0; line < header.line; line++) {
      int end = text.indexOf('\n', start);
      start = end < 0 ? text.length() : end + 1;
    }
    long line = header.line;
    try {
      for (CsvRecord record : records(text.substring(start), header.separator)) {
        line = header.line + record.getStartingLineNumber();
        List<String> row = fields(record);
        if (!row.stream().allMatch(String::isEmpty) && !lowerCase(row).equals(header.names)) {
          readRow(line, header, row);
        }
      }
    } catch (CsvParseException e) {
      throw links.wrong(line + 1, "a quote is not closed, or a row is far too long");
    }
    // A misspelt name would otherwise become one more node.
    firstLines.forEach(
        (name, first) -> {
          if (!speakers.contains(name) || !listeners.contains(name)) {
            throw links.wrong(
                first,
                "'%s' is never under '%s'; check its spelling, or add the way back with delivery 0"
                    .formatted(name, speakers.contains(name) ? "to" : "from"));
          }
        });
    return links.finish(header.line);
  }

  private Header findHeader(String text) {
    List<String> lines = text.lines().limit(MAX_LINES_ABOVE).toList();
    for (int i = 0; i < lines.size(); i++) {
      for (char separator : SEPARATORS.toCharArray()) {
        List<String> names = lowerCase(fieldsOf(lines.get(i), separator));
        if (names.containsAll(COLUMNS)) {
          if (names.stream().filter(COLUMNS::contains).count() > COLUMNS.size()) {
            throw links.wrong(i + 1, "the header has from, to or delivery twice; keep one of each");
          }
          return new Header(i + 1, separator, names);
        }
      }
    }
    throw links.expected(
        1, "the header from,to,delivery, or NetJSON", lines.isEmpty() ? "" : lines.get(0));
  }

  private void readRow(long line, Header header, List<String> row) {
    // A decimal comma without quotes would otherwise turn 0,85 into 0.
    int width = header.names.size();
    while (header.names.get(width - 1).isEmpty()) {
      width--;
    }
    if (row.stream().skip(width).anyMatch(field -> !field.isEmpty())) {
      throw links.wrong(line, "more fields than the header has; write decimals with a point");
    }
    String from = node(line, header.field(row, "from"), "from");
    String to = node(line, header.field(row, "to"), "to");
    double delivery = share(line, header.field(row, "delivery"));
    double earlier = links.delivery(from, to);
    if (from.equals(to)) {
      throw links.expected(line, "another node under 'to' than under 'from'", to);
    } else if (!Double.isNaN(earlier) && earlier != delivery) {
      throw links.wrong(line, "an earlier row gives this direction " + earlier + "; keep one");
    }
    speakers.add(from);
    listeners.add(to);
    links.addLink(from, to, delivery);
  }

  private String node(long line, String text, String column) {
    if (text.isEmpty()
        || text.length() > MAX_NAME_LENGTH
        || text.chars().anyMatch(Character::isISOControl)) {
      throw links.expected(line, "a node's name or number under '" + column + "'", text);
    }
    Matcher number = WHOLE_NUMBER.matcher(text);
    String name = number.matches() ? number.group(1) : text.toLowerCase(Locale.ROOT);
    links.addNode(line, name);
    firstLines.putIfAbsent(name, line);
    return name;
  }

  private double share(long line, String text) {
    Matcher share = SHARE.matcher(text);
    if (share.matches()) {
      BigDecimal number = new BigDecimal(share.group(1).replace(',', '.'));
      double value = number.movePointLeft(share.group(2).isEmpty() ? 0 : 2).doubleValue();
      if (value <= 1) {
        return value;
      }
    }
    throw links.expected(line, "a delivery from 0 to 1, such as 0.85 or 85%", text);
  }

  private static List<String> fieldsOf(String line, char separator) {
    try {
      // Some write the header as a comment.
      return records(line.replaceFirst("^#+", ""), separator).stream()
          .findFirst()
          .map(CsvLinks::fields)
          .orElse(List.of());
    } catch (CsvParseException e) {
      return List.of();
    }
  }

  private static CsvReader<CsvRecord> records(String text, char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .commentStrategy(CommentStrategy.SKIP)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .trimWhitespacesAroundQuotes(true)
        .ofCsvRecord(text);
  }

  private static List<String> fields(CsvRecord record) {
    return record.getFields().stream()
        .map(field -> Normalizer.normalize(field, Normalizer.Form.NFKC).strip())
        .toList();
  }

  private static List<String> lowerCase(List<String> fields) {
    return fields.stream().map(field -> field.toLowerCase(Locale.ROOT)).toList();
  }
}
