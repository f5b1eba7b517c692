package spbm.lab.sim.radio;

import spbm.lab.sim.field.Channel;

/**
 * The receiver of ns-2, for 802.11b. It locks on to the first frame that it notices, readable or
 * not; a later one is survived only if it is weaker by the capture threshold.
 */
final class ThresholdReceiver extends CarrierSense {
  private final Channel channel;
  private double lockedWeakness;

  ThresholdReceiver(Channel channel, Phy phy) {
    super(phy);
    this.channel = channel;
  }

  @Override
  boolean notice(int speaker, double weakness, double neededPower, long nowNanos, long endNanos) {
    boolean readable = channel.readable(weakness);
    survey(nowNanos, endNanos);
    if (nowNanos > lockedUntilNanos
        || (nowNanos - lockedFromNanos <= TOGETHER_NANOS
            && channel.captures(weakness, lockedWeakness))) {
      boolean whole = readable && nowNanos >= sendingUntilNanos;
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
    return readable;
  }
}
