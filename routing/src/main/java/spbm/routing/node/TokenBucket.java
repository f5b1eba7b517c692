package spbm.routing.node;

/** A token bucket: a burst at once, and then one in each spacing. */
public final class TokenBucket {
  private final Timers timers;
  private final long burstNanos;
  private final long spacingNanos;
  private long spentUntilNanos;

  public TokenBucket(Timers timers, int burst, long spacingNanos) {
    this.timers = timers;
    this.spacingNanos = spacingNanos;
    burstNanos = (burst - 1) * spacingNanos;
  }

  /** How long it is until {@link #take} succeeds. */
  public long waitNanos() {
    return Math.max(0, spentUntilNanos - burstNanos - timers.nowNanos());
  }

  public boolean take() {
    if (waitNanos() > 0) {
      return false;
    }
    spentUntilNanos = Math.max(spentUntilNanos, timers.nowNanos()) + spacingNanos;
    return true;
  }
}
