package spbm.common;

import java.time.LocalDate;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Numbers and times as text that is the same in every country. The JDK's locale data and its date
 * formatter would give the same, but are slow to load and take over a megabyte.
 */
public final class PlainText {
  private static final long MILLIS_PER_DAY = 86_400_000;

  private PlainText() {}

  /** As {@link String#format} with {@link Locale#ROOT}. */
  public static String format(String format, @Nullable Object... arguments) {
    return String.format((Locale) null, format, arguments);
  }

  /** ISO 8601 in UTC, to the millisecond. */
  public static String timestamp(long epochMillis) {
    long millis = Math.floorMod(epochMillis, MILLIS_PER_DAY);
    return LocalDate.ofEpochDay(Math.floorDiv(epochMillis, MILLIS_PER_DAY))
        + "T"
        + digits(millis / 3_600_000, 100)
        + ":"
        + digits(millis / 60_000 % 60, 100)
        + ":"
        + digits(millis / 1000 % 60, 100)
        + "."
        + digits(millis % 1000, 1000)
        + "Z";
  }

  private static String digits(long value, int bound) {
    return Long.toString(bound + value).substring(1);
  }
}
