package spbm.routing.survey;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import spbm.routing.survey.NodeReport.Carriage;
import spbm.routing.survey.NodeReport.Heard;
import spbm.routing.wire.GroupAddress;

/**
 * The hops that one group's packets have lately taken.
 *
 * @param repeaters the nodes that sent them as broadcasts
 */
public record GroupPaths(GroupAddress group, Set<Long> repeaters, Set<Hop> hops) {
  public record Hop(long from, long to) {}

  public static List<GroupPaths> of(MeshGraph graph) {
    Map<GroupAddress, GroupPaths> byGroup = new TreeMap<>();
    List<NodeReport> reports =
        graph.nodes().stream()
            .filter(each -> each.state() == Sighting.State.UP)
            .map(Sighting::report)
            .toList();
    for (NodeReport report : reports) {
      for (Carriage carriage : report.carriages()) {
        byGroup
            .computeIfAbsent(
                carriage.group(),
                group -> new GroupPaths(group, new LinkedHashSet<>(), new LinkedHashSet<>()))
            .add(report.id(), carriage);
      }
    }
    for (GroupPaths paths : byGroup.values()) {
      reports.forEach(paths::feed);
    }
    return List.copyOf(byGroup.values());
  }

  private void add(long node, Carriage carriage) {
    carriage.from().forEach(from -> hops.add(new Hop(from, node)));
    carriage.to().forEach(to -> hops.add(new Hop(node, to)));
    if (carriage.broadcasts()) {
      repeaters.add(node);
    }
  }

  /** A relay that is no member does not note whose broadcast it passes on; take the likeliest. */
  private void feed(NodeReport relay) {
    boolean relays =
        relay.flows().stream()
            .anyMatch(
                flow -> flow.key().group().equals(group) && flow.key().origin() != relay.id());
    if (relays && hops.stream().noneMatch(hop -> hop.to == relay.id())) {
      relay.links().stream()
          .filter(link -> repeaters.contains(link.node()))
          .filter(link -> !hops.contains(new Hop(relay.id(), link.node())))
          .min(Comparator.comparingDouble(Heard::cost))
          .ifPresent(link -> hops.add(new Hop(link.node(), relay.id())));
    }
  }
}
