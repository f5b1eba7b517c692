package spbm.system.position;

import java.util.Locale;

/** Places and sentences about one origin, in the southern and western hemispheres. */
final class Walks {
  static final double LATITUDE = -33.45;
  static final double LONGITUDE = -70.66;
  static final String ORIGIN = LATITUDE + "," + LONGITUDE;

  /** The lengths of a degree at the origin. */
  private static final double METRES_A_DEGREE_NORTH = 110_913;

  private static final double METRES_A_DEGREE_EAST = 92_977;

  private Walks() {}

  static double latitude(double northMetres) {
    return LATITUDE + northMetres / METRES_A_DEGREE_NORTH;
  }

  static double longitude(double eastMetres) {
    return LONGITUDE + eastMetres / METRES_A_DEGREE_EAST;
  }

  /** The sentences of one epoch, that many metres from the origin. */
  static String epoch(int second, double eastMetres, double northMetres, boolean valid) {
    String time = format("12%02d%02d.00", second / 60 % 60, second % 60);
    String place =
        format(
            "%09.4f,S,%010.4f,W",
            degreesAndMinutes(-latitude(northMetres)), degreesAndMinutes(-longitude(eastMetres)));
    return sentence(format("GPGGA,%s,%s,%d,08,0.9,570.0,M,28.1,M,,", time, place, valid ? 1 : 0))
        + sentence(format("GPRMC,%s,%s,%s,1.0,90.0,170524,,", time, valid ? "A" : "V", place));
  }

  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  private static double degreesAndMinutes(double degrees) {
    return Math.floor(degrees) * 100 + degrees % 1 * 60;
  }

  private static String sentence(String body) {
    return format("$%s*%02X\r\n", body, body.chars().reduce(0, (a, b) -> a ^ b));
  }
}
