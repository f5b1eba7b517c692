package spbm.position.fix;

import org.jspecify.annotations.Nullable;
import spbm.common.place.Place;

/**
 * What a receiver says of one epoch.
 *
 * @param timeMillis since midnight UTC, or {@link #NO_TIME}
 * @param place null when the receiver says that it has no fix
 */
public record Fix(int timeMillis, @Nullable Place place) {
  public static final int NO_TIME = -1;
  public static final int DAY_MILLIS = 86_400_000;
  public static final Fix VOID = new Fix(NO_TIME, null);

  /** Receivers that have just started call all zeros a fix. */
  public static Fix reported(int timeMillis, double latitude, double longitude) {
    return new Fix(
        timeMillis, latitude == 0 && longitude == 0 ? null : new Place(latitude, longitude));
  }

  public static int timeOfDay(long epochMillis) {
    return Math.floorMod(epochMillis, DAY_MILLIS);
  }

  /** The time since the other, also over midnight; negative for a step back, 0 if not known. */
  public int millisSince(Fix earlier) {
    if (timeMillis == NO_TIME || earlier.timeMillis == NO_TIME) {
      return 0;
    }
    int halfDay = DAY_MILLIS / 2;
    return Math.floorMod(timeMillis - earlier.timeMillis + halfDay, DAY_MILLIS) - halfDay;
  }
}
