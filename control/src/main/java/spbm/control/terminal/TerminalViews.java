package spbm.control.terminal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spbm.control.client.ControlClient;
import spbm.control.client.ControlException;
import spbm.control.client.Fields;
import spbm.control.client.Printable;

/** The daemon's entries as a person reads them, made from their JSON. */
public final class TerminalViews {
  /** More would push the nodes off the screen. */
  private static final int FEW_LINKS = 30;

  private final ControlClient client;
  private final Fields status;
  private final MeshPlaces places;
  private @Nullable Fields names;

  public TerminalViews(ControlClient client) {
    this.client = client;
    status = client.readJson("status");
    places = new MeshPlaces(status);
  }

  /** {@code System.console()} asks about the input too, and differs between releases of Java. */
  public static boolean isOutputATerminal() {
    try {
      String target = Files.readSymbolicLink(Path.of("/proc/self/fd/1")).toString();
      return target.matches("/dev/(pts/|tty|console).*");
    } catch (IOException e) {
      return false;
    }
  }

  public List<String> status() {
    List<String> lines = new ArrayList<>();
    if (status.has("name")) {
      lines.add("name       " + Printable.of(status.text("name")));
    }
    for (String line : client.read("status")) {
      lines.add(line.startsWith("position ") ? "position   " + position().get(0) : line);
    }
    return lines;
  }

  public List<String> position() {
    return List.of(status.has("position") ? places.describe(status.text("position")) : "none");
  }

  public List<String> groups() {
    Columns table = new Columns("GROUP", "JOINED BY");
    for (Fields group : client.readJson("join").objects("groups")) {
      table.add(group.text("address"), String.join(", ", group.texts("by")));
    }
    return table.lines();
  }

  public List<String> neighbours() {
    Columns table = new Columns("NAME", "NODE", "PLACE", "DISTANCE", "HEARD");
    for (Fields row : client.readJson("neighbortable").objects("neighbors")) {
      table.add(
          names().text(row.text("node")),
          row.text("node"),
          row.flag("other_area") ? "other area" : places.describe(row.text("position")),
          number("%.0f m", row.number("distance_m")),
          ago(row.number("age_s")));
    }
    return table.lines();
  }

  public List<String> members() {
    Fields tables = client.readJson("membertable");
    Columns table = new Columns("TABLE", "NODE", "SQUARE", "HEARD", "GROUPS", "NOTE");
    for (String kind : List.of("local", "global")) {
      for (Fields row : tables.objects(kind)) {
        table.add(
            kind,
            named(row.text("node")),
            row.text("square"),
            ago(row.number("age_s")),
            groupsOf(row, row.texts("groups").stream().map(this::named)),
            row.text("note"));
      }
    }
    return table.lines();
  }

  public List<String> nodes(boolean allLinks) {
    List<Fields> nodes = client.readJson("nodes").objects("nodes");
    Map<String, String> labels = new HashMap<>();
    Columns table = new Columns("NAME", "NODE", "HOPS", "PLACE", "ADDRESS", "RELEASE", "GROUPS");
    for (Fields node : nodes) {
      labels.put(node.text("node"), node.text(node.has("name") ? "name" : "node"));
      table.add(
          node.text("name"),
          node.text("node"),
          reach(node),
          places.describe(node.text("position")),
          node.texts("addresses").stream().findFirst().orElse(""),
          node.text("release"),
          groupsOf(node, node.texts("groups").stream()));
    }
    List<String> lines = new ArrayList<>(table.lines());
    Columns links = links(nodes, labels);
    if (links.size() > FEW_LINKS && !allLinks) {
      lines.add("\nspbmctl nodes --links shows the " + links.size() + " links.");
    } else if (links.size() > 0) {
      lines.add("");
      lines.addAll(links.lines());
    }
    return lines;
  }

  public List<String> flows() {
    Columns table = new Columns("NODE", "SOURCE", "GROUP", "PORT", "PACKETS/S", "KBIT/S", "AIR");
    for (Fields flow : client.readJson("flows").objects("flows")) {
      table.add(
          flow.text(flow.has("name") ? "name" : "node"),
          flow.text("source"),
          flow.text("group"),
          flow.text("port"),
          number("%.1f", flow.number("packets_per_s")),
          number("%.1f", flow.number("kbit_per_s")),
          number("%.1f%%", 100 * flow.number("airtime_share")));
    }
    return table.lines();
  }

  public List<String> trace(Fields trace) {
    Columns table = new Columns("MEMBER", "HOPS", "ROUND TRIP", "ANSWERED", "VIA");
    for (Fields member : trace.objects("members")) {
      List<String> path = member.texts("path");
      table.add(
          named(member.text("node")),
          member.text("hops"),
          number("%.1f ms", member.number("round_trip_ms")),
          member.text("answers") + "/" + trace.text("probes"),
          path.subList(1, path.size() - 1).stream()
              .map(this::named)
              .collect(Collectors.joining(", ")));
    }
    return table.size() == 0 ? List.of() : table.lines();
  }

  /** Each link once, as the end that is nearer to this node reports it. */
  private static Columns links(List<Fields> nodes, Map<String, String> labels) {
    Columns table = new Columns("FROM", "TO", "ARRIVES", "BACK", "RATE");
    Set<String> listed = new HashSet<>();
    for (Fields node : nodes) {
      listed.add(node.text("node"));
      for (Fields link : node.objects("links")) {
        if (!listed.contains(link.text("node"))) {
          table.add(
              labels.getOrDefault(node.text("node"), ""),
              labels.getOrDefault(link.text("node"), ""),
              number("%.0f%%", 100 * link.number("delivery_out")),
              number("%.0f%%", 100 * link.number("delivery_in")),
              link.has("rate_mbit")
                  ? link.text("rate_mbit").replaceFirst("\\.0$", "") + " Mbit/s"
                  : "");
        }
      }
    }
    return table;
  }

  private static String reach(Fields node) {
    return switch (node.text("state")) {
      case "gone" -> "gone, seen " + ago(node.number("age_s"));
      case "silent" -> (node.text("hops").isEmpty() ? "?" : node.text("hops")) + ", silent";
      default -> node.text("hops");
    };
  }

  private static String groupsOf(Fields row, Stream<String> groups) {
    long more = Math.round(row.number("group_count")) - row.texts("groups").size();
    return groups.collect(Collectors.joining(", ")) + (more > 0 ? " and " + more + " more" : "");
  }

  private String named(String key) {
    return !key.isEmpty() && names().has(key) ? names().text(key) : key;
  }

  private Fields names() {
    if (names == null) {
      try {
        names = client.readJson("names").object("names");
      } catch (ControlException releasedOrWithoutRadio) {
        // The table is still of use with IDs.
        names = new Fields(Map.of());
      }
    }
    return names;
  }

  private static String ago(double seconds) {
    return seconds < 100 ? number("%.1f s ago", seconds) : number("%.0f min ago", seconds / 60);
  }

  private static String number(String format, double value) {
    return Double.isNaN(value) ? "" : String.format(Locale.ROOT, format, value);
  }
}
