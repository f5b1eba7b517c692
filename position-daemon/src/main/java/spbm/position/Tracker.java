package spbm.position;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import spbm.common.place.Place;
import spbm.position.fix.Fix;

/** Decides where the node is, from its fixes: drops lone jumps and forgets what is too old. */
final class Tracker {
  private static final double SCATTER_METRES = 50;

  /** A move at up to 250 km/h is believed at once. */
  private static final double TRUSTED_METRES_PER_SECOND = 70;

  /** A faster one is believed when the next fix carries it on, at up to an airliner's speed. */
  private static final double TOP_METRES_PER_SECOND = 350;

  /** Reports with one time that come closer than this are of one epoch. */
  private static final double SAME_EPOCH_SECONDS = 0.9;

  enum State {
    NOTHING_YET,
    FIX,
    NO_FIX,
    SILENT
  }

  /** The place is null unless the state is FIX, and may be believed for that many more seconds. */
  record Belief(State state, @Nullable Place place, double holdsSeconds) {}

  private record Sighting(Fix fix, Place place, long nanos) {
    /** By the receiver's clock if that says more, since fixes may arrive in a burst. */
    double secondsSince(Sighting earlier) {
      return Math.max((nanos - earlier.nanos) / 1e9, fix.millisSince(earlier.fix) / 1e3);
    }

    boolean follows(Sighting earlier, double metresPerSecond) {
      return earlier.place.metresTo(place)
          <= SCATTER_METRES + metresPerSecond * secondsSince(earlier);
    }
  }

  private final LongSupplier clockNanos;
  private final double holdSeconds;
  private State state = State.NOTHING_YET;
  private @Nullable Sighting believed;
  private @Nullable Sighting doubted;

  Tracker(LongSupplier clockNanos, double holdSeconds) {
    this.clockNanos = clockNanos;
    this.holdSeconds = holdSeconds;
  }

  synchronized void accept(Fix fix) {
    Place place = fix.place();
    if (place == null) {
      state = State.NO_FIX;
      return;
    }
    Sighting next = new Sighting(fix, place, clockNanos.getAsLong());
    if (believed == null || next.follows(believed, TRUSTED_METRES_PER_SECOND) || confirms(next)) {
      state = State.FIX;
      believed = next;
      doubted = null;
    } else if (!repeatsDoubted(next)) {
      doubted = next;
    }
  }

  synchronized Belief belief() {
    if (state != State.FIX || believed == null) {
      return new Belief(state, null, 0);
    }
    double left = holdSeconds - (clockNanos.getAsLong() - believed.nanos) / 1e9;
    return left > 0 ? new Belief(state, believed.place, left) : new Belief(State.SILENT, null, 0);
  }

  private boolean confirms(Sighting next) {
    return doubted != null && !repeatsDoubted(next) && next.follows(doubted, TOP_METRES_PER_SECOND);
  }

  /** gpsd reports an epoch several times, and a jump must not confirm itself. */
  private boolean repeatsDoubted(Sighting next) {
    return doubted != null
        && next.fix.timeMillis() == doubted.fix.timeMillis()
        && next.secondsSince(doubted) < SAME_EPOCH_SECONDS;
  }
}
