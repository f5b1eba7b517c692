package spbm.routing.sealing;

import java.util.random.RandomGenerator;
import spbm.routing.node.Timers;

/**
 * The nonces of this node: a random session number, and a stamp that starts at a random value and
 * counts microseconds. No two frames get the same stamp. A nonce can therefore repeat only if two
 * runs of one node draw the same 48-bit number and stamps that overlap, which takes neither a clock
 * nor saved state to avoid.
 */
public final class Session {
  private static final long MAX_STAMP = (1L << 48) - 1;

  private final RandomGenerator entropy;
  private final Timers timers;
  private long number;
  private long leadMicros;
  private long lastStamp;

  public Session(RandomGenerator entropy, Timers timers) {
    this.entropy = entropy;
    this.timers = timers;
    renew();
  }

  /** Ask after {@link #nextStamp}, which may begin a new session. */
  public long number() {
    return number;
  }

  public long nextStamp() {
    if (Math.max(lastStamp + 1, nowMicros() + leadMicros) > MAX_STAMP) {
      renew();
    }
    lastStamp = Math.max(lastStamp + 1, nowMicros() + leadMicros);
    return lastStamp;
  }

  /** The time at which this session's clock showed that stamp. */
  long microsOf(long stamp) {
    return stamp - leadMicros;
  }

  long nowMicros() {
    return timers.nowNanos() / 1000;
  }

  /** A start in the lower half leaves more than four years until the next renewal. */
  private void renew() {
    number = entropy.nextLong() >>> 16;
    lastStamp = entropy.nextLong() >>> 17;
    leadMicros = lastStamp - nowMicros();
  }
}
