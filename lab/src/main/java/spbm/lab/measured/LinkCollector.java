package spbm.lab.measured;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import spbm.common.UsageException;
import spbm.common.place.Place;
import spbm.routing.settings.Setting;

/** Gathers what either format says of named nodes, and numbers them at the end. */
final class LinkCollector {
  private final String file;
  private final int maxNodes;
  private final Set<String> names = new LinkedHashSet<>();
  private final Map<String, Place> places = new HashMap<>();
  private final Map<Ends, Double> deliveries = new HashMap<>();

  private record Ends(String from, String to) {}

  LinkCollector(String file, int maxNodes) {
    this.file = file;
    this.maxNodes = maxNodes;
  }

  UsageException wrong(long line, String cause) {
    return new UsageException(file + ":" + line + ": " + cause);
  }

  UsageException expected(long line, String what, Object found) {
    return wrong(line, String.valueOf(Setting.expected(what, found).getMessage()));
  }

  /** False if the node is there already. */
  boolean addNode(long line, String name) {
    boolean added = names.add(name);
    if (names.size() > maxNodes) {
      throw wrong(line, "more than the limit of " + maxNodes + " nodes; keep a part of the mesh");
    }
    return added;
  }

  void place(String name, Place place) {
    places.put(name, place);
  }

  /** NaN if that direction has not been added. */
  double delivery(String from, String to) {
    return deliveries.getOrDefault(new Ends(from, to), Double.NaN);
  }

  /** Of parallel links the best counts. */
  void addLink(String from, String to, double delivery) {
    deliveries.merge(new Ends(from, to), delivery, Math::max);
  }

  /** Nodes named by numbers keep the order of those, and others the order in which they came. */
  MeasuredMesh finish(long line) {
    if (deliveries.keySet().stream().noneMatch(this::worksBothWays)) {
      throw wrong(line, "no two nodes hear each other; list each direction of each link");
    }
    List<String> order = new ArrayList<>(names);
    if (names.stream().allMatch(name -> name.matches("\\d{1,18}"))) {
      order.sort(Comparator.comparingLong(Long::parseLong));
    }
    Map<String, Integer> numbers = new HashMap<>();
    Map<Integer, Place> numberedPlaces = new HashMap<>();
    for (String name : order) {
      if (places.containsKey(name)) {
        numberedPlaces.put(numbers.size(), places.get(name));
      }
      numbers.put(name, numbers.size());
    }
    List<MeasuredMesh.Direction> links = new ArrayList<>();
    deliveries.forEach(
        (ends, delivery) ->
            links.add(
                new MeasuredMesh.Direction(
                    numbers.getOrDefault(ends.from, -1),
                    numbers.getOrDefault(ends.to, -1),
                    delivery)));
    return new MeasuredMesh(order.size(), links, numberedPlaces);
  }

  private boolean worksBothWays(Ends ends) {
    return delivery(ends.from, ends.to) > 0 && delivery(ends.to, ends.from) > 0;
  }
}
