package spbm.routing.node;

import org.jspecify.annotations.Nullable;
import spbm.routing.wire.Frame;

/** Who was heard lately, and where. Every frame counts as a beacon. */
public final class Neighbours {
  public static final int LIMIT = 1024;

  private final SoftTable<Neighbour> table;
  private final Timers timers;
  private final Timers.Timer expiry;
  private long lifetimeNanos = 10 * Timers.SECOND;
  private int version;

  public Neighbours(Timers timers, Counters counters) {
    this.timers = timers;
    table = new SoftTable<>(LIMIT, counters);
    expiry = timers.create(this::expire);
  }

  /** How long a silent neighbour stays. A protocol sets this to suit its beacons. */
  public void setLifetime(long nanos) {
    lifetimeNanos = nanos;
  }

  public void heard(Frame frame) {
    Neighbour neighbour = table.get(frame.sender());
    if (neighbour != null) {
      neighbour.refresh(timers.nowNanos());
    } else {
      neighbour = new Neighbour(frame.sender());
      if (!table.add(frame.sender(), neighbour, timers.nowNanos())) {
        return;
      }
      expiry.setWithin(lifetimeNanos + 1);
      version++;
    }
    if (neighbour.position != frame.position()) {
      neighbour.position = frame.position();
      version++;
    }
    neighbour.foreignArea = frame.foreignArea();
  }

  public void remove(long id) {
    if (table.remove(id) != null) {
      version++;
    }
  }

  public @Nullable Neighbour get(long id) {
    return table.get(id);
  }

  public int size() {
    return table.size();
  }

  public Neighbour at(int index) {
    return table.valueAt(index);
  }

  /** Changes whenever a neighbour comes, goes or moves: the key for what is derived from them. */
  public int version() {
    return version;
  }

  private void expire() {
    if (table.expire(timers.nowNanos() - lifetimeNanos)) {
      version++;
    }
    for (int i = 0; i < table.size(); i++) {
      expiry.setWithin(table.valueAt(i).heardNanos() + lifetimeNanos + 1 - timers.nowNanos());
    }
  }
}
