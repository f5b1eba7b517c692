package spbm.lab.sim.time;

import java.util.Arrays;

/** Simulated time and what happens next. Alarms that are due together ring in the order set. */
public final class EventQueue {
  public static final long NEVER = Long.MAX_VALUE;

  /** A binary heap. The times are repeated beside it, so that most comparisons load no alarm. */
  private Alarm[] heap = new Alarm[64];

  private long[] times = new long[64];
  private int size;
  private long nowNanos;
  private long nextOrder;
  private long rung;

  public static long nanos(double seconds) {
    return Math.round(seconds * 1e9);
  }

  public long nowNanos() {
    return nowNanos;
  }

  public double nowSeconds() {
    return nowNanos / 1e9;
  }

  /** How many alarms have rung. */
  public long rung() {
    return rung;
  }

  public Alarm alarm(Runnable action) {
    return new Alarm(action);
  }

  public void once(double seconds, Runnable action) {
    alarm(action).setAt(nanos(seconds));
  }

  public void runUntil(long endNanos) {
    while (size > 0 && times[0] <= endNanos) {
      Alarm due = heap[0];
      nowNanos = times[0];
      rung++;
      // It stays on top while it runs: most alarms set themselves again, which then costs one sift.
      long order = due.order;
      due.dueNanos = NEVER;
      due.action.run();
      if (due.order == order) {
        due.cancel();
      }
    }
    nowNanos = Math.max(nowNanos, endNanos);
  }

  private void settle(Alarm alarm, long nanos, int start) {
    int hole = start;
    while (hole > 0 && !earlier((hole - 1) / 2, nanos, alarm)) {
      hole = move((hole - 1) / 2, hole);
    }
    for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && earlier(child + 1, times[child], heap[child])) {
        child++;
      }
      if (!earlier(child, nanos, alarm)) {
        break;
      }
      hole = move(child, hole);
    }
    heap[hole] = alarm;
    times[hole] = nanos;
    alarm.index = hole;
  }

  private boolean earlier(int index, long nanos, Alarm than) {
    return times[index] < nanos || (times[index] == nanos && heap[index].order < than.order);
  }

  private int move(int from, int to) {
    heap[to] = heap[from];
    times[to] = times[from];
    heap[to].index = to;
    return from;
  }

  /** Rings once each time that it is set. */
  public final class Alarm {
    private final Runnable action;
    private long dueNanos = NEVER;
    private long order;
    private int index = -1;

    private Alarm(Runnable action) {
      this.action = action;
    }

    /** {@link #NEVER} when it is not set, and while it rings. */
    public long dueNanos() {
      return dueNanos;
    }

    /** Replaces any earlier time. */
    public void setAt(long nanos) {
      dueNanos = Math.max(nowNanos, nanos);
      order = nextOrder++;
      if (index < 0) {
        if (size == heap.length) {
          heap = Arrays.copyOf(heap, 2 * size);
          times = Arrays.copyOf(times, 2 * size);
        }
        index = size++;
      }
      settle(this, dueNanos, index);
    }

    public void cancel() {
      if (index >= 0) {
        size--;
        if (index != size) {
          settle(heap[size], times[size], index);
        }
        index = -1;
        dueNanos = NEVER;
      }
    }
  }
}
