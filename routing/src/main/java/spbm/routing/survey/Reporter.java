package spbm.routing.survey;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import spbm.routing.flows.FlowMeter;
import spbm.routing.flows.FlowTable;
import spbm.routing.geo.Position;
import spbm.routing.node.Neighbour;
import spbm.routing.node.NeighbourLink;
import spbm.routing.node.Node;
import spbm.routing.survey.NodeReport.Carriage;
import spbm.routing.survey.NodeReport.Heard;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.NodeId;

/** Gathers what this node says of itself. */
record Reporter(
    Node node,
    Supplier<NodeProfile> profile,
    Supplier<List<NeighbourLink>> links,
    FlowTable flows) {

  /**
   * The neighbours by link address: those that the Router measures, or else all that were heard.
   *
   * @param speakers the IDs, by link address, of neighbours that are known to answer for themselves
   * @param waited whether the others have had every chance to be heard
   */
  Map<Long, Heard> neighbours(Map<Long, Long> speakers, boolean waited) {
    List<NeighbourLink> measured = new ArrayList<>(links.get());
    if (measured.isEmpty()) {
      for (int i = 0; i < node.neighbours().size(); i++) {
        long address = node.neighbours().at(i).id();
        measured.add(unmeasured(address, speakers.getOrDefault(address, LinkAddress.mac(address))));
      }
      speakers.forEach((address, id) -> measured.add(unmeasured(address, id)));
    }
    Map<Long, Heard> byAddress = new LinkedHashMap<>();
    for (NeighbourLink each : measured) {
      boolean spoke = speakers.containsKey(each.address());
      Neighbour other = spoke ? null : node.neighbours().get(each.address());
      byAddress.put(
          each.address(),
          new Heard(
              each.node(),
              LinkAddress.link(each.address()),
              each.deliveryIn(),
              each.deliveryOut(),
              each.rateKbit(),
              other == null ? Position.NONE : other.position(),
              waited && !spoke));
    }
    return byAddress;
  }

  /** Where a list is too long, it keeps the best links and the flows that take most air. */
  NodeReport report(Map<Long, Long> speakers, boolean waited) {
    Map<Long, Heard> best = new LinkedHashMap<>();
    neighbours(speakers, waited).entrySet().stream()
        .sorted(Comparator.comparingDouble(each -> each.getValue().cost()))
        .limit(ReportFormat.MAX_LINKS)
        .forEach(each -> best.put(each.getKey(), each.getValue()));
    List<GroupAddress> groups =
        node.groups().addresses().stream()
            .filter(each -> GroupAddress.isMulticast(each.high(), each.low()))
            .filter(each -> !Detour.isReplyGroup(each))
            .toList();
    List<FlowMeter> active = flows.active();
    NodeProfile own = profile.get();
    return new NodeReport(
        node.id(),
        new NodeProfile(
            own.name(), own.release(), first(own.addresses(), ReportFormat.MAX_ADDRESSES)),
        node.position(),
        groups.size(),
        first(groups, ReportFormat.MAX_GROUPS),
        List.copyOf(best.values()),
        active.stream()
            .map(meter -> meter.rate(node.nowNanos()))
            .filter(rate -> rate.airtimeShare() > 0 || rate.key().origin() == node.id())
            .sorted(Comparator.comparing(rate -> rate.key().origin() != node.id()))
            .limit(ReportFormat.MAX_FLOWS)
            .toList(),
        carriages(active, best));
  }

  private List<Carriage> carriages(List<FlowMeter> active, Map<Long, Heard> linked) {
    Map<GroupAddress, List<FlowMeter>> byGroup = new LinkedHashMap<>();
    for (FlowMeter meter : active) {
      GroupAddress group = meter.rate(node.nowNanos()).key().group();
      byGroup.computeIfAbsent(group, unused -> new ArrayList<>()).add(meter);
    }
    List<Carriage> carriages = new ArrayList<>();
    byGroup.forEach(
        (group, meters) -> {
          List<Long> next =
              meters.stream().flatMap(meter -> meter.nextHops(node.nowNanos()).stream()).toList();
          carriages.add(
              new Carriage(
                  group,
                  next.stream().anyMatch(to -> LinkAddress.mac(to) == NodeId.BROADCAST),
                  ids(meters.stream().map(FlowMeter::previousHop), linked),
                  ids(next.stream(), linked)));
        });
    return first(carriages, ReportFormat.MAX_CARRIAGES);
  }

  private static List<Long> ids(Stream<Long> addresses, Map<Long, Heard> linked) {
    return addresses.map(linked::get).filter(Objects::nonNull).map(Heard::node).distinct().toList();
  }

  private static NeighbourLink unmeasured(long address, long id) {
    return new NeighbourLink(address, id, Double.NaN, Double.NaN, 0);
  }

  private static <T> List<T> first(Collection<T> items, int count) {
    return items.stream().limit(count).toList();
  }
}
