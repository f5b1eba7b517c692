package spbm.lab.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.TreeMap;
import spbm.routing.settings.Setting;

/** Turns the lines of a movement file into each node's steps, in the file's own coordinates. */
final class MovementLines {
  private static final int MAX_LINE_CHARACTERS = 1000;

  /** Enough for coordinates in UTM or on a web map, which are then shifted. */
  private static final double MAX_COORDINATE = 1e8;

  /** Enough for seconds since 1970. */
  private static final double MAX_SECONDS = 1e10;

  /** What scripts tell a node or the simulator besides where nodes go. */
  private static final Set<String> IDLE_VERBS =
      Set.of("random-motion", "initial_node_pos", "color", "label", "shape", "add-mark", "reset");

  /** How SUMO and BonnMotion say that a node comes and goes. */
  private static final Set<String> SWITCH_VERBS = Set.of("start", "stop", "activate", "deactivate");

  /** A heading, or at infinite speed a jump, in which a coordinate that is NaN stays. */
  record Step(double seconds, Point to, double speed) {
    boolean jumps() {
      return speed > ScenarioKeys.MAX_SPEED;
    }
  }

  static final class Steps {
    final List<Step> list = new ArrayList<>();
    final double[] start = {Double.NaN, Double.NaN, 0};
    final int firstLine;

    /** The end of the last heading that had a height. */
    private double[] reached = start;

    Steps(int firstLine) {
      this.firstLine = firstLine;
    }
  }

  /** By the number that the file gives each. */
  final Map<Long, Steps> nodes = new TreeMap<>();

  /** The first line that switches a node on or off; 0 if none does. */
  int switchLine;

  private int number;
  private int waypointWords = 3;
  private boolean script;

  int lineNumber() {
    return number;
  }

  /** Throws IllegalArgumentException with what it expected. */
  void read(String line) {
    number++;
    waypointWords = line.startsWith("#3D") ? 4 : waypointWords;
    int comment = line.indexOf('#');
    String code = (comment < 0 ? line : line.substring(0, comment)).strip();
    if (!script && !code.isEmpty() && Character.isDigit(code.charAt(0))) {
      waypoints(words(code));
    } else if (code.length() > MAX_LINE_CHARACTERS) {
      throw Setting.expected("at most " + MAX_LINE_CHARACTERS + " characters", code.length());
    } else {
      for (String command : code.split(";")) {
        List<String> words = words(command);
        script |= !words.isEmpty();
        if (!words.isEmpty() && !command(words)) {
          throw Setting.expected(
              "$node_(N) set X_ METRES, or $ns_ at SECONDS \"$node_(N) setdest X Y SPEED\"",
              command.strip());
        }
      }
    }
  }

  private boolean command(List<String> all) {
    boolean timed =
        all.size() > 3 && all.get(0).startsWith("$") && all.get(1).equalsIgnoreCase("at");
    List<String> words = timed ? all.subList(3, all.size()) : all;
    String subject = words.get(0).toLowerCase(Locale.ROOT);
    String verb = words.size() > 1 ? words.get(1).toLowerCase(Locale.ROOT) : "";
    if (subject.startsWith("$god") || (subject.equals("set") && isHelper(verb))) {
      return true;
    } else if (!subject.startsWith("$")) {
      return false;
    } else if (SWITCH_VERBS.contains(verb)) {
      switchLine = switchLine == 0 ? number : switchLine;
      return true;
    }
    long id = nodeNumber(subject);
    double seconds = timed ? number(all.get(2), 0, MAX_SECONDS) : 0;
    if (id >= 0 && verb.equals("setdest") && (words.size() == 5 || words.size() == 6)) {
      head(node(id), seconds, words.subList(2, words.size()));
      return true;
    }
    int axis =
        words.size() == 4
            ? List.of("X_", "Y_", "Z_").indexOf(words.get(2).toUpperCase(Locale.ROOT))
            : -1;
    if (id >= 0 && verb.equals("set") && axis >= 0) {
      place(node(id), timed, seconds, axis, coordinate(words.get(3)));
      return true;
    }
    return IDLE_VERBS.contains(verb);
  }

