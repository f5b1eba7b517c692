package spbm.position.gpx;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.common.TextFiles;
import spbm.common.place.Place;
import spbm.position.xml.XmlTags;
import spbm.position.xml.XmlValues;

/** Reads the tracks of a GPX file as one way; failing those its routes, or else its waypoints. */
public final class GpxFile {
  static final int MAX_POINTS = 500_000;

  private static final int MAX_DEPTH = 100;
  private static final int SHORTEST_POINT_BYTES = "<wpt lat=1 lon=1/>".length();

  /** From the least preferred kind of point to the most. */
  private static final List<String> KINDS = List.of("wpt", "rtept", "trkpt");

  private final Path file;
  private final XmlTags tags;
  private final boolean countOnly;
  private final List<Track.Point> points = new ArrayList<>();
  private final Flaw places = new Flaw("points left out");
  private final Flaw times = new Flaw("times left out");
  private final Flaw strays = new Flaw("points left out");
  private int kind;
  private int count;
  private int depth;
  private boolean ended;

  /** The depth inside the point that is being read; 0 between points. */
  private int pointDepth;

  private @Nullable Place place;

  private GpxFile(Path file, XmlTags tags, boolean countOnly) {
    this.file = file;
    this.tags = tags;
    this.countOnly = countOnly;
  }

  /** All points that can be read. Each kind of flaw that loses something is one warning. */
  public static List<Track.Point> read(Path file, Consumer<String> warnings) {
    try {
      long bytes = Files.isRegularFile(file) ? Files.size(file) : 0;
      if (bytes > XmlTags.MAX_CHARACTERS) {
        throw new FailureException(file + " is larger than 1 GiB; split or simplify the track");
      } else if (bytes > (long) MAX_POINTS * SHORTEST_POINT_BYTES) {
        // Counting takes a fraction of the time, so a file with too many points is refused soon.
        scan(file, true);
      }
      return scan(file, false).finish(warnings);
    } catch (IOException e) {
      throw new FailureException(
          "cannot read " + file + ": " + Errors.reason(e) + "; check the name and who may read it");
    }
  }

  /** Only ASCII matters here, so the encoding that the file declares, often wrongly, does not. */
  private static GpxFile scan(Path file, boolean countOnly) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      in.mark(512);
      Charset charset = TextFiles.charsetOf(in.readNBytes(512));
      in.reset();
      charset = charset.equals(StandardCharsets.UTF_8) ? StandardCharsets.ISO_8859_1 : charset;
      GpxFile gpx = new GpxFile(file, new XmlTags(new InputStreamReader(in, charset)), countOnly);
      gpx.readTags();
      return gpx;
    }
  }

  private void readTags() {
    try {
      while (tags.next()) {
        if (tags.opens()) {
          open();
        }
        if (tags.closes()) {
          close();
        }
      }
    } catch (IOException e) {
      throw invalid(Errors.reason(e));
    }
  }

  private void open() {
    int found = kindOfTag();
    if (tags.is("gpx")) {
      // Files that were joined have a root each.
      ended = false;
      depth = 0;
      pointDepth = 0;
    } else if (found >= kind && ended) {
      strays.note("a point follows </gpx>; move it into the track");
    } else if (found == kind || (found > kind && pointDepth == 0)) {
      // A logger that lost power goes on with a new point, and leaves the last one open.
      depth = pointDepth > 0 ? pointDepth - 1 : depth;
      pointDepth = depth + 1;
      addPoint(found);
    }
    if (++depth > MAX_DEPTH && !ended) {
      throw invalid("elements nest more than " + MAX_DEPTH + " deep");
    }
  }

  private void close() {
    if (tags.is("gpx")) {
      ended = true;
    } else if (pointDepth > 0 && tags.is(KINDS.get(kind))) {
      depth = pointDepth;
      pointDepth = 0;
    } else if (place != null && pointDepth > 0 && depth == pointDepth + 1 && tags.is("time")) {
      String time = tags.opens() ? "" : tags.textBefore();
      long epochMillis = XmlValues.epochMillis(time);
      if (epochMillis == XmlValues.NO_TIME && !time.isEmpty()) {
        times.note("time is '%.40s'; write it like 2024-05-17T09:30:00Z", time);
      }
      points.set(points.size() - 1, new Track.Point(place, epochMillis));
    }
    // Markup in a description may close what it never opened.
    depth = Math.max(pointDepth, depth - 1);
  }

  private int kindOfTag() {
    int found = KINDS.size() - 1;
    while (found >= 0 && !tags.is(KINDS.get(found))) {
      found--;
    }
    return found;
  }

  private void addPoint(int found) {
    if (found > kind) {
      kind = found;
      count = 0;
      points.clear();
      places.count = 0;
      times.count = 0;
    }
    if (++count > MAX_POINTS) {
      throw new FailureException(
          where() + "more than " + MAX_POINTS + " points; split or simplify the track");
    } else if (countOnly) {
      return;
    }
    String latitude = tags.attribute("lat");
    String longitude = tags.attribute("lon");
    place = XmlValues.place(latitude, longitude);
    if (place == null) {
      places.note(
          "lat is '%.40s' and lon is '%.40s'; give degrees, from -90 to 90 and from -180 to 180",
          latitude, longitude);
    } else {
      points.add(new Track.Point(place, XmlValues.NO_TIME));
    }
  }

  private List<Track.Point> finish(Consumer<String> warnings) {
    boolean cutShort = depth > 0 && !ended;
    if (points.isEmpty() && places.count > 0) {
      throw new FailureException(places.first);
    } else if (points.isEmpty() && cutShort) {
      throw invalid("it ends with no point, and without </gpx>");
    } else if (points.isEmpty()) {
      throw new FailureException(
          file + " holds no GPX points; export a track or a route as GPX, and unpack it if zipped");
    } else if (cutShort) {
      warnings.accept(where() + "the file is cut short; points read up to there: " + points.size());
    }
    for (Flaw flaw : List.of(places, times, strays)) {
      if (flaw.count > 0) {
        warnings.accept(flaw.first + " (" + flaw.loss + ": " + flaw.count + ")");
      }
    }
    return points;
  }

  private FailureException invalid(String reason) {
    return new FailureException(where() + "not valid GPX: " + reason + "; export the track again");
  }

  private String where() {
    return file + ":" + tags.line() + ": ";
  }

  /** One kind of flaw: its first case, and how many there are. */
  private final class Flaw {
    private final String loss;
    private String first = "";
    private int count;

    Flaw(String loss) {
      this.loss = loss;
    }

    void note(String format, Object... values) {
      if (count++ == 0) {
        first = where() + format.formatted(values);
      }
    }
  }
}
