package spbm.daemon.state;

import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.common.place.Place;
import spbm.common.place.Projection;
import spbm.routing.geo.Position;
import spbm.routing.node.MeshSettings;
import spbm.routing.settings.Settings;

/** Turns the mesh's coordinates into latitude and longitude. */
public final class Degrees {
  private Degrees() {}

  /** Null without a position, or without {@code area.origin}. */
  public static @Nullable Place of(Settings settings, long position) {
    List<Double> origin = settings.get(MeshSettings.AREA_ORIGIN);
    if (origin.isEmpty() || position == Position.NONE) {
      return null;
    }
    Place exact =
        new Projection(
                new Place(origin.get(0), origin.get(1)), settings.get(MeshSettings.AREA_SIZE))
            .placeOf(new Projection.Point(Position.x(position), Position.y(position)));
    return new Place(toCentimetres(exact.latitude()), toCentimetres(exact.longitude()));
  }

  private static double toCentimetres(double degrees) {
    return Math.round(degrees * 1e7) / 1e7;
  }
}
