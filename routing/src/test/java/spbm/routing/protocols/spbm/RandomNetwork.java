package spbm.routing.protocols.spbm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;

/** A connected network drawn from a seed: its shape, its blocked links and what nodes believe. */
final class RandomNetwork {
  enum Shape {
    SCATTERED,
    STRUNG_OUT,
    RING,
    HEAPS
  }

  enum Positions {
    TRUE,
    SOME_MISSING,
    ALL_MISSING,
    SOME_OUTSIDE,
    WRONG_BY_100_METRES,
    OTHER_AREAS
  }

  /** Short, so that a burst fills a send queue. */
  static final int QUEUE_PACKETS = 16;

  final TestMesh mesh;
  final SplittableRandom random;
  final Shape shape;
  final Positions positions;
  final List<Station> stations;

  private final double areaMetres;
  private final double offsetMetres;

  RandomNetwork(long seed) {
    random = new SplittableRandom(seed);
    mesh = new TestMesh(SpbmRouter.PROTOCOL, seed).linkFeedback(random.nextBoolean());
    mesh.set("link.queue_packets", QUEUE_PACKETS);
    shape = Shape.values()[random.nextInt(Shape.values().length)];
    positions =
        random.nextInt(3) == 0
            ? Positions.TRUE
            : Positions.values()[random.nextInt(Positions.values().length)];
    // The default area is drawn with the mesh across its top-level boundary.
    areaMetres = random.nextBoolean() ? 1000 : 16_000;
    offsetMetres = areaMetres / 2 - 500;
    int count = 2 + (int) (Math.pow(random.nextDouble(), 2.5) * 59);
    for (double[] point : points(count)) {
      double size =
          positions == Positions.OTHER_AREAS && random.nextInt(3) == 0
              ? areaMetres + 500 * (1 + random.nextInt(2))
              : areaMetres;
      confuse(mesh.set("area.size", size).add(offsetMetres + point[0], offsetMetres + point[1]));
    }
    stations = mesh.stations();
    blockLinks(random.nextBoolean() ? 0 : random.nextDouble(0.5), random.nextBoolean());
  }

  Station any() {
    return stations.get(random.nextInt(stations.size()));
  }

  void confuse(Station station) {
    double angle = random.nextDouble(2 * Math.PI);
    boolean some = random.nextInt(3) == 0;
    switch (positions) {
      case SOME_MISSING -> station.misplace(some ? Double.NaN : 0, 0);
      case ALL_MISSING -> station.unplace();
      case SOME_OUTSIDE -> station.misplace(some ? 2 * areaMetres : 0, 0);
      case WRONG_BY_100_METRES -> station.misplace(100 * Math.cos(angle), 100 * Math.sin(angle));
      default -> station.misplace(0, 0);
    }
  }

  @Override
  public String toString() {
    return stations.size()
        + " nodes, "
        + shape
        + ", positions "
        + positions
        + ", area "
        + areaMetres;
  }

  private List<double[]> points(int count) {
    List<double[]> points = new ArrayList<>();
    if (shape == Shape.RING) {
      double radius = Math.min(480, count * 30.0);
      for (int i = 0; i < count; i++) {
        double angle = 2 * Math.PI * i / count;
        points.add(new double[] {500 + radius * Math.cos(angle), 500 + radius * Math.sin(angle)});
      }
      return points;
    }
    points.add(new double[] {random.nextDouble(1000), random.nextDouble(1000)});
    while (points.size() < count) {
      double[] near =
          points.get(shape == Shape.STRUNG_OUT ? points.size() - 1 : random.nextInt(points.size()));
      double metres =
          shape == Shape.HEAPS && random.nextInt(4) > 0 ? 0 : random.nextDouble(170, 249);
      double angle = random.nextDouble(2 * Math.PI);
      double x = near[0] + metres * Math.cos(angle);
      double y = near[1] + metres * Math.sin(angle);
      if (x >= 0 && y >= 0 && x < 1000 && y < 1000) {
        points.add(new double[] {x, y});
      }
    }
    return points;
  }

  /** Blocks links in range, some one way only, but keeps a random spanning tree. */
  private void blockLinks(double share, boolean oneWayToo) {
    List<int[]> links = new ArrayList<>();
    for (int a = 0; a < stations.size(); a++) {
      for (int b = 0; b < a; b++) {
        if (stations.get(a).hears(stations.get(b))) {
          links.add(random.nextBoolean() ? new int[] {a, b} : new int[] {b, a});
        }
      }
    }
    Collections.shuffle(links, new Random(random.nextLong()));
    int[] component = IntStream.range(0, stations.size()).toArray();
    for (int[] link : links) {
      int from = component[link[0]];
      int to = component[link[1]];
      Arrays.setAll(component, i -> component[i] == from ? to : component[i]);
      if (from == to && random.nextDouble() < share) {
        stations.get(link[0]).stopHearing(stations.get(link[1]));
        if (!oneWayToo || random.nextBoolean()) {
          stations.get(link[1]).stopHearing(stations.get(link[0]));
        }
      }
    }
  }
}
