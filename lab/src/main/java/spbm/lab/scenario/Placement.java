package spbm.lab.scenario;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where the nodes stand when a run starts, and how large a field that takes. */
final class Placement {
  /** Bounds the search for a connected network to a few seconds. */
  private static final long MAX_PAIRS_TRIED = 2_000_000_000;

  private static final int MAX_DRAWS = 100_000;

  private Placement() {}

  static List<Point> draw(Scenario scenario, Obstacles obstacles, SplittableRandom random) {
    List<Point> given = given(scenario);
    if (!given.isEmpty()) {
      return given;
    }
    int count = scenario.nodeCount();
    double width = scenario.width();
    double height = scenario.height();
    long draws = Math.min(MAX_DRAWS, MAX_PAIRS_TRIED / count / count);
    for (int attempt = 0; attempt < draws; attempt++) {
      List<Point> places =
          Stream.generate(
                  () -> new Point(width * random.nextDouble(), height * random.nextDouble()))
              .limit(count)
              .toList();
      if (!scenario.get(ScenarioKeys.CONNECTED) || connected(places, scenario.range(), obstacles)) {
        return places;
      }
    }
    throw scenario.wrong(
        ScenarioKeys.CONNECTED,
        "none of " + draws + " placements was connected; add nodes or shrink the area");
  }

  /** Empty if the places are to be drawn. */
  static List<Point> given(Scenario scenario) {
    MovementFile movement = scenario.movement();
    LinksFile links = scenario.links();
    if (movement != null) {
      return movement.starts();
    } else if (links != null && !isGivenByKeys(scenario)) {
      return links.places();
    }
    double spacing = scenario.get(ScenarioKeys.GRID_SPACING);
    return spacing > 0 ? grid(scenario.nodeCount(), spacing) : scenario.get(ScenarioKeys.POSITIONS);
  }

  /** Whether a links file gives the node no place, and neither does any key. */
  static boolean isLacking(Scenario scenario, int node) {
    LinksFile links = scenario.links();
    return links != null && !isGivenByKeys(scenario) && !links.mesh().places().containsKey(node);
  }

  /** Unless it is set, the field grows to hold the places that are given. */
  static double side(Scenario scenario) {
    double size = scenario.get(ScenarioKeys.SIZE);
    if (scenario.isSet(ScenarioKeys.SIZE)) {
      return size;
    }
    MovementFile movement = scenario.movement();
    Point shift = shiftOfListedPlaces(scenario);
    double farthest =
        movement != null
            ? movement.farthest()
            : given(scenario).stream()
                .mapToDouble(each -> Math.max(each.x() + shift.x(), each.y() + shift.y()))
                .max()
                .orElse(0);
    return Math.min(ScenarioKeys.MAX_METRES, Math.max(size, Math.ceil(farthest)));
  }

  /** It grows to the west and the south too, which moves the origin into the routers' area. */
  static Point shiftOfListedPlaces(Scenario scenario) {
    boolean grows =
        scenario.get(ScenarioKeys.PLACEMENT).equals("corner")
            && Stream.of(ScenarioKeys.SIZE, ScenarioKeys.WIDTH, ScenarioKeys.HEIGHT)
                .noneMatch(scenario::isSet);
    Point shift = new Point(0, 0);
    for (Point each : grows ? scenario.get(ScenarioKeys.POSITIONS) : List.<Point>of()) {
      shift = new Point(Math.max(shift.x(), -each.x()), Math.max(shift.y(), -each.y()));
    }
    return shift;
  }

  private static boolean isGivenByKeys(Scenario scenario) {
    return scenario.isSet(ScenarioKeys.POSITIONS) || scenario.get(ScenarioKeys.GRID_SPACING) > 0;
  }

  /** Row by row from the south-west, with half a spacing of margin. */
  static List<Point> grid(int count, double spacing) {
    int columns = (int) Math.ceil(Math.sqrt(count));
    return IntStream.range(0, count)
        .mapToObj(
            node -> new Point((node % columns + 0.5) * spacing, (node / columns + 0.5) * spacing))
        .toList();
  }

  private static boolean connected(List<Point> places, double range, Obstacles obstacles) {
    return reachedFrom(0, places, range, obstacles).length == places.size();
  }

  /** The nodes to which a chain of links within the range leads, the first among them. */
  static int[] reachedFrom(int first, List<Point> places, double range, Obstacles obstacles) {
    // The nodes that have been reached gather at the front.
    int[] order = IntStream.range(0, places.size()).toArray();
    order[first] = 0;
    order[0] = first;
    int reached = 1;
    for (int done = 0; done < reached; done++) {
      int node = order[done];
      Point place = places.get(node);
      for (int i = reached; i < order.length; i++) {
        int other = order[i];
        if (place.distance(places.get(other)) <= range
            && !obstacles.blocks(node, other)
            && !obstacles.blocks(other, node)) {
          order[i] = order[reached];
          order[reached++] = other;
        }
      }
    }
    return Arrays.copyOf(order, reached);
  }
}
