package spbm.routing.sealing;

import java.util.ArrayDeque;
import spbm.routing.node.SoftTable;

/** One run of a neighbour that holds the key, and what is known of its clock. */
final class PeerSession extends SoftTable.Entry {
  final long id;
  final long session;
  final ArrayDeque<Held> held = new ArrayDeque<>(0);

  /** A radio queues the two kinds apart, so one overtakes the other at will (RFC 9467). */
  private final ReplayWindow unicasts = new ReplayWindow();

  private final ReplayWindow broadcasts = new ReplayWindow();

  /** Added to a stamp, it gives a time here before which that frame cannot have been sent. */
  private long lagMicros = Long.MIN_VALUE / 2;

  private long highestStamp = -1;
  private long highestHeardMicros;

  long provenMicros = Long.MIN_VALUE / 2;
  long nextChallengeNanos;
  int challenges;
  boolean owedAnswer;
  boolean listed;

  /** An opened frame that is not yet known to be fresh. */
  record Held(int flags, boolean broadcast, long stamp, byte[] content, long deadlineNanos) {}

  PeerSession(long id, long session) {
    this.id = id;
    this.session = session;
  }

  ReplayWindow window(boolean broadcast) {
    return broadcast ? broadcasts : unicasts;
  }

  void heard(long stamp, long nowMicros) {
    if (stamp > highestStamp) {
      highestStamp = stamp;
      highestHeardMicros = nowMicros;
    }
    // No frame comes from the future: this follows a clock that runs faster than ours.
    lagMicros = Math.min(lagMicros, nowMicros - stamp);
  }

  /** The least that the peer's clock shows now. */
  long stampAt(long nowMicros) {
    return highestStamp + nowMicros - highestHeardMicros;
  }

  /** Notes that the frame with that stamp was made at or after a time of this node. */
  void prove(long stamp, long notBeforeMicros, long nowMicros) {
    lagMicros = Math.max(lagMicros, notBeforeMicros - stamp);
    provenMicros = nowMicros;
    challenges = 0;
    nextChallengeNanos = 0;
  }

  long earliestSentMicros(long stamp) {
    return stamp + lagMicros;
  }
}