  /** ns-2's oracle of hop counts, and the agent through which BonnMotion switches a node. */
  private static boolean isHelper(String variable) {
    return variable.startsWith("god") || variable.equals("routingagent");
  }

  private static void place(Steps node, boolean timed, double seconds, int axis, double metres) {
    if (!timed || (seconds == 0 && node.list.isEmpty())) {
      node.start[axis] = metres;
    } else if (axis < 2) {
      Point to = axis == 0 ? new Point(metres, Double.NaN) : new Point(Double.NaN, metres);
      node.list.add(new Step(seconds, to, Double.POSITIVE_INFINITY));
    }
  }

  /** The words are X, Y, perhaps a height, and the speed along the slope. */
  private static void head(Steps node, double seconds, List<String> words) {
    Point to = new Point(coordinate(words.get(0)), coordinate(words.get(1)));
    String last = words.get(words.size() - 1);
    double speed =
        last.regionMatches(true, 0, "inf", 0, 3)
            ? Double.POSITIVE_INFINITY
            : number(last, 0, MAX_SECONDS);
    if (words.size() == 4) {
      double height = coordinate(words.get(2));
      double level = to.distance(new Point(node.reached[0], node.reached[1]));
      speed *= level > 0 ? level / StrictMath.hypot(level, height - node.reached[2]) : 1;
      node.reached = new double[] {to.x(), to.y(), height};
    }
    node.list.add(new Step(seconds, to, speed));
  }

  /** BonnMotion's own form: a line for each node, with the time and place of each waypoint. */
  private void waypoints(List<String> words) {
    if (words.size() % waypointWords != 0) {
      throw Setting.expected("SECONDS X Y for each of a node's waypoints", String.join(" ", words));
    }
    Steps node = node(nodes.size());
    double left = number(words.get(0), 0, MAX_SECONDS);
    Point from = new Point(coordinate(words.get(1)), coordinate(words.get(2)));
    node.start[0] = from.x();
    node.start[1] = from.y();
    for (int i = waypointWords; i < words.size(); i += waypointWords) {
      double arrives = number(words.get(i), left, MAX_SECONDS);
      Point to = new Point(coordinate(words.get(i + 1)), coordinate(words.get(i + 2)));
      node.list.add(new Step(left, to, to.equals(from) ? 0 : from.distance(to) / (arrives - left)));
      left = arrives;
      from = to;
    }
  }

  private Steps node(long id) {
    Steps node = nodes.computeIfAbsent(id, unused -> new Steps(number));
    if (nodes.size() > ScenarioKeys.MAX_NODES) {
      throw new IllegalArgumentException(
          "more than " + ScenarioKeys.MAX_NODES + " nodes; keep at most that many");
    }
    return node;
  }

  /** From {@code $node_(7)}, or another name such as {@code $n7}. Negative if it has no number. */
  private static long nodeNumber(String subject) {
    int end = subject.length() - (subject.endsWith(")") ? 1 : 0);
    int start = end;
    while (subject.charAt(start - 1) >= '0' && subject.charAt(start - 1) <= '9') {
      start--;
    }
    boolean named = subject.startsWith("$n") && "-.".indexOf(subject.charAt(start - 1)) < 0;
    return named && start < end && end - start < 19 ? Long.parseLong(subject, start, end, 10) : -1;
  }

  /** Quotes and braces only group, so they part words as spaces do. */
  private static List<String> words(String code) {
    StringTokenizer tokens =
        new StringTokenizer(code, " \t\f\u00a0\u2009\u202f\u3000\"\u201c\u201d{}\\");
    List<String> words = new ArrayList<>();
    while (tokens.hasMoreTokens()) {
      words.add(tokens.nextToken());
    }
    return words;
  }

  private static double coordinate(String text) {
    return number(text, -MAX_COORDINATE, MAX_COORDINATE);
  }

  private static double number(String text, double least, double most) {
    char last = text.charAt(text.length() - 1);
    try {
      // Java would also take hexadecimal, and a last letter.
      if ((Character.isDigit(last) || last == '.')
          && text.indexOf('x') < 0
          && text.indexOf('X') < 0) {
        return Setting.readNumber(Double.valueOf(text), least, most);
      }
    } catch (NumberFormatException e) {
      // Refused below.
    }
    throw Setting.expected("a number", text);
  }
}
