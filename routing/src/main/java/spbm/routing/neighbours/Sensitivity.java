package spbm.routing.neighbours;

import spbm.routing.node.LinkStatus;
import spbm.routing.node.LinkType;
import spbm.routing.parameters.Parameters;

/**
 * What a signal means to one radio: the share of broadcasts that arrive at that strength. A few
 * frames show a signal well, where loss takes hundreds and mistakes collisions for a poor link.
 *
 * <p>It starts from the least signal that the standard demands, and learns by how much the radio is
 * better, which is often 10 dB.
 */
final class Sensitivity {
  private static final int OFDM_DBM = -82;
  private static final int DSSS_DBM = -86;
  private static final int HALOW_DBM = -92;

  /** An update is short, and arrives at a signal this much weaker than data needs. */
  private static final float UPDATE_GAIN_DB = 1;

  private float gainDb;

  /** Zero if the driver tells no signal. */
  float delivery(LinkStatus link, long station) {
    return Math.min(Parameters.BEST_DELIVERY, delivery(link, station, gainDb));
  }

  /** Notes that one of so many updates of a station has arrived. */
  void learn(LinkStatus link, long station, int sent) {
    float expected = delivery(link, station, gainDb + UPDATE_GAIN_DB);
    if (expected > 0) {
      // What a strong link loses is collisions, and says nothing of the radio.
      float surprise = (1 - expected) * (1 - expected * sent);
      gainDb = Math.max(0, gainDb + Parameters.SENSITIVITY_STEP_DB * surprise);
    }
  }

  private static float delivery(LinkStatus link, long station, float gainDb) {
    // The papers' radio loses nothing up to its range, so its signal would mislead.
    boolean fades = link.type() == LinkType.OFDM || link.type() == LinkType.HALOW;
    int signalDbm = fades ? link.signalDbm(station) : 0;
    if (signalDbm == 0) {
      return 0;
    }
    float marginDb = signalDbm + gainDb - leastDbm(link);
    return (float) (1 / (1 + StrictMath.exp(-marginDb / Parameters.FADING_DB)));
  }

  private static int leastDbm(LinkStatus link) {
    if (link.type() == LinkType.HALOW) {
      return HALOW_DBM;
    }
    return Airtime.broadcastKbit(link) < Airtime.of(LinkType.OFDM).slowKbit() ? DSSS_DBM : OFDM_DBM;
  }
}
