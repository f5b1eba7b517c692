package spbm.daemon.http;

import static spbm.daemon.requests.Reply.object;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spbm.common.Version;
import spbm.daemon.requests.MeshReports;
import spbm.routing.survey.MeshGraph;
import spbm.routing.survey.NodeReport.Heard;
import spbm.routing.survey.Sighting;
import spbm.routing.wire.NodeId;

/** The mesh as a NetworkGraph of netjson.org, with a link for each direction. */
final class NetJson {
  private NetJson() {}

  static Map<String, ?> of(MeshReports reports, String protocol) {
    MeshGraph graph = reports.graph();
    List<Sighting> nodes =
        graph.nodes().stream().filter(each -> each.state() != Sighting.State.GONE).toList();
    Iterable<Object> links =
        () -> nodes.stream().flatMap(node -> linksInto(graph, node.report().id())).iterator();
    return object(
        "type",
        "NetworkGraph",
        "protocol",
        protocol,
        "version",
        Version.number(),
        "metric",
        "etx",
        "router_id",
        NodeId.format(graph.self()),
        "nodes",
        MeshReports.lazily(nodes, node -> node(reports, node)),
        "links",
        links);
  }

  private static Object node(MeshReports reports, Sighting node) {
    Map<String, @Nullable Object> properties = reports.facts(node);
    Object id = properties.remove("node");
    Object name = properties.remove("name");
    Object addresses = properties.remove("addresses");
    return object(
        "id", id,
        "label", name == null ? id : name,
        "local_addresses", addresses,
        "properties", properties);
  }

  /** The receiver knows best what arrives. Of several links between two nodes, the best counts. */
  private static Stream<Object> linksInto(MeshGraph graph, long target) {
    Set<Long> sources = new HashSet<>();
    return graph.links(target).stream()
        .sorted(Comparator.comparingDouble(Heard::cost))
        .filter(link -> sources.add(link.node()))
        .map(link -> link(link, target));
  }

  private static Object link(Heard link, long target) {
    return object(
        "source", NodeId.format(link.node()),
        "target", NodeId.format(target),
        "cost", MeshReports.rounded(link.cost()),
        "properties",
            Double.isNaN(link.deliveryIn()) ? object() : object("delivery", link.deliveryIn()));
  }
}
