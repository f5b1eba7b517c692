package spbm.position.gpx;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.common.TextFiles;
import spbm.common.place.Place;
import spbm.position.fix.Fix;

/** Reads the tracks of a GPX file as one way; failing those its routes, or else its waypoints. */
public final class GpxFile {
  static final int MAX_POINTS = 500_000;
  static final int MAX_ITEM_CHARACTERS = 1 << 20;

  private static final int MAX_DEPTH = 100;
  private static final int MAX_TIME_CHARACTERS = 100;
  private static final double WALK_METRES_PER_SECOND = 1.4;

  /** From the least preferred kind of point to the most. */
  private static final List<String> KINDS = List.of("wpt", "rtept", "trkpt");

  private final Path file;
  private final XMLStreamReader xml;
  private final ItemLimit text;
  private final List<Track.Point> points = new ArrayList<>();
  private int kind;
  private int depth;
  private @Nullable Long lastEpochMillis;

  private GpxFile(Path file, ItemLimit text) throws XMLStreamException {
    this.file = file;
    this.text = text;
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Exporters forget to declare the prefixes of their extensions.
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    xml = factory.createXMLStreamReader(text);
  }

  public static List<Track.Point> read(Path file) {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      return new GpxFile(file, new ItemLimit(decode(in))).readPoints();
    } catch (IOException e) {
      throw new FailureException(
          "cannot read " + file + ": " + Errors.reason(e) + "; check the name and who may read it");
    } catch (XMLStreamException e) {
      int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNumber());
      String reason = Errors.reason(e).replaceFirst("(?s).*Message: ", "").replaceFirst("\\.$", "");
      throw new FailureException(
          file + ":" + line + ": not valid GPX: " + reason + "; export the track again", e);
    }
  }

  /** Only ASCII matters here, so the encoding that the file declares, often wrongly, does not. */
  private static Reader decode(InputStream in) throws IOException {
    in.mark(512);
    byte[] start = in.readNBytes(512);
    in.reset();
    Reader text = new BufferedReader(new InputStreamReader(in, TextFiles.charsetOf(start)));
    int skipped = 0;
    int next;
    do {
      text.mark(1);
      next = text.read();
    } while ((next == '\uFEFF' || Character.isWhitespace(next)) && ++skipped < MAX_ITEM_CHARACTERS);
    text.reset();
    return text;
  }

  private List<Track.Point> readPoints() throws XMLStreamException {
    // What follows the root element is not read: loggers pad their files.
    do {
      int event = next();
      int found = event == XMLStreamConstants.START_ELEMENT ? KINDS.indexOf(name()) : -1;
      if (found > kind) {
        kind = found;
        points.clear();
      }
      if (found == kind) {
        readPoint();
      }
    } while (depth > 0 || !xml.isEndElement());
    if (points.isEmpty()) {
      throw new FailureException(file + " holds no GPX points; export a track or a route as GPX");
    }
    return points;
  }

  private void readPoint() throws XMLStreamException {
    double latitude = degrees("lat", 90);
    Place place = new Place(latitude, degrees("lon", 180));
    int pointDepth = depth;
    Long epochMillis = null;
    while (depth >= pointDepth) {
      if (next() == XMLStreamConstants.START_ELEMENT
          && depth == pointDepth + 1
          && name().equals("time")) {
        epochMillis = readTime();
      }
    }
    add(place, epochMillis);
  }

  private void add(Place place, @Nullable Long epochMillis) {
    if (points.size() == MAX_POINTS) {
      throw fault("more than " + MAX_POINTS + " points; split or simplify the track");
    }
    long dueMillis = 0;
    if (!points.isEmpty()) {
      Track.Point last = points.get(points.size() - 1);
      long stepMillis =
          epochMillis == null || lastEpochMillis == null
              ? Math.round(last.place().metresTo(place) / WALK_METRES_PER_SECOND * 1000)
              : Math.max(0, epochMillis - lastEpochMillis);
      dueMillis = last.dueMillis() + stepMillis;
    }
    lastEpochMillis = epochMillis;
    int timeOfDay = epochMillis == null ? Fix.NO_TIME : Fix.timeOfDay(epochMillis);
    points.add(new Track.Point(place, timeOfDay, dueMillis));
  }

  private double degrees(String attribute, int limit) {
    String value = "";
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equalsIgnoreCase(attribute)) {
        value = xml.getAttributeValue(i).strip();
      }
    }
    if (!value.matches("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?")
        || Math.abs(Double.parseDouble(value)) > limit) {
      throw fault(
          "%s is '%.40s'; give degrees from -%s to %3$s, with a decimal point"
              .formatted(attribute, value, limit));
    }
    return Double.parseDouble(value);
  }

  /** A time with no zone is in UTC, as GPX lays down. */
  private @Nullable Long readTime() throws XMLStreamException {
    StringBuilder content = new StringBuilder();
    for (int timeDepth = depth; depth >= timeDepth; ) {
      if (next() == XMLStreamConstants.CHARACTERS && content.length() < MAX_TIME_CHARACTERS) {
        content.append(xml.getText().strip());
      }
    }
    String time = content.toString().toUpperCase(Locale.ROOT).replace(' ', 'T');
    if (time.isEmpty()) {
      return null;
    }
    time = time.replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2");
    try {
      boolean zoned = time.matches(".*T[^+Z-]*+[+Z-].*");
      return OffsetDateTime.parse(zoned ? time : time + "Z").toInstant().toEpochMilli();
    } catch (DateTimeException | ArithmeticException e) {
      throw fault("time is '%.40s'; write it like 2024-05-17T09:30:00Z".formatted(content));
    }
  }

  private int next() throws XMLStreamException {
    text.startItem();
    int event = xml.next();
    if (event == XMLStreamConstants.START_ELEMENT && ++depth > MAX_DEPTH) {
      throw fault("elements nest more than " + MAX_DEPTH + " deep; export the track again");
    } else if (event == XMLStreamConstants.END_ELEMENT) {
      depth--;
    }
    return event;
  }

  private String name() {
    String name = xml.getLocalName();
    return name.substring(name.indexOf(':') + 1).toLowerCase(Locale.ROOT);
  }

  private FailureException fault(String message) {
    return new FailureException(file + ":" + xml.getLocation().getLineNumber() + ": " + message);
  }

  /** The parser holds a whole tag or comment in memory, however long. */
  private static final class ItemLimit extends FilterReader {
    private int characters;

    ItemLimit(Reader in) {
      super(in);
    }

    void startItem() {
      characters = 0;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      if (characters > MAX_ITEM_CHARACTERS) {
        throw new IOException("a tag or comment has over " + MAX_ITEM_CHARACTERS + " characters");
      }
      int count = super.read(buffer, offset, length);
      characters += count;
      return count;
    }
  }
}
