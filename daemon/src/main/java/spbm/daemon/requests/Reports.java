package spbm.daemon.requests;

import static spbm.daemon.requests.Reply.object;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import spbm.common.PlainText;
import spbm.common.Version;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.settings.SettingsText;
import spbm.daemon.state.Snapshots;
import spbm.routing.geo.Area;
import spbm.routing.geo.Position;
import spbm.routing.geo.Square;
import spbm.routing.node.MemberEntry;
import spbm.routing.node.MeshSettings;
import spbm.routing.node.Metric;
import spbm.routing.node.Timers;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;
import spbm.routing.stack.Protocols;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;

/** Formats snapshots. The field names are promised to users. */
public final class Reports {
  private static final int MAX_GROUPS_IN_A_ROW = 32;

  private final Settings settings;
  private final Area area;

  public Reports(Settings settings) {
    this.settings = settings;
    area = MeshSettings.area(settings);
  }

  Reply position(long position) {
    boolean placed = position != Position.NONE;
    return new Reply(
        List.of(Position.format(position)),
        object(
            "position", positionOrNull(position),
            "x", placed ? Position.x(position) : null,
            "y", placed ? Position.y(position) : null));
  }

  public Reply groups(Snapshots.Groups groups) {
    Map<GroupAddress, List<String>> holders = new TreeMap<>();
    groups
        .bySocket()
        .forEach(each -> holders.computeIfAbsent(each, unused -> new ArrayList<>()).add("socket"));
    groups
        .byRequest()
        .forEach(each -> holders.computeIfAbsent(each, unused -> new ArrayList<>()).add("control"));
    groups
        .byLan()
        .forEach(each -> holders.computeIfAbsent(each, unused -> new ArrayList<>()).add("lan"));
    List<String> lines = new ArrayList<>();
    List<Object> rows = new ArrayList<>();
    holders.forEach(
        (group, by) -> {
          lines.add(group + " " + String.join(",", by));
          rows.add(object("address", group, "by", by));
        });
    return new Reply(lines, object("groups", rows));
  }

  public Reply peers(List<Snapshots.Peer> peers) {
    List<String> lines = new ArrayList<>();
    List<Object> rows = new ArrayList<>();
    for (Snapshots.Peer peer :
        peers.stream().sorted(Comparator.comparingLong(Snapshots.Peer::node)).toList()) {
      Long metres = Double.isNaN(peer.distanceMetres()) ? null : Math.round(peer.distanceMetres());
      lines.add(
          PlainText.format(
              "%s  %-9s  %5s m  %5.1f s%s",
              NodeId.format(peer.node()),
              Position.format(peer.position()),
              metres == null ? "-" : metres,
              seconds(peer.ageNanos()),
              peer.foreignArea() ? "  other area" : ""));
      rows.add(
          object(
              "node", NodeId.format(peer.node()),
              "position", positionOrNull(peer.position()),
              "distance_m", metres == null ? null : Math.round(peer.distanceMetres() * 10) / 10.0,
              "age_s", seconds(peer.ageNanos()),
              "other_area", peer.foreignArea()));
    }
    return new Reply(lines, object("neighbors", rows));
  }

  public Reply members(Snapshots.Members members) {
    Map<Integer, GroupAddress> known = knownGroups(members);
    List<String> lines = new ArrayList<>();
    List<Object> local = new ArrayList<>();
    List<Object> global = new ArrayList<>();
    for (MemberEntry row :
        members.rows().stream().sorted(Comparator.comparing(each -> !each.local())).toList()) {
      List<String> groups = groupNames(row, known);
      lines.add(
          PlainText.format(
                  "%-29s  %5.1f s  %s  %s",
                  subject(row), seconds(row.ageNanos()), groupsText(row, groups), row.note())
              .strip());
      (row.local() ? local : global)
          .add(
              object(
                  "square",
                  row.square() == 0 ? null : Square.name(row.square()),
                  "node",
                  row.node() == NodeId.NONE ? null : NodeId.format(row.node()),
                  "groups",
                  groups,
                  "group_count",
                  row.groups().toArray().length,
                  "age_s",
                  seconds(row.ageNanos()),
                  "note",
                  row.note()));
    }
    return new Reply(lines, object("local", local, "global", global));
  }

