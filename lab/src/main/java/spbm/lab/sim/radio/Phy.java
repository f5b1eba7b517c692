package spbm.lab.sim.radio;

import java.util.List;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.sim.phy.RadioProfile;
import spbm.lab.sim.phy.Rate;

/** The sizes, times and rates of 802.11 on one channel, as a scenario sets them. */
final class Phy {
  static final int MAX_WINDOW = 1023;
  static final int SHORT_TRIES = 7;
  static final int LONG_TRIES = 4;

  /** A CTS is as long. */
  static final int ACK_BYTES = 14;

  static final int RTS_BYTES = 20;

  final RadioProfile profile;
  final long slotNanos;
  final long sifsNanos;
  final long difsNanos;

  /** The wait after a frame that could not be read: its acknowledgement may be on its way. */
  final long eifsNanos;

  /** What is counted as bytes on the air besides the frame. Only DSSS has a preamble of bytes. */
  final int preambleBytes;

  final Rate broadcastRate;

  /** Slowest first. */
  final List<Rate> unicastRates;

  /** The rate of the acknowledgement, RTS and CTS that go with each of those. */
  final List<Rate> replyRates;

  private final int headerBytes;

  Phy(Scenario scenario) {
    profile = scenario.radioProfile();
    slotNanos = profile.slotNanos;
    sifsNanos = profile.sifsNanos;
    difsNanos = sifsNanos + 2 * slotNanos;
    Rate slowest;
    if (profile == RadioProfile.DOT11B) {
      // Four addresses and a checksum, as ns-2 counts them.
      headerBytes = 34;
      preambleBytes = 24;
      slowest = new Rate(Rate.Framing.DSSS, scenario.get(ScenarioKeys.BASIC_RATE), 0);
      broadcastRate = slowest;
      unicastRates = List.of(new Rate(Rate.Framing.DSSS, scenario.get(ScenarioKeys.DATA_RATE), 0));
      replyRates = List.of(slowest);
    } else {
      // Three addresses, the LLC header that holds the EtherType, and a checksum.
      headerBytes = 36;
      preambleBytes = 0;
      slowest = profile.slowest();
      broadcastRate = profile.rate(scenario.get(ScenarioKeys.BROADCAST_RATE)).orElse(slowest);
      unicastRates =
          profile
              .rate(scenario.get(ScenarioKeys.UNICAST_RATE))
              .map(List::of)
              .orElse(profile.unicastRates());
      replyRates = unicastRates.stream().map(profile::replyRate).toList();
    }
    eifsNanos = sifsNanos + slowest.frameNanos(ACK_BYTES) + difsNanos;
  }

  /** The length of a frame that holds that many bytes of a router's. */
  int macBytes(int routerBytes) {
    return routerBytes + headerBytes;
  }

  /** The place in {@link #unicastRates} of the fastest that needs no more, or of the slowest. */
  int fastestAt(double signalDb) {
    int step = unicastRates.size() - 1;
    while (step > 0 && unicastRates.get(step).neededDb() > signalDb) {
      step--;
    }
    return step;
  }
}
