package spbm.lab.sim.radio;

/**
 * What one 802.11 radio makes of the air: the frame that it is reading, how long the air is busy,
 * and its backoff counter. A subclass says which frames are read.
 *
 * <p>All that a frame does to a bystander is known when it starts, and can only push the end of a
 * backoff later. So a frame costs one call here for each radio that notices it, and no event.
 */
abstract class CarrierSense {
  /** Frames that start within this time start together: light takes as long to cross a cell. */
  static final long TOGETHER_NANOS = 1_000;

  static final int NOBODY = -1;

  /** How often a driver's survey of the channel is read. */
  private static final long SURVEY_NANOS = 1_000_000_000;

  final long difsNanos;
  final long eifsNanos;

  /** The node whose frame is being read, if that frame is still whole. */
  int reading = NOBODY;

  long lockedFromNanos = -1;
  long lockedUntilNanos = -1;
  long sendingUntilNanos;

  private final long slotNanos;
  private long busyUntilNanos;
  private long countFromNanos;
  private long backoffEndNanos;

  private long surveyFromNanos;
  private long signalUntilNanos;
  private long signalNanos;
  private double busyShare;

  CarrierSense(Phy phy) {
    slotNanos = phy.slotNanos;
    difsNanos = phy.difsNanos;
    eifsNanos = phy.eifsNanos;
  }

  /**
   * A frame starts. True if this radio would read it on quiet air.
   *
   * @param neededPower what the frame's rate and length need, over noise and interference
   */
  abstract boolean notice(
      int speaker, double weakness, double neededPower, long nowNanos, long endNanos);

  /** A speaker's frame ends. True if it was read whole. */
  final boolean finish(int speaker) {
    boolean whole = reading == speaker;
    if (whole) {
      reading = NOBODY;
    }
    return whole;
  }

  /** The radio itself sends, and is deaf meanwhile. */
  final void send(long nowNanos, long endNanos) {
    reading = NOBODY;
    sendingUntilNanos = endNanos;
    survey(nowNanos, endNanos);
    occupy(nowNanos, endNanos);
  }

  /** Holds the backoff until the air has been free for DIFS again. A slot begun counts anew. */
  final void occupy(long nowNanos, long untilNanos) {
    busyUntilNanos = Math.max(busyUntilNanos, untilNanos);
    if (backoffEndNanos > nowNanos + TOGETHER_NANOS) {
      long left = backoffEndNanos - countFromNanos;
      if (nowNanos > countFromNanos) {
        left -= (nowNanos - countFromNanos) / slotNanos * slotNanos;
      }
      countFromNanos = busyUntilNanos + difsNanos;
      backoffEndNanos = countFromNanos + left;
    }
  }

  final void startBackoff(long nowNanos, int slots) {
    countFromNanos = Math.max(nowNanos, busyUntilNanos) + difsNanos;
    backoffEndNanos = countFromNanos + slots * slotNanos;
  }

  /** When the backoff ends unless another frame starts first. */
  final long backoffEndNanos() {
    return backoffEndNanos;
  }

  /** Counts a signal on the air. As in a driver's survey, the gaps between frames count as free. */
  final void survey(long nowNanos, long endNanos) {
    closeSurvey(nowNanos);
    signalNanos += Math.max(0, endNanos - Math.max(nowNanos, signalUntilNanos));
    signalUntilNanos = Math.max(signalUntilNanos, endNanos);
  }

  final double busyShare(long nowNanos) {
    closeSurvey(nowNanos);
    return busyShare;
  }

  final void reset() {
    reading = NOBODY;
  }

  private void closeSurvey(long nowNanos) {
    if (nowNanos - surveyFromNanos >= SURVEY_NANOS) {
      long ahead = Math.max(0, signalUntilNanos - nowNanos);
      busyShare = (double) (signalNanos - ahead) / (nowNanos - surveyFromNanos);
      signalNanos = ahead;
      surveyFromNanos = nowNanos;
    }
  }
}
