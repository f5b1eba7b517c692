package spbm.common.place;

import java.text.ParseException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mil.nga.grid.Hemisphere;
import mil.nga.grid.features.Point;
import mil.nga.mgrs.MGRS;
import mil.nga.mgrs.utm.UTM;

/** Reads MGRS and UTM. Only this class uses their library, so other places never load it. */
final class GridReference {
  private static final String BANDS = "CDEFGHJKLMNPQRSTUVWX";

  /** The row letters of MGRS repeat after this distance. */
  private static final int ROW_CYCLE_METRES = 2_000_000;

  private static final int MAX_NORTHING_METRES = 10_000_000;

  /** A square of 10 km is named by its corner, which may lie this far beyond the band. */
  private static final double BAND_SLACK_DEGREES = 0.1;

  private static final Pattern MGRS_FORM =
      Pattern.compile("\\d{1,2} ?[A-Z] ?[A-Z]{2} ?(?:(\\d++) (\\d++)|\\d++)");
  private static final Pattern UTM_FORM =
      Pattern.compile(
          "(\\d{1,2}) ?(NORTH|SOUTH|[A-Z]) ?(?:E ?)?(0?\\d{6}(?:\\.\\d*+)?) ?M? ?E?"
              + " (?:N ?)?(\\d{1,8}(?:\\.\\d*+)?) ?M? ?N?");

  private GridReference() {}

  /** The text is in capitals. Throws IllegalArgumentException with the reason. */
  static Place parse(String text) {
    String words = text.replaceAll("[\\s,;]+", " ").strip();
    Matcher mgrs = MGRS_FORM.matcher(words);
    Matcher utm = UTM_FORM.matcher(words);
    if (utm.matches()) {
      return utm(
          Integer.parseInt(utm.group(1)),
          utm.group(2),
          Double.parseDouble(utm.group(3)),
          Double.parseDouble(utm.group(4)));
    } else if (mgrs.matches()
        && (mgrs.group(1) == null || mgrs.group(1).length() == mgrs.group(2).length())) {
      return mgrs(words);
    }
    throw noReference();
  }

  private static Place mgrs(String text) {
    MGRS square;
    try {
      square = MGRS.parse(text);
    } catch (ParseException | RuntimeException e) {
      throw noReference();
    }
    // The library's own choice of the cycle is 2,000 km out just north of 64 degrees.
    double north = square.getUTMNorthing() % ROW_CYCLE_METRES;
    for (; north < MAX_NORTHING_METRES; north += ROW_CYCLE_METRES) {
      Point point = point(square.getZone(), square.getHemisphere(), square.getUTMEasting(), north);
      if (isInBand(point, square.getBand())) {
        return place(point);
      }
    }
    throw new IllegalArgumentException("that zone has no such square; check the three letters");
  }

  /** Some write the band after the zone, and some the hemisphere. S is the band where that fits. */
  private static Place utm(int zone, String letters, double east, double north) {
    char band = letters.charAt(0);
    boolean southern = letters.equals("SOUTH") || band < 'N';
    Point point = point(zone, southern ? Hemisphere.SOUTH : Hemisphere.NORTH, east, north);
    if (letters.length() > 1 || band == 'N' || isInBand(point, band)) {
      return place(point);
    } else if (band == 'S') {
      return place(point(zone, Hemisphere.SOUTH, east, north));
    }
    throw new IllegalArgumentException(
        "that northing is not in band " + band + "; give the easting first, then the northing");
  }

  private static Point point(int zone, Hemisphere hemisphere, double east, double north) {
    if (zone < 1 || zone > 60 || east < 100_000 || east > 900_000 || north > MAX_NORTHING_METRES) {
      throw new IllegalArgumentException(
          "the grid has no such place; check the zone, the letters and the digits");
    }
    return UTM.point(zone, hemisphere, east, north);
  }

  private static boolean isInBand(Point point, char band) {
    int south = BANDS.indexOf(band) * 8 - 80;
    return BANDS.indexOf(band) >= 0
        && point.getLatitude() >= south - BAND_SLACK_DEGREES
        && point.getLatitude() <= south + (band == 'X' ? 12 : 8) + BAND_SLACK_DEGREES;
  }

  private static Place place(Point point) {
    return new Place(point.getLatitude(), Math.IEEEremainder(point.getLongitude(), 360));
  }

  private static IllegalArgumentException noReference() {
    return new IllegalArgumentException(
        "give MGRS like 32U MV 61326 81786, or UTM like 32U 461326 5481786");
  }
}
