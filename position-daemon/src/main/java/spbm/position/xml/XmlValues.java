package spbm.position.xml;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import spbm.common.place.Place;

/** Degrees and times as XML Schema has them, and as apps write them instead. */
public final class XmlValues {
  public static final long NO_TIME = Long.MIN_VALUE;

  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++[.,]?\\d*+|[.,]\\d++)([eE][+-]?\\d++)?");
  private static final Pattern TIME =
      Pattern.compile(
          "([+-]?\\d{4,6})[-/.:](\\d\\d?)[-/.:](\\d\\d?)"
              + "[T ]++([01]?\\d|2[0-4]):([0-5]?\\d)(?::([0-5]?\\d|60)(?:[.,](\\d{0,3})\\d*+)?)?"
              + " ?(?:Z|UTC|GMT)?(?:([+-])(\\d\\d?)(?::?(\\d\\d))?)?Z?",
          Pattern.CASE_INSENSITIVE);

  private XmlValues() {}

  /** Null if there is no such place. An app that heeds the phone's language writes a comma. */
  public static @Nullable Place place(String latitude, String longitude) {
    double north = number(latitude);
    double east = number(longitude);
    return Place.exists(north, east) ? new Place(north, east) : null;
  }

  /** Milliseconds since 1970, or {@link #NO_TIME}. A time with no zone is in UTC. */
  public static long epochMillis(String text) {
    Matcher time = TIME.matcher(text);
    if (!time.matches()) {
      return NO_TIME;
    }
    long day;
    try {
      day = LocalDate.of(part(time, 1), part(time, 2), part(time, 3)).toEpochDay();
    } catch (DateTimeException e) {
      return NO_TIME;
    }
    int zoneMinutes = (part(time, 9) * 60 + part(time, 10)) * ("-".equals(time.group(8)) ? -1 : 1);
    long minutes = (day * 24 + part(time, 4)) * 60 + part(time, 5) - zoneMinutes;
    int millis = time.group(7) == null ? 0 : Integer.parseInt(time.group(7) + "000", 0, 3, 10);
    return (minutes * 60 + part(time, 6)) * 1000 + millis;
  }

  private static int part(Matcher time, int group) {
    return time.group(group) == null ? 0 : Integer.parseInt(time.group(group));
  }

  private static double number(String text) {
    return NUMBER.matcher(text).matches() ? Double.parseDouble(text.replace(',', '.')) : Double.NaN;
  }
}
