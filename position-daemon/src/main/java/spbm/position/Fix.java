package spbm.position;

import org.jspecify.annotations.Nullable;

/**
 * What a receiver says of one epoch.
 *
 * @param timeMillis since midnight UTC, or {@link #NO_TIME}
 * @param place null when the receiver says that it has no fix
 */
record Fix(int timeMillis, @Nullable Place place) {
  static final int NO_TIME = -1;
  static final int DAY_MILLIS = 86_400_000;
  static final Fix VOID = new Fix(NO_TIME, null);

  /** Receivers that have just started call all zeros a fix. */
  static Fix reported(int timeMillis, double latitude, double longitude) {
    return new Fix(
        timeMillis, latitude == 0 && longitude == 0 ? null : new Place(latitude, longitude));
  }

  static int timeOfDay(long epochMillis) {
    return Math.floorMod(epochMillis, DAY_MILLIS);
  }

  /** The time since the other, also over midnight; negative for a step back, 0 if not known. */
  int millisSince(Fix earlier) {
    if (timeMillis == NO_TIME || earlier.timeMillis == NO_TIME) {
      return 0;
    }
    int halfDay = DAY_MILLIS / 2;
    return Math.floorMod(timeMillis - earlier.timeMillis + halfDay, DAY_MILLIS) - halfDay;
  }
}
