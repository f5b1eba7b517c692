package spbm.lab.scenario;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where the nodes stand when a run starts. */
final class Placement {
  /** Bounds the search for a connected network to a few seconds. */
  private static final long MAX_PAIRS_TRIED = 2_000_000_000;

  private static final int MAX_DRAWS = 100_000;

  private Placement() {}

  static List<Point> draw(Scenario scenario, Obstacles obstacles, SplittableRandom random) {
    List<Point> given = scenario.givenPlaces();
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

  /** Row by row from the south-west, with half a spacing of margin. */
  static List<Point> grid(int count, double spacing) {
    int columns = (int) Math.ceil(Math.sqrt(count));
    return IntStream.range(0, count)
        .mapToObj(
            node -> new Point((node % columns + 0.5) * spacing, (node / columns + 0.5) * spacing))
        .toList();
  }

  private static boolean connected(List<Point> places, double range, Obstacles obstacles) {
    // The nodes that have been reached gather at the front.
    int[] order = IntStream.range(0, places.size()).toArray();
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
    return reached == order.length;
  }
}
