package spbm.daemon.requests;

import static spbm.daemon.requests.Reply.object;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import spbm.common.PlainText;
import spbm.common.place.Place;
import spbm.control.client.Printable;
import spbm.daemon.state.Degrees;
import spbm.daemon.state.Snapshots;
import spbm.routing.flows.FlowRate;
import spbm.routing.geo.Position;
import spbm.routing.settings.Settings;
import spbm.routing.survey.GroupPaths;
import spbm.routing.survey.MeshGraph;
import spbm.routing.survey.NodeReport;
import spbm.routing.survey.NodeReport.Heard;
import spbm.routing.survey.Sighting;
import spbm.routing.wire.NodeId;

/** Formats one survey. The field names are promised to users. */
public final class MeshReports {
  private static final MathContext THREE_DIGITS = new MathContext(3);

  /** A rate crosses the air less exactly, and 24 should not become 24.1. */
  private static final MathContext TWO_DIGITS = new MathContext(2);

  private final Settings settings;
  private final MeshGraph graph;
  private final List<FlowRate> ownFlows;

  MeshReports(Settings settings, Snapshots.Survey survey) {
    this.settings = settings;
    graph = new MeshGraph(survey.self(), survey.sightings());
    ownFlows = survey.ownFlows();
  }

  public MeshGraph graph() {
    return graph;
  }

  /** The name ends a line, since it may hold spaces. */
  public Reply nodes() {
    List<String> lines = new ArrayList<>();
    for (Sighting node : graph.nodes()) {
      NodeReport report = node.report();
      Place place = Degrees.of(settings, report.position());
      int hops = graph.hops(report.id());
      lines.add(
          String.join(
              "  ",
              NodeId.format(report.id()),
              state(node),
              hops < 0 ? "-" : String.valueOf(hops),
              place == null
                  ? Position.format(report.position()).replace(' ', ',')
                  : place.toString().replace(" ", ""),
              word(report.profile().release().replace(' ', '_')),
              joined(report.profile().addresses()),
              joined(report.groups()),
              joined(graph.links(report.id()).stream().map(MeshReports::linkWord).toList()),
              word(report.profile().name())));
    }
    return new Reply(lines, object("nodes", lazily(graph.nodes(), this::node)));
  }

  /** A source of release 1.0 reports nothing, but this node may have received its flow. */
  public Reply flows() {
    List<FlowRate> flows = new ArrayList<>(graph.flows());
    Set<FlowRate.Key> reported = new HashSet<>();
    flows.forEach(flow -> reported.add(flow.key()));
    ownFlows.stream().filter(flow -> !reported.contains(flow.key())).forEach(flows::add);
    List<String> lines = new ArrayList<>();
    for (FlowRate flow : flows) {
      lines.add(
          PlainText.format(
              "%s  %s  %d  %.1f packets/s  %.1f kbit/s  %.1f %%  %s  %s",
              flow.key().source(),
              flow.key().group(),
              flow.key().port(),
              flow.packetsPerSecond(),
              flow.kbitPerSecond(),
              100 * flow.airtimeShare(),
              NodeId.format(flow.key().origin()),
              word(graph.name(flow.key().origin()))));
    }
    return new Reply(lines, object("flows", lazily(flows, this::flow)));
  }

  /** What the IDs and the groups' hashes in other entries stand for. */
  Reply names() {
    Map<String, String> names = new LinkedHashMap<>();
    for (Sighting node : graph.nodes()) {
      if (!node.report().profile().name().isEmpty()) {
        names.put(NodeId.format(node.report().id()), node.report().profile().name());
      }
      node.report()
          .groups()
          .forEach(group -> names.putIfAbsent("#" + group.bit(), group.toString()));
    }
    List<String> lines = new ArrayList<>();
    names.forEach((key, name) -> lines.add(key + " " + word(name)));
    return new Reply(lines, object("names", names));
  }

  /** The ways that each group's packets have lately taken. */
  public Iterable<?> paths() {
    return lazily(
        GroupPaths.of(graph),
        paths ->
            object(
                "group", paths.group(),
                "repeaters", lazily(paths.repeaters(), NodeId::format),
                "hops",
                    lazily(
                        paths.hops(),
                        hop -> List.of(NodeId.format(hop.from()), NodeId.format(hop.to())))));
  }

  /** A node's fields but its links. */
  public Map<String, @Nullable Object> facts(Sighting node) {
    NodeReport report = node.report();
    Place place = Degrees.of(settings, report.position());
    int hops = graph.hops(report.id());
    return object(
        "node", NodeId.format(report.id()),
        "name", textOrNull(report.profile().name()),
        "state", state(node),
        "hops", hops < 0 ? null : hops,
        "lat", place == null ? null : place.latitude(),
        "lon", place == null ? null : place.longitude(),
        "position", Reports.positionOrNull(report.position()),
        "age_s", Reports.seconds(node.ageNanos()),
        "release", textOrNull(report.profile().release()),
        "addresses", report.profile().addresses(),
        "groups", report.groups(),
        "group_count", report.groupCount());
  }

  /** Rows are made as they are written, since a large mesh's would not all fit the heap. */
  public static <T> Iterable<?> lazily(Collection<T> items, Function<T, Object> row) {
    Iterable<Object> rows = () -> items.stream().map(row).iterator();
    return rows;
  }

  /** Null for NaN, which JSON lacks. */
  public static @Nullable Double rounded(double value) {
    return rounded(value, THREE_DIGITS);
  }

  private static @Nullable Double rounded(double value, MathContext digits) {
    return Double.isNaN(value) ? null : new BigDecimal(value, digits).doubleValue();
  }

  private Object node(Sighting node) {
    Map<String, @Nullable Object> fields = facts(node);
    fields.put("links", lazily(graph.links(node.report().id()), MeshReports::link));
    return fields;
  }

  private static Object link(Heard link) {
    return object(
        "node", NodeId.format(link.node()),
        "interface", link.link(),
        "delivery_in", rounded(link.deliveryIn()),
        "delivery_out", rounded(link.deliveryOut()),
        "rate_mbit", link.rateKbit() == 0 ? null : rounded(link.rateKbit() / 1000.0, TWO_DIGITS));
  }

  private Object flow(FlowRate flow) {
    return object(
        "source", flow.key().source(),
        "group", flow.key().group(),
        "port", flow.key().port(),
        "packets_per_s", rounded(flow.packetsPerSecond()),
        "kbit_per_s", rounded(flow.kbitPerSecond()),
        "airtime_share", rounded(flow.airtimeShare()),
        "node", NodeId.format(flow.key().origin()),
        "name", textOrNull(graph.name(flow.key().origin())));
  }

  private static String linkWord(Heard link) {
    double delivery = link.deliveryIn();
    return NodeId.format(link.node())
        + (Double.isNaN(delivery) ? "" : "=" + Math.round(100 * delivery) + "%");
  }

  private static String state(Sighting node) {
    return node.state().name().toLowerCase(Locale.ROOT);
  }

  private static String joined(List<?> items) {
    return word(items.stream().map(String::valueOf).collect(Collectors.joining(",")));
  }

  private static String word(String text) {
    return text.isEmpty() ? "-" : Printable.of(text);
  }

  private static @Nullable String textOrNull(String text) {
    return text.isEmpty() ? null : text;
  }
}
