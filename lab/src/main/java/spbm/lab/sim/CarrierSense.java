package spbm.lab.sim;

import spbm.lab.sim.field.Channel;

/**
 * What one 802.11 radio makes of the air: the frame that it is reading, how long the air is busy,
 * and its backoff counter.
 *
 * <p>All that a frame does to a bystander is known when it starts, and can only push the end of a
 * backoff later. So a frame costs one call here for each radio that notices it, and no event.
 */
final class CarrierSense {
  /** Frames that start within this time start together: light takes as long to cross a cell. */
  private static final long TOGETHER_NANOS = 1_000;

  private static final int NOBODY = -1;

  private final Channel channel;
  private final long eifsNanos;

  /** The node whose frame is being read, if that frame is still whole. */
  private int reading = NOBODY;

  private long lockedFromNanos = -1;
  private long lockedUntilNanos = -1;
  private double lockedWeakness;
  private long sendingUntilNanos;
  private long busyUntilNanos;
  private long countFromNanos;
  private long backoffEndNanos;

  CarrierSense(Channel channel, Phy phy) {
    this.channel = channel;
    eifsNanos = phy.eifsNanos;
  }

  /**
   * A frame starts. The receiver locks on to the first that it notices, readable or not; a later
   * one is survived only if it is weaker by the capture threshold.
   */
  void notice(int speaker, double weakness, long nowNanos, long endNanos) {
    if (nowNanos > lockedUntilNanos
        || (nowNanos - lockedFromNanos <= TOGETHER_NANOS
            && channel.captures(weakness, lockedWeakness))) {
      boolean whole = channel.readable(weakness) && nowNanos >= sendingUntilNanos;
      reading = whole ? speaker : NOBODY;
      lockedFromNanos = nowNanos;
      lockedUntilNanos = endNanos;
      lockedWeakness = weakness;
      occupy(nowNanos, whole ? endNanos : endNanos + eifsNanos);
    } else if (channel.captures(lockedWeakness, weakness)) {
      occupy(nowNanos, endNanos + eifsNanos);
    } else {
      reading = NOBODY;
      if (endNanos >= lockedUntilNanos) {
        lockedUntilNanos = endNanos;
        lockedWeakness = weakness;
      }
      occupy(nowNanos, lockedUntilNanos + eifsNanos);
    }
  }

  /** A speaker's frame ends. True if it was read whole. */
  boolean finish(int speaker) {
    boolean whole = reading == speaker;
    if (whole) {
      reading = NOBODY;
    }
    return whole;
  }

  /** The radio itself sends, and is deaf meanwhile. */
  void send(long nowNanos, long endNanos) {
    reading = NOBODY;
    sendingUntilNanos = endNanos;
    occupy(nowNanos, endNanos);
  }

  /** Holds the backoff until the air has been free for DIFS again. A slot begun counts anew. */
  void occupy(long nowNanos, long untilNanos) {
    busyUntilNanos = Math.max(busyUntilNanos, untilNanos);
    if (backoffEndNanos > nowNanos + TOGETHER_NANOS) {
      long left = backoffEndNanos - countFromNanos;
      if (nowNanos > countFromNanos) {
        left -= (nowNanos - countFromNanos) / Phy.SLOT_NANOS * Phy.SLOT_NANOS;
      }
      countFromNanos = busyUntilNanos + Phy.DIFS_NANOS;
      backoffEndNanos = countFromNanos + left;
    }
  }

  void startBackoff(long nowNanos, int slots) {
    countFromNanos = Math.max(nowNanos, busyUntilNanos) + Phy.DIFS_NANOS;
    backoffEndNanos = countFromNanos + slots * Phy.SLOT_NANOS;
  }

  /** When the backoff ends unless another frame starts first. */
  long backoffEndNanos() {
    return backoffEndNanos;
  }

  void reset() {
    reading = NOBODY;
  }
}
