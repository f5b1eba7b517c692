package spbm.common.place;

import java.util.HexFormat;
import net.sf.geographiclib.GeodesicData;
import org.jspecify.annotations.Nullable;

/**
 * Maps places to virtual coordinates, by the azimuthal equidistant projection about the origin.
 *
 * <p>It has no seam at the 180th meridian and no special case near a pole. Lengths towards the
 * origin are exact, and those across that direction are within 0.1% up to 490 km from it.
 */
public record Projection(Place origin, double sizeMetres) {
  private static final int UNITS = 1 << 16;
  private static final int ORIGIN_UNITS = 0x5555;

  /** Virtual coordinates: x grows eastward and y northward. */
  public record Point(int x, int y) {
    public String format(char separator) {
      HexFormat hex = HexFormat.of();
      return hex.toHexDigits((short) x) + separator + hex.toHexDigits((short) y);
    }
  }

  /** The place that the coordinates stand for. */
  public Place placeOf(Point point) {
    double east = point.x() - ORIGIN_UNITS;
    double north = point.y() - ORIGIN_UNITS;
    return origin.go(
        Math.toDegrees(StrictMath.atan2(east, north)),
        StrictMath.hypot(east, north) * sizeMetres / UNITS);
  }

  /** Null outside the area. */
  public @Nullable Point project(Place place) {
    GeodesicData path = origin.pathTo(place);
    double azimuth = Math.toRadians(path.azi1);
    double units = path.s12 * UNITS / sizeMetres;
    long x = ORIGIN_UNITS + Math.round(units * StrictMath.sin(azimuth));
    long y = ORIGIN_UNITS + Math.round(units * StrictMath.cos(azimuth));
    return x < 0 || x >= UNITS || y < 0 || y >= UNITS ? null : new Point((int) x, (int) y);
  }
}
