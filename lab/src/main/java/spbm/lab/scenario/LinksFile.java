package spbm.lab.scenario;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import spbm.common.UsageException;
import spbm.common.place.Place;
import spbm.common.place.Projection;
import spbm.lab.measured.MeasuredMesh;
import spbm.routing.geo.Position;

/** A measured mesh, laid on the field. Nodes without a place of their own stand on a grid. */
record LinksFile(MeasuredMesh mesh, List<Point> places) {
  private static final double GRID_METRES = 100;

  static LinksFile read(Path file) {
    MeasuredMesh mesh = MeasuredMesh.read(file, ScenarioKeys.MAX_NODES);
    List<Point> places = new ArrayList<>(Placement.grid(mesh.nodeCount(), GRID_METRES));
    if (!mesh.places().isEmpty()) {
      project(file, new TreeMap<>(mesh.places())).forEach(places::set);
    }
    return new LinksFile(mesh, List.copyOf(places));
  }

  private static Map<Integer, Point> project(Path file, TreeMap<Integer, Place> places) {
    Place origin = places.firstEntry().getValue();
    double farthest = places.values().stream().mapToDouble(origin::metresTo).max().orElse(0);
    if (2 * farthest > ScenarioKeys.MAX_METRES) {
      throw new UsageException(
          "%s: two nodes are %d km apart, too far for one field; check their lat and lon"
              .formatted(file, Math.round(farthest / 1000)));
    }
    // The origin lies a third of the way into a projection's area.
    Projection projection = new Projection(origin, 4 * farthest + 1);
    Map<Integer, Projection.Point> units = new TreeMap<>();
    places.forEach((node, place) -> units.put(node, projection.project(place)));
    int west = units.values().stream().mapToInt(Projection.Point::x).min().orElse(0);
    int south = units.values().stream().mapToInt(Projection.Point::y).min().orElse(0);
    double metres = projection.sizeMetres() / Position.UNITS;
    Map<Integer, Point> points = new TreeMap<>();
    units.forEach(
        (node, at) ->
            points.put(node, new Point((at.x() - west) * metres, (at.y() - south) * metres)));
    return points;
  }
}
