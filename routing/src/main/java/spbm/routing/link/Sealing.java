package spbm.routing.link;

import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.Counters;
import spbm.routing.node.LinkCounter;
import spbm.routing.node.Timers;
import spbm.routing.sealing.ReplayGuard;
import spbm.routing.sealing.Sealer;
import spbm.routing.sealing.Session;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.Envelope;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/** All that only a link with a key needs. The session and the peers outlast a change of key. */
final class Sealing {
  final Writer plain = new Writer();
  final Writer opened = new Writer();
  final ReplayGuard guard;

  private final Session session;
  private LongFunction<Sealer> sealerFor;
  private Sealer sealer;
  private long mac;

  Sealing(
      long mac,
      LongFunction<Sealer> sealerFor,
      RandomGenerator entropy,
      ReplayGuard.Owner owner,
      Timers timers,
      Counters counters) {
    this.mac = mac;
    this.sealerFor = sealerFor;
    sealer = sealerFor.apply(mac);
    session = new Session(entropy, timers);
    RandomGenerator jitter = new SplittableRandom(entropy.nextLong());
    guard = new ReplayGuard(session, owner, jitter, timers, counters);
  }

  void setKeys(LongFunction<Sealer> newSealerFor) {
    sealerFor = newSealerFor;
    setMac(mac);
  }

  /** The key that seals is derived from the address. */
  void setMac(long newMac) {
    mac = newMac;
    sealer = sealerFor.apply(mac);
  }

  void seal(Writer frame, int flags, long to, Writer content) {
    long stamp = session.nextStamp();
    sealer.seal(frame, flags, session.number(), stamp, to, content);
  }

  /** Whether this link sealed that frame. If so, {@link #opened} holds its content. */
  boolean openOwn(long to, byte[] bytes, int offset, int length) {
    return sealer.open(mac, to, bytes, offset, length, opened);
  }

  /** Hands an authentic frame to the guard, and gives the reason to refuse any other. */
  @Nullable LinkCounter onFrame(
      long from, boolean broadcast, byte[] bytes, int offset, int length) {
    int flags = Bytes.u8(bytes, offset);
    long theirSession = Bytes.u48(bytes, offset + Envelope.SESSION_AT);
    long stamp = Bytes.u48(bytes, offset + Envelope.STAMP_AT);
    long to = broadcast ? NodeId.BROADCAST : mac;
    if (!sealer.hasKeyFor(bytes, offset)) {
      return LinkCounter.DROP_OTHER_KEY;
    } else if (!sealer.open(from, to, bytes, offset, length, opened)) {
      return LinkCounter.DROP_FORGED;
    } else if ((flags & Envelope.HANDSHAKE) != 0) {
      guard.onHandshake(from, broadcast, theirSession, stamp, opened);
    } else {
      guard.onContent(from, broadcast, flags, theirSession, stamp, opened);
    }
    return null;
  }
}
