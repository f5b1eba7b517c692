package spbm.routing.membership;

import spbm.routing.parameters.Parameters;

/** The present series of packets that found no route to one member, and the rescues for them. */
public final class Setbacks {
  private int count;
  private long firstNanos;
  private long lastNanos;
  private long rescuedNanos;

  public int count() {
    return count;
  }

  /** The longer a member stays out of reach, the rarer its rescues are. */
  public boolean isRescueDue(long nowNanos) {
    long pauseNanos = Math.max(Parameters.RESCUE_PAUSE_NANOS, (nowNanos - firstNanos) / 3);
    return nowNanos - rescuedNanos >= pauseNanos;
  }

  /** Whether a rescue may go now. The first few of a series need not wait. */
  public boolean takeRescue(long nowNanos) {
    boolean due = count <= Parameters.SETBACKS_TO_DOUBT || isRescueDue(nowNanos);
    rescuedNanos = due ? nowNanos : rescuedNanos;
    return due;
  }

  int add(long nowNanos, long seriesNanos) {
    if (count == 0 || nowNanos - lastNanos > seriesNanos) {
      count = 0;
      firstNanos = nowNanos;
    }
    lastNanos = nowNanos;
    return ++count;
  }

  void clear() {
    count = 0;
  }
}
