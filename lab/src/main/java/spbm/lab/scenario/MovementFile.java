package spbm.lab.scenario;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import spbm.routing.settings.Setting;
import spbm.routing.settings.SettingsException;

/** An ns-2 movement file, as setdest, BonnMotion and SUMO write them. It is read, never run. */
public final class MovementFile {
  public static final int MAX_BYTES = 64 << 20;

  private static final int MAX_LINE_CHARACTERS = 1000;
  private static final String NODE = "\\$node_\\((\\d{1,9})\\)";
  private static final Pattern PLACE = pattern(NODE + " set ([XYZ])_ (\\S+)");
  private static final Pattern HEAD =
      pattern("\\$ns_? at (\\S+) \" ?" + NODE + " setdest (\\S+) (\\S+) ([^\\s\"]+) ?\"");

  /** Hop counts for ns-2's own statistics. */
  private static final Pattern ORACLE = pattern("(\\$ns_? at \\S+ \" ?)?\\$god_ .*");

  private static final Pattern NUMBER = pattern("[-+]?(\\d+(\\.\\d*)?|\\.\\d+)(e[-+]?\\d+)?");

  private final List<Track> tracks = new ArrayList<>();
  private final int textHash;

  private record Heading(double seconds, Point to, double speed) {}

  private static final class Track {
    final List<Heading> headings = new ArrayList<>();
    double x = Double.NaN;
    double y = Double.NaN;
    int firstLine;
  }

  private MovementFile(int textHash) {
    this.textHash = textHash;
  }

  /**
   * Reads a file's text.
   *
   * @throws SettingsException with the name, the line and the cause
   */
  public static MovementFile parse(String name, String text) {
    MovementFile file = new MovementFile(text.hashCode());
    int number = 0;
    for (String line : (Iterable<String>) text.lines()::iterator) {
      number++;
      try {
        file.readLine(line, number);
      } catch (IllegalArgumentException e) {
        throw new SettingsException(name + ":" + number + ": " + e.getMessage());
      }
    }
    file.finish(name, Math.max(1, number));
    return file;
  }

  public List<Point> starts() {
    return tracks.stream().map(track -> new Point(track.x, track.y)).toList();
  }

  /** Every place at which a node starts or for which it heads. */
  Stream<Point> places() {
    return Stream.concat(starts().stream(), headings().map(Heading::to));
  }

  int textHash() {
    return textHash;
  }

  double topSpeed() {
    return headings().mapToDouble(Heading::speed).max().orElse(0);
  }

  /** A new heading replaces the one before, whether or not the node has arrived. */
  Trajectory route(int node) {
    ArrayDeque<Heading> ahead = new ArrayDeque<>(tracks.get(node).headings);
    return (seconds, from) -> {
      Trajectory.Leg leg = Trajectory.STILL.next(seconds, from);
      while (!ahead.isEmpty() && ahead.peek().seconds <= seconds) {
        Heading heading = ahead.remove();
        leg = Trajectory.Leg.toward(seconds, from, heading.to, heading.speed);
      }
      return ahead.isEmpty() ? leg : leg.until(ahead.peek().seconds);
    };
  }

  private Stream<Heading> headings() {
    return tracks.stream().flatMap(track -> track.headings.stream());
  }

  private void readLine(String raw, int number) {
    int comment = raw.indexOf('#');
    String code = comment < 0 ? raw : raw.substring(0, comment);
    if (code.length() > MAX_LINE_CHARACTERS) {
      throw Setting.expected("at most " + MAX_LINE_CHARACTERS + " characters", code.length());
    }
    String line = String.join(" ", code.strip().split("[\\s\\h]+")).replaceFirst(" ?;$", "");
    Matcher place = PLACE.matcher(line);
    Matcher head = HEAD.matcher(line);
    if (place.matches()) {
      Track track = track(place.group(1), number);
      double metres = Point.coordinate(number(place.group(3)));
      track.x = place.group(2).equalsIgnoreCase("X") ? metres : track.x;
      track.y = place.group(2).equalsIgnoreCase("Y") ? metres : track.y;
    } else if (head.matches()) {
      double seconds = Setting.readNumber(number(head.group(1)), 0, ScenarioKeys.MAX_SECONDS);
      Point to = Point.read(List.of(number(head.group(3)), number(head.group(4))));
      double speed = Setting.readNumber(number(head.group(5)), 0, ScenarioKeys.MAX_SPEED);
      track(head.group(2), number).headings.add(new Heading(seconds, to, speed));
    } else if (!line.isBlank() && !ORACLE.matcher(line).matches()) {
      throw Setting.expected(
          "$node_(N) set X_ METRES, or $ns_ at SECONDS \"$node_(N) setdest X Y SPEED\"", line);
    }
  }

  private Track track(String digits, int line) {
    int node = Selection.readNode(Integer.valueOf(digits));
    while (tracks.size() <= node) {
      Track track = new Track();
      track.firstLine = line;
      tracks.add(track);
    }
    return tracks.get(node);
  }

  private void finish(String name, int lastLine) {
    if (tracks.isEmpty()) {
      throw new SettingsException(
          name + ":" + lastLine + ": no nodes; expected lines such as $node_(0) set X_ 100");
    }
    for (int node = 0; node < tracks.size(); node++) {
      Track track = tracks.get(node);
      if (Double.isNaN(track.x + track.y)) {
        throw new SettingsException(
            String.format(
                Locale.ROOT,
                "%s:%d: node %d has no starting place; set its X_ and Y_ (nodes count from 0)",
                name,
                track.firstLine,
                node));
      }
      track.headings.sort(Comparator.comparingDouble(Heading::seconds));
    }
  }

  private static Double number(String text) {
    if (!NUMBER.matcher(text).matches()) {
      throw Setting.expected("a number", text);
    }
    return Double.valueOf(text);
  }

  private static Pattern pattern(String expression) {
    return Pattern.compile(expression, Pattern.CASE_INSENSITIVE);
  }
}