  public Reply status(Snapshots.Status status) {
    String node = status.node() == NodeId.NONE ? null : NodeId.format(status.node());
    String square =
        status.position() == Position.NONE
            ? null
            : Square.name(area.smallestSquare(status.position()));
    List<Double> origin = settings.get(MeshSettings.AREA_ORIGIN);
    List<String> lines = new ArrayList<>();
    lines.add("version    " + Version.number());
    lines.add("protocol   " + settings.get(Protocols.PROTOCOL));
    lines.add("interface  " + settings.get(DaemonSettings.INTERFACE));
    status.interfaces().forEach(each -> lines.add("link       " + InterfaceReports.line(each)));
    lines.add("capture    " + settings.get(DaemonSettings.CAPTURE));
    String gateway =
        settings.get(DaemonSettings.LAN_BRIDGE).isEmpty()
            ? null
            : status.servingLan() ? "serving" : "standby";
    if (gateway != null) {
      lines.add("gateway    " + gateway + " on " + settings.get(DaemonSettings.LAN_BRIDGE));
    }
    lines.add("node       " + (node == null ? "none" : node));
    lines.add(
        "security   "
            + (status.sealed()
                ? "sealed"
                : "open: anyone in range can listen and send; see security.key_file"));
    if (status.cipher() != null) {
      lines.add("cipher     " + status.cipher());
    }
    lines.add(
        "area       "
            + Math.round(area.sizeMetres())
            + " m, range "
            + Math.round(area.rangeMetres())
            + " m, "
            + area.levels()
            + " levels, origin "
            + (origin.isEmpty() ? "none" : origin.get(0) + "," + origin.get(1)));
    lines.add("position   " + Position.format(status.position()));
    lines.add("square     " + (square == null ? "none" : square));
    lines.add("neighbors  " + status.neighbours());
    lines.add("groups     " + status.groups());
    lines.add("uptime     " + status.uptimeNanos() / Timers.SECOND + " s");
    status.warnings().forEach(each -> lines.add("warning    " + each));
    if (status.warnings().isEmpty()) {
      lines.add("warnings   none");
    }
    return new Reply(
        lines,
        object(
            "version",
            Version.number(),
            "protocol",
            settings.get(Protocols.PROTOCOL),
            "uses_positions",
            Protocols.named(settings.get(Protocols.PROTOCOL)).usesPositions(),
            "interface",
            settings.get(DaemonSettings.INTERFACE),
            "interfaces",
            status.interfaces().stream().map(InterfaceReports::json).toList(),
            "capture",
            settings.get(DaemonSettings.CAPTURE),
            "gateway",
            gateway,
            "node",
            node,
            "name",
            DaemonSettings.nodeName(settings),
            "security",
            status.sealed() ? "sealed" : "open",
            "cipher",
            status.cipher(),
            "area",
            object(
                "origin",
                origin,
                "size_m",
                area.sizeMetres(),
                "range_m",
                area.rangeMetres(),
                "levels",
                area.levels()),
            "position",
            positionOrNull(status.position()),
            "why_no_position",
            status.whyNoPosition().isEmpty() ? null : status.whyNoPosition(),
            "square",
            square,
            "neighbors",
            status.neighbours(),
            "groups",
            status.groups(),
            "uptime_s",
            seconds(status.uptimeNanos()),
            "warnings",
            status.warnings()));
  }

  public Reply stats(Map<Metric, Long> values) {
    Map<String, Long> fields = new LinkedHashMap<>();
    values.forEach((metric, value) -> fields.merge(metric.key(), value, Long::sum));
    List<String> lines = new ArrayList<>();
    fields.forEach((name, value) -> lines.add(name + " " + value));
    return new Reply(lines, fields);
  }

  /** Keys stay in their file, so no setting is a secret. */
  Reply config() {
    List<String> lines = new ArrayList<>();
    Map<String, Object> fields = new LinkedHashMap<>();
    for (Setting<?> setting : settings.known()) {
      lines.add(SettingsText.line(settings, setting));
      fields.put(setting.key(), settings.get(setting));
    }
    return new Reply(lines, fields);
  }

  /** What a row of the member table is about, as in {@code global square 442}. */
  static String subject(MemberEntry row) {
    return (row.local() ? "local" : "global")
        + (row.node() == NodeId.NONE ? "" : " node " + NodeId.format(row.node()))
        + (row.square() == 0 ? "" : " square " + Square.name(row.square()));
  }

  static Map<Integer, GroupAddress> knownGroups(Snapshots.Members members) {
    Map<Integer, GroupAddress> known = new HashMap<>();
    members.own().all().forEach(group -> known.putIfAbsent(group.bit(), group));
    return known;
  }

  /** Only hashes cross the air, so a group that this node has not joined shows as its bit. */
  static List<String> groupNames(MemberEntry row, Map<Integer, GroupAddress> known) {
    List<String> names = new ArrayList<>();
    int[] bits = row.groups().toArray();
    for (int bit : Arrays.copyOf(bits, Math.min(bits.length, MAX_GROUPS_IN_A_ROW))) {
      GroupAddress group = known.get(bit);
      names.add(group == null ? "#" + bit : group.toString());
    }
    return names;
  }

  static String groupsText(MemberEntry row, List<String> names) {
    int more = row.groups().toArray().length - names.size();
    return names.isEmpty() ? "-" : String.join(",", names) + (more > 0 ? ",+" + more : "");
  }

  static @Nullable String positionOrNull(long position) {
    return position == Position.NONE ? null : Position.format(position);
  }

  static double seconds(long nanos) {
    return Math.max(0, nanos) / Timers.MILLISECOND / 1000.0;
  }
}
