package spbm.routing.survey;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import spbm.routing.flows.FlowRate;
import spbm.routing.survey.NodeReport.Heard;
import spbm.routing.survey.Sighting.State;

/** The mesh that a survey's reports add up to. It holds nothing of the node that made them. */
public final class MeshGraph {
  static final int MAX_HOPS = 255;

  private final long self;
  private final Map<Long, Sighting> sightings = new HashMap<>();
  private final Map<Long, List<Heard>> links = new HashMap<>();
  private final Map<Long, Step> fewestHops;
  private Map<Long, Step> cheapest = Map.of();

  private record Step(long node, long previous, double cost) {}

  /** A node that did not report a link gets it from the other end, turned round. */
  public MeshGraph(long self, Collection<Sighting> all) {
    this.self = self;
    for (Sighting each : all) {
      sightings.put(each.report().id(), each);
      links.put(
          each.report().id(), new ArrayList<>(isUp(each) ? each.report().links() : List.of()));
    }
    links.values().forEach(list -> list.removeIf(link -> !isThere(sightings.get(link.node()))));
    for (Sighting each : all) {
      for (Heard link : isUp(each) ? each.report().links() : List.<Heard>of()) {
        List<Heard> back = links.get(link.node());
        long id = each.report().id();
        if (back != null
            && isThere(sightings.get(link.node()))
            && back.stream().noneMatch(other -> other.node() == id)) {
          back.add(new Heard(id, 0, link.deliveryOut(), link.deliveryIn(), 0, link.position()));
        }
      }
    }
    fewestHops = search(link -> 1);
  }

  public long self() {
    return self;
  }

  /** The nearest first. */
  public List<Sighting> nodes() {
    return sightings.values().stream()
        .sorted(
            Comparator.comparingInt((Sighting each) -> hops(each.report().id()) & Integer.MAX_VALUE)
                .thenComparingLong(each -> each.report().id()))
        .toList();
  }

  /** Empty if it is not known. */
  public String name(long id) {
    Sighting sighting = sightings.get(id);
    return sighting == null ? "" : sighting.report().profile().name();
  }

  /** The fewest links between this node and that; -1 if no known ones lead there. */
  public int hops(long id) {
    Step step = fewestHops.get(id);
    return step == null ? -1 : (int) step.cost;
  }

  public List<Heard> links(long id) {
    return links.getOrDefault(id, List.of());
  }

  /** Each flow with the airtime of all its frames, the greatest first. */
  public List<FlowRate> flows() {
    Map<FlowRate.Key, FlowRate> sums = new LinkedHashMap<>();
    for (Sighting each : nodes()) {
      if (isUp(each)) {
        each.report().flows().forEach(flow -> sums.merge(flow.key(), flow, FlowRate::with));
      }
    }
    return sums.values().stream()
        .sorted(Comparator.comparingDouble(flow -> -flow.airtimeShare()))
        .toList();
  }

  /** The nodes after this one on the most reliable way there; none if there is no way. */
  List<Long> routeTo(long id) {
    if (cheapest.isEmpty()) {
      // A summons stops at a node that does not answer, so that is the last way to take.
      cheapest = search(link -> link.cost() + (isUp(sightings.get(link.node())) ? 0 : 1000));
    }
    List<Long> route = new ArrayList<>();
    for (Step at = cheapest.get(id);
        at != null && at.node != self;
        at = cheapest.get(at.previous)) {
      route.add(0, at.node);
    }
    return route.size() <= MAX_HOPS ? route : List.of();
  }

  private Map<Long, Step> search(ToDoubleFunction<Heard> cost) {
    Map<Long, Step> reached = new HashMap<>();
    PriorityQueue<Step> queue = new PriorityQueue<>(Comparator.comparingDouble(Step::cost));
    queue.add(new Step(self, self, 0));
    for (Step step = queue.poll(); step != null; step = queue.poll()) {
      if (reached.putIfAbsent(step.node, step) == null) {
        for (Heard link : links(step.node)) {
          if (!reached.containsKey(link.node())) {
            queue.add(new Step(link.node(), step.node, step.cost + cost.applyAsDouble(link)));
          }
        }
      }
    }
    return reached;
  }

  private static boolean isThere(@Nullable Sighting sighting) {
    return sighting != null && sighting.state() != State.GONE;
  }

  private static boolean isUp(@Nullable Sighting sighting) {
    return sighting != null && sighting.state() == State.UP;
  }
}
