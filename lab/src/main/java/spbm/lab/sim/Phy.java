package spbm.lab.sim;

import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;

/** The sizes and times of 802.11 with the DSSS physical layer and its long preamble. */
final class Phy {
  static final long SLOT_NANOS = 20_000;
  static final long SIFS_NANOS = 10_000;
  static final long DIFS_NANOS = SIFS_NANOS + 2 * SLOT_NANOS;
  static final int MIN_WINDOW = 31;
  static final int MAX_WINDOW = 1023;
  static final int SHORT_TRIES = 7;
  static final int LONG_TRIES = 4;

  /** The preamble and the PLCP header, which always go at 1 Mbit/s. */
  static final int PREAMBLE_BYTES = 24;

  static final int DATA_HEADER_BYTES = 34;
  static final int ACK_BYTES = 14;
  static final int RTS_BYTES = 20;

  /** A CTS takes as long. */
  final long ackNanos;

  final long rtsNanos;

  /** The wait after a frame that could not be read: its acknowledgement may be on its way. */
  final long eifsNanos;

  private final double dataRate;
  private final double basicRate;

  Phy(Scenario scenario) {
    dataRate = scenario.get(ScenarioKeys.DATA_RATE);
    basicRate = scenario.get(ScenarioKeys.BASIC_RATE);
    ackNanos = airtimeNanos(ACK_BYTES, basicRate);
    rtsNanos = airtimeNanos(RTS_BYTES, basicRate);
    eifsNanos = SIFS_NANOS + ackNanos + DIFS_NANOS;
  }

  long frameNanos(QueuedFrame frame) {
    return airtimeNanos(frame.macBytes(), frame.broadcast() ? basicRate : dataRate);
  }

  private static long airtimeNanos(int bytes, double megabits) {
    return PREAMBLE_BYTES * 8_000L + Math.round(bytes * 8_000.0 / megabits);
  }
}
