package spbm.routing.node;

import java.util.ArrayList;

/** A node's clock and its reusable timers. Timers that are due together fire in the order set. */
public final class Timers {
  public static final long NEVER = Long.MAX_VALUE;
  public static final long MILLISECOND = 1_000_000;
  public static final long SECOND = 1_000_000_000;

  private final ArrayList<Timer> heap = new ArrayList<>();
  private long nowNanos;
  private long nextOrder;

  /** Monotonic and never negative. Its zero means nothing. */
  public long nowNanos() {
    return nowNanos;
  }

  public Timer create(Runnable action) {
    return new Timer(action);
  }

  public long nextDeadlineNanos() {
    return heap.isEmpty() ? NEVER : heap.get(0).deadlineNanos;
  }

  /** Moves the clock, and fires nothing. */
  public void setNow(long nanos) {
    nowNanos = Math.max(nowNanos, nanos);
  }

  public void fireDue() {
    while (nextDeadlineNanos() <= nowNanos) {
      Timer due = heap.get(0);
      due.cancel();
      due.action.run();
    }
  }

  /** Puts a timer into the hole at an index, moving it up or down to where it belongs. */
  private void settle(Timer timer, int hole) {
    while (hole > 0 && timer.before(heap.get((hole - 1) / 2))) {
      hole = move((hole - 1) / 2, hole);
    }
    for (int child = 2 * hole + 1; child < heap.size(); child = 2 * hole + 1) {
      if (child + 1 < heap.size() && heap.get(child + 1).before(heap.get(child))) {
        child++;
      }
      if (!heap.get(child).before(timer)) {
        break;
      }
      hole = move(child, hole);
    }
    heap.set(hole, timer);
    timer.index = hole;
  }

  private int move(int from, int to) {
    heap.set(to, heap.get(from));
    heap.get(to).index = to;
    return from;
  }

  /** Fires once each time that it is set. */
  public final class Timer {
    private final Runnable action;
    private long deadlineNanos = NEVER;
    private long order;
    private int index = -1;

    private Timer(Runnable action) {
      this.action = action;
    }

    /** Replaces any earlier deadline. */
    public void setIn(long delayNanos) {
      deadlineNanos = nowNanos + Math.max(0, delayNanos);
      order = nextOrder++;
      if (index < 0) {
        index = heap.size();
        heap.add(this);
      }
      settle(this, index);
    }

    /** Sets the timer unless it is due sooner already. */
    public void setWithin(long delayNanos) {
      if (nowNanos + delayNanos < deadlineNanos) {
        setIn(delayNanos);
      }
    }

    public void cancel() {
      if (index >= 0) {
        Timer last = heap.remove(heap.size() - 1);
        if (last != this) {
          settle(last, index);
        }
        index = -1;
        deadlineNanos = NEVER;
      }
    }

    public boolean isSet() {
      return index >= 0;
    }

    public long deadlineNanos() {
      return deadlineNanos;
    }

    private boolean before(Timer other) {
      return deadlineNanos != other.deadlineNanos
          ? deadlineNanos < other.deadlineNanos
          : order < other.order;
    }
  }
}
