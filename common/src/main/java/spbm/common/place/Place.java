package spbm.common.place;

import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import net.sf.geographiclib.GeodesicMask;
import spbm.common.PlainText;

/** A point on the WGS 84 ellipsoid, in degrees north and east. */
public record Place(double latitude, double longitude) {
  public Place {
    if (!exists(latitude, longitude)) {
      throw new IllegalArgumentException(
          "latitude must be from -90 to 90 and longitude from -180 to 180, in that order");
    }
  }

  public static boolean exists(double latitude, double longitude) {
    return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
  }

  public double metresTo(Place other) {
    return pathTo(other).s12;
  }

  /** The place at that fraction of the shortest way to the other. */
  public Place towards(Place other, double fraction) {
    GeodesicData path = pathTo(other);
    return go(path.azi1, path.s12 * fraction);
  }

  /** The place at that distance, setting out that many degrees clockwise from north. */
  public Place go(double azimuthDegrees, double metres) {
    GeodesicData end = Geodesic.WGS84.Direct(latitude, longitude, azimuthDegrees, metres);
    return new Place(end.lat2, end.lon2);
  }

  GeodesicData pathTo(Place other) {
    return Geodesic.WGS84.Inverse(
        latitude,
        longitude,
        other.latitude,
        other.longitude,
        GeodesicMask.DISTANCE | GeodesicMask.AZIMUTH);
  }

  @Override
  public String toString() {
    return PlainText.format("%.5f, %.5f", latitude, longitude);
  }
}
