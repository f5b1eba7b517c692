package spbm.position.nmea;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import spbm.common.place.Place;
import spbm.position.fix.Fix;

/**
 * One NMEA sentence.
 *
 * @param text what stands between the dollar sign and the checksum
 * @param checked whether it had a checksum, and so is known to be whole
 */
public record Sentence(String text, boolean checked) {
  static final int ADDRESS_LENGTH = 5;

  /** The talker and the type, such as GPGGA. */
  String address() {
    return text.substring(0, ADDRESS_LENGTH).toUpperCase(Locale.ROOT);
  }

  /** Null when this sentence says nothing of the position, or is damaged. */
  @Nullable Fix fix() {
    String address = address();
    if (address.startsWith("P")) {
      // A maker's own sentence, such as Garmin's PGRMC.
      return null;
    }
    return switch (address.substring(2)) {
      case "GGA" -> gga(fields());
      case "RMC" -> rmc(fields());
      case "GLL" -> gll(fields());
      case "GNS" -> gns(fields());
      default -> null;
    };
  }

  /** Whether its place is by dead reckoning, entered by hand or simulated. */
  boolean isUnmeasured() {
    return switch (address().substring(2)) {
      case "GGA" -> field(fields(), 6).matches("[678]");
      case "RMC" -> field(fields(), 12).matches("[EMS]");
      case "GLL" -> field(fields(), 7).matches("[EMS]");
      case "GNS" -> field(fields(), 6).matches("N*[EMS][NEMS]*");
      default -> false;
    };
  }

  private String[] fields() {
    return text.toUpperCase(Locale.ROOT).split(",", -1);
  }

  /** Time, latitude, N, longitude, E, quality, satellites, dilution, altitude, ... */
  private @Nullable Fix gga(String[] fields) {
    boolean valid = decimal(field(fields, 6)) >= 1;
    // A fix from no satellites is a remembered one, or a miscount: the other sentences decide.
    boolean doubtful = valid && decimal(field(fields, 7)) == 0;
    return doubtful || isCut(fields, 7, 10) ? null : fix(fields, 1, 2, valid);
  }

  /** Time, status, latitude, N, longitude, E, speed, course, date, variation, E, mode. */
  private @Nullable Fix rmc(String[] fields) {
    boolean valid = isValid(field(fields, 2), field(fields, 12));
    return isCut(fields, 7, 10) ? null : fix(fields, 1, 3, valid);
  }

  /** Latitude, N, longitude, E, time, status, mode. The oldest receivers stop after the fourth. */
  private @Nullable Fix gll(String[] fields) {
    boolean valid = fields.length < 7 || isValid(field(fields, 6), field(fields, 7));
    return isCut(fields, 5, 7) ? null : fix(fields, 5, 1, valid);
  }

  /** Time, latitude, N, longitude, E, a mode for each constellation, satellites, ... */
  private @Nullable Fix gns(String[] fields) {
    boolean valid = field(fields, 6).chars().anyMatch(mode -> "ADPRFEMS".indexOf(mode) >= 0);
    // Those that follow a differential fix have no mode, and count one constellation's satellites.
    return field(fields, 6).isEmpty() || isCut(fields, 7, 10) ? null : fix(fields, 1, 2, valid);
  }

  private boolean isCut(String[] fields, int leastIfChecked, int leastOtherwise) {
    return fields.length < (checked ? leastIfChecked : leastOtherwise);
  }

  private static boolean isValid(String status, String mode) {
    return (status.equals("A") || status.equals("D")) && !mode.equals("N");
  }

  private static @Nullable Fix fix(String[] fields, int timeField, int placeField, boolean valid) {
    int time = timeMillis(field(fields, timeField));
    if (!valid) {
      return new Fix(time, null);
    }
    double latitude = degrees(field(fields, placeField), field(fields, placeField + 1), "N", "S");
    double longitude =
        degrees(field(fields, placeField + 2), field(fields, placeField + 3), "E", "W");
    if (!Place.exists(latitude, longitude)
        || (time == Fix.NO_TIME && !field(fields, timeField).isEmpty())) {
      return null;
    }
    return Fix.reported(time, latitude, longitude);
  }

  /** From hhmmss.sss. */
  private static int timeMillis(String text) {
    double value = decimal(text);
    if (!(value < 240_000) || wholeDigits(text) != 6) {
      return Fix.NO_TIME;
    }
    int whole = (int) value;
    int minutes = whole / 100 % 100;
    int seconds = whole % 100;
    if (minutes > 59 || seconds > 60) {
      return Fix.NO_TIME;
    }
    int millis = (int) Math.min(999, Math.round((value - whole) * 1000));
    return ((whole / 10_000 * 60 + minutes) * 60 + seconds) * 1000 + millis;
  }

  /** From dddmm.mmmm and a hemisphere; NaN for anything else. */
  private static double degrees(String text, String side, String positive, String negative) {
    double value = decimal(text);
    double minutes = value % 100;
    if (minutes > 60 || !(side.equals(positive) || side.equals(negative))) {
      return Double.NaN;
    }
    double degrees = Math.floor(value / 100) + minutes / 60;
    return side.equals(negative) ? -degrees : degrees;
  }

  /** Digits with at most one point; NaN for anything else. */
  private static double decimal(String text) {
    int point = wholeDigits(text);
    for (int i = 0; i < text.length(); i++) {
      if (i != point && (text.charAt(i) < '0' || text.charAt(i) > '9')) {
        return Double.NaN;
      }
    }
    return point == 0 ? Double.NaN : Double.parseDouble(text);
  }

  private static int wholeDigits(String number) {
    int point = number.indexOf('.');
    return point < 0 ? number.length() : point;
  }

  private static String field(String[] fields, int index) {
    return index < fields.length ? fields[index].strip() : "";
  }
}
