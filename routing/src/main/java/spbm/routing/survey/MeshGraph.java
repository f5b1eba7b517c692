package spbm.routing.survey;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import spbm.routing.flows.FlowRate;
import spbm.routing.survey.NodeReport.Heard;
import spbm.routing.survey.Sighting.State;

/** The mesh that a survey's reports add up to. It holds nothing of the node that made them. */
public final class MeshGraph {
  private final long self;
  private final Map<Long, Sighting> sightings = new HashMap<>();
  private final Map<Long, List<Heard>> links = new HashMap<>();
  private final Map<Long, Integer> hops = new HashMap<>();

  /** A node that did not report a link gets it from the other end, turned round. */
  public MeshGraph(long self, Collection<Sighting> all) {
    this.self = self;
    all.forEach(each -> sightings.put(each.report().id(), each));
    for (Sighting each : all) {
      links.put(each.report().id(), new ArrayList<>(workingLinks(each)));
    }
    for (Sighting each : all) {
      long id = each.report().id();
      for (Heard link : workingLinks(each)) {
        List<Heard> back = links.get(link.node());
        if (back != null && back.stream().noneMatch(other -> other.node() == id)) {
          back.add(link.turnedTo(id));
        }
      }
    }
    countHops();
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
    return hops.getOrDefault(id, -1);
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

  /**
   * A Router needs several missed hellos to forget a link. The survey knows sooner: both ends have
   * repeated the question, and neither has heard the other.
   */
  private List<Heard> workingLinks(Sighting near) {
    List<Heard> working = new ArrayList<>();
    for (Heard link : reportedLinks(near)) {
      Sighting far = sightings.get(link.node());
      if (far != null
          && far.state() != State.GONE
          && (!link.mute() || !far.report().takesPart() || hasHeard(far, near.report().id()))) {
        working.add(link);
      }
    }
    return working;
  }

  private static boolean hasHeard(Sighting listener, long id) {
    return reportedLinks(listener).stream().anyMatch(link -> link.node() == id && !link.mute());
  }

  private static List<Heard> reportedLinks(Sighting sighting) {
    return isUp(sighting) ? sighting.report().links() : List.of();
  }

  private void countHops() {
    ArrayDeque<Long> queue = new ArrayDeque<>(List.of(self));
    hops.put(self, 0);
    for (Long at = queue.poll(); at != null; at = queue.poll()) {
      for (Heard link : links(at)) {
        if (hops.putIfAbsent(link.node(), hops(at) + 1) == null) {
          queue.add(link.node());
        }
      }
    }
  }

  private static boolean isUp(Sighting sighting) {
    return sighting.state() == State.UP;
  }
}
