package spbm.lab.sim.radio;

import org.jspecify.annotations.Nullable;
import spbm.routing.node.LongMap;

/**
 * A driver's table of the stations that it has heard, and its choice of a rate for each. The choice
 * starts from the station's signal, and is corrected by what becomes of first tries, since the way
 * there may differ from the way back. It knows nothing that a driver could not.
 */
final class RateControl {
  /** Linux forgets a station of an ad-hoc cell after a minute of silence. */
  private static final long EXPIRY_NANOS = 60_000_000_000L;

  /** The weight of the newest frame in a station's mean signal, as in mac80211. */
  private static final double SIGNAL_WEIGHT = 1 / 8.0;

  /** Room for fading over what a rate needs, before anything has been sent. */
  static final double FIRST_MARGIN_DB = 3;

  /** The margin settles where one first try in ten fails. */
  private static final double FAILURE_DB = 0.45;

  private static final double SUCCESS_DB = FAILURE_DB / 9;

  /** Collisions fail tries at any rate, and must not drive a good link to the slowest. */
  private static final double MOST_MARGIN_DB = 8;

  private static final double LEAST_MARGIN_DB = -2;

  private final Phy phy;
  private final PathLoss pathLoss;
  private final LongMap<Peer> peers = new LongMap<>();

  /** Station, weakness and time of each frame that is not yet in the table. */
  private final long[] notes = new long[3 * 128];

  private int noted;
  private boolean asked;

  private static final class Peer {
    double weakness;
    double marginDb = FIRST_MARGIN_DB;
    long heardNanos;

    /** Worked out from the weakness when it is asked for. */
    double signalDb = Double.NaN;
  }

  RateControl(Phy phy, PathLoss pathLoss) {
    this.phy = phy;
    this.pathLoss = pathLoss;
  }

  /** Only notes it. Among many nodes the table is out of the processor's cache at every frame. */
  void onHeard(long station, double weakness, long nowNanos) {
    notes[noted++] = station;
    notes[noted++] = Double.doubleToRawLongBits(weakness);
    notes[noted++] = nowNanos;
    if (noted == notes.length) {
      // With one rate, the table serves only a router that asks, and most never do.
      noted = asked || phy.unicastRates.size() > 1 ? noted : 0;
      enterNotes();
    }
  }

  void onFirstTry(long station, boolean acknowledged) {
    Peer peer = phy.unicastRates.size() == 1 ? null : known(station);
    if (peer != null) {
      peer.marginDb =
          acknowledged
              ? Math.max(LEAST_MARGIN_DB, peer.marginDb - SUCCESS_DB)
              : Math.min(MOST_MARGIN_DB, peer.marginDb + FAILURE_DB);
    }
  }

  /** A place in the unicast rates. Each retry is one slower, and the last two are the slowest. */
  int step(long station, int failedTries, long nowNanos) {
    Peer peer = phy.unicastRates.size() == 1 ? null : find(station, nowNanos);
    return peer == null || failedTries >= Phy.SHORT_TRIES - 2
        ? 0
        : Math.max(0, phy.fastestAt(signalDb(peer) - peer.marginDb) - failedTries);
  }

  /** Zero for a station that is not known, unless the radio has only one rate. */
  int kbit(long station, long nowNanos) {
    return phy.unicastRates.size() > 1 && find(station, nowNanos) == null
        ? 0
        : phy.unicastRates.get(step(station, 0, nowNanos)).kbit();
  }

  /** Zero for a station that is not known. */
  int signalDbm(long station, long nowNanos) {
    Peer peer = find(station, nowNanos);
    return peer == null ? 0 : (int) Math.min(-1, Math.round(phy.profile.noiseDbm + signalDb(peer)));
  }

  void clear() {
    peers.clear();
    noted = 0;
  }

  private @Nullable Peer known(long station) {
    asked = true;
    enterNotes();
    return peers.get(station);
  }

  private void enterNotes() {
    for (int at = 0; at < noted; at += 3) {
      double weakness = Double.longBitsToDouble(notes[at + 1]);
      Peer peer = peers.get(notes[at]);
      if (peer == null || notes[at + 2] - peer.heardNanos > EXPIRY_NANOS) {
        peer = new Peer();
        peer.weakness = weakness;
        peers.put(notes[at], peer);
      }
      peer.weakness += SIGNAL_WEIGHT * (weakness - peer.weakness);
      peer.signalDb = Double.NaN;
      peer.heardNanos = notes[at + 2];
    }
    noted = 0;
  }

  private double signalDb(Peer peer) {
    if (Double.isNaN(peer.signalDb)) {
      peer.signalDb = pathLoss.decibels(peer.weakness);
    }
    return peer.signalDb;
  }

  private @Nullable Peer find(long station, long nowNanos) {
    Peer peer = known(station);
    return peer == null || nowNanos - peer.heardNanos > EXPIRY_NANOS ? null : peer;
  }
}
