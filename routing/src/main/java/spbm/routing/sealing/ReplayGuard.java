package spbm.routing.sealing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.Counters;
import spbm.routing.node.LinkCounter;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.Writer;

/**
 * Lets an authentic frame through once, and only if it was sent lately and since this node started.
 *
 * <p>A stamp is its sender's clock, which means nothing here until a handshake ties the two clocks
 * together. A handshake is a broadcast list of echoes:
 *
 * <pre>
 * | flags | session | stamp |   "your clock showed at least this when I made this frame"
 *   1       6         6         flag 1: echo mine in return
 * </pre>
 *
 * Only a node that heard this session lately can echo it, so one frame each way proves both sides,
 * and one frame serves many neighbours. The proof dates the frames that waited for it too: a
 * recording that is played while its sender is alive to answer is still refused.
 */
public final class ReplayGuard {
  static final int MAX_PEERS = 4096;
  static final int MAX_HELD_PER_PEER = 256;
  static final int MAX_HELD_BYTES = 1 << 20;
  static final long MAX_AGE_MICROS = 5_000_000;
  static final long HOLD_NANOS = 2 * Timers.SECOND;

  private static final int ECHO_BYTES = 13;
  private static final int CHALLENGE = 0x01;
  private static final int HELD_OVERHEAD_BYTES = 64;
  private static final long JITTER_NANOS = 10 * Timers.MILLISECOND;
  private static final long MIN_GAP_NANOS = 20 * Timers.MILLISECOND;
  private static final long FIRST_RETRY_NANOS = 100 * Timers.MILLISECOND;
  private static final long LAST_RETRY_NANOS = 3200 * Timers.MILLISECOND;
  private static final long PEER_LIFETIME_NANOS = 3600 * Timers.SECOND;

  /** Forgetting a peer is safe once all that it sent is too old to be accepted. */
  private static final long FORGETTABLE_NANOS = 2 * MAX_AGE_MICROS * 1000;

  private final SoftTable<PeerSession> peers;

  /** The peers that have frames held or are owed an answer. */
  private final List<PeerSession> busy = new ArrayList<>();

  private final Writer echoes = new Writer();
  private final Session session;
  private final Owner owner;
  private final RandomGenerator random;
  private final Timers timers;
  private final Counters counters;
  private final Timers.Timer timer;

  /** What was sent before this time may have been accepted by an earlier run, or been forgotten. */
  private long horizonMicros;

  private long sweptNanos;
  private long quietUntilNanos;
  private int heldBytes;

  /** The link, as the guard sees it. */
  public interface Owner {
    void onFresh(long from, boolean broadcast, int flags, byte[] content, int offset, int length);

    /** How much content one frame holds. */
    int roomBytes();

    /** Asks for a call of {@link #takeHandshake} as soon as the radio is ready. */
    void wantHandshake();
  }

  public ReplayGuard(
      Session session, Owner owner, RandomGenerator random, Timers timers, Counters counters) {
    this.session = session;
    this.owner = owner;
    this.random = random;
    this.timers = timers;
    this.counters = counters;
    peers = new SoftTable<>(MAX_PEERS, counters);
    timer = timers.create(this::onTimer);
    horizonMicros = session.nowMicros();
  }

  public int size() {
    return peers.size();
  }

  /** Takes an authentic frame with a body or a fragment. */
  public void onContent(
      long from, boolean broadcast, int flags, long theirSession, long stamp, Writer content) {
    PeerSession peer = peer(from, theirSession);
    if (peer == null) {
      return;
    }
    peer.heard(stamp, session.nowMicros());
    boolean justProven = session.nowMicros() - peer.provenMicros < MAX_AGE_MICROS;
    if (justProven || isFresh(peer, stamp) || peer.window(broadcast).hasSeen(stamp)) {
      if (accept(peer, broadcast, stamp)) {
        owner.onFresh(from, broadcast, flags, content.array(), 0, content.length());
      }
    } else {
      long deadlineNanos = timers.nowNanos() + HOLD_NANOS;
      hold(peer, new PeerSession.Held(flags, broadcast, stamp, content.toBytes(), deadlineNanos));
    }
  }

  /** Takes an authentic handshake. One that has no fresh echo of this session changes nothing. */
  public void onHandshake(
      long from, boolean broadcast, long theirSession, long stamp, Writer content) {
    byte[] bytes = content.array();
    for (int at = 0; at + ECHO_BYTES <= content.length(); at += ECHO_BYTES) {
      if (Bytes.u48(bytes, at + 1) == session.number()) {
        long nowMicros = session.nowMicros();
        long echoedMicros = Math.min(nowMicros, session.microsOf(Bytes.u48(bytes, at + 7)));
        if (nowMicros - echoedMicros > MAX_AGE_MICROS) {
          counters.increment(LinkCounter.DROP_REPLAYED);
        } else {
          onEcho(peer(from, theirSession), broadcast, stamp, echoedMicros, bytes[at]);
        }
        return;
      }
    }
  }

  /** The echoes to send now, if any. Being made at the last moment, they are not stale. */
  public Writer takeHandshake() {
    echoes.clear();
    long now = timers.nowNanos();
    for (int i = 0; i < busy.size() && echoes.length() + ECHO_BYTES <= owner.roomBytes(); i++) {
      PeerSession peer = busy.get(i);
      boolean challenge = !peer.held.isEmpty() && peer.nextChallengeNanos <= now;
      if (challenge || peer.owedAnswer) {
        echoes.u8(challenge ? CHALLENGE : 0);
        echoes.u48(peer.session).u48(peer.stampAt(session.nowMicros()));
        peer.owedAnswer = false;
      }
      if (challenge) {
        // Doubling the wait keeps a neighbour that cannot hear this node cheap.
        long waitNanos = FIRST_RETRY_NANOS << Math.min(10, peer.challenges++);
        peer.nextChallengeNanos = now + Math.min(LAST_RETRY_NANOS, waitNanos);
      }
    }
    if (echoes.length() > 0) {
      quietUntilNanos = now + MIN_GAP_NANOS;
    }
    tidy();
    return echoes;
  }

  private void onEcho(
      @Nullable PeerSession peer, boolean broadcast, long stamp, long echoedMicros, int flags) {
    if (peer == null) {
      return;
    }
    if (peer.window(broadcast).hasSeen(stamp)) {
      counters.increment(LinkCounter.DROP_REPLAYED);
      return;
    }
    peer.heard(stamp, session.nowMicros());
    peer.prove(stamp, echoedMicros, session.nowMicros());
    peer.refresh(timers.nowNanos());
    forgetEarlierRuns(peer.id);
    while (!peer.held.isEmpty()) {
      PeerSession.Held frame = release(peer);
      if (accept(peer, frame.broadcast(), frame.stamp())) {
        byte[] content = frame.content();
        owner.onFresh(peer.id, frame.broadcast(), frame.flags(), content, 0, content.length);
      }
    }
    peer.window(broadcast).add(stamp);
    if ((flags & CHALLENGE) != 0) {
      peer.owedAnswer = true;
      schedule(peer);
    }
  }

  private void forgetEarlierRuns(long id) {
    long silentSinceNanos = timers.nowNanos() - FORGETTABLE_NANOS;
    peers.removeIf(each -> each.id == id && !each.listed && each.heardNanos() < silentSinceNanos);
  }

  private boolean isFresh(PeerSession peer, long stamp) {
    return peer.earliestSentMicros(stamp)
        >= Math.max(horizonMicros, session.nowMicros() - MAX_AGE_MICROS);
  }

  private boolean accept(PeerSession peer, boolean broadcast, long stamp) {
    if (!isFresh(peer, stamp) || peer.window(broadcast).hasSeen(stamp)) {
      counters.increment(LinkCounter.DROP_REPLAYED);
      return false;
    }
    peer.window(broadcast).add(stamp);
    peer.refresh(timers.nowNanos());
    return true;
  }

  private void hold(PeerSession peer, PeerSession.Held frame) {
    if (peer.held.size() == MAX_HELD_PER_PEER) {
      giveUp(peer);
    }
    peer.held.add(frame);
    heldBytes += frame.content().length + HELD_OVERHEAD_BYTES;
    counters.increment(LinkCounter.FRAMES_HELD);
    schedule(peer);
    while (heldBytes > MAX_HELD_BYTES) {
      giveUp(Collections.max(busy, Comparator.comparingInt(each -> each.held.size())));
    }
  }

  private void giveUp(PeerSession peer) {
    counters.increment(LinkCounter.DROP_UNPROVEN);
    release(peer);
  }

  private PeerSession.Held release(PeerSession peer) {
    PeerSession.Held frame = peer.held.removeFirst();
    heldBytes -= frame.content().length + HELD_OVERHEAD_BYTES;
    return frame;
  }

  private void schedule(PeerSession peer) {
    if (!peer.listed) {
      peer.listed = true;
      busy.add(peer);
    }
    wakeFor(peer);
  }

  /** Neighbours that heard the same frame must not all answer in the same instant. */
  private void wakeFor(PeerSession peer) {
    long dueNanos = Math.max(Math.max(timers.nowNanos(), quietUntilNanos), dueNanos(peer));
    if (timer.deadlineNanos() > dueNanos + JITTER_NANOS) {
      timer.setIn(dueNanos - timers.nowNanos() + random.nextLong(JITTER_NANOS));
    }
  }

  private static long dueNanos(PeerSession peer) {
    return peer.owedAnswer
        ? 0
        : Math.min(peer.nextChallengeNanos, peer.held.getFirst().deadlineNanos());
  }

  private void onTimer() {
    // If the radio is busy, the timer comes back only to drop what has waited too long.
    quietUntilNanos = timers.nowNanos() + MIN_GAP_NANOS;
    tidy();
    owner.wantHandshake();
  }

  private void tidy() {
    for (PeerSession peer : busy) {
      while (!peer.held.isEmpty() && peer.held.getFirst().deadlineNanos() <= timers.nowNanos()) {
        giveUp(peer);
      }
      peer.owedAnswer &= session.nowMicros() - peer.provenMicros < MAX_AGE_MICROS;
      peer.listed = peer.owedAnswer || !peer.held.isEmpty();
    }
    busy.removeIf(peer -> !peer.listed);
    timer.cancel();
    busy.forEach(this::wakeFor);
  }

  /** Each session has an entry of its own, so that a recording cannot disturb the live one. */
  private @Nullable PeerSession peer(long id, long theirSession) {
    long key = id * 0x9e3779b97f4a7c15L + theirSession;
    PeerSession peer = peers.get(key);
    if (peer != null) {
      return peer;
    }
    long now = timers.nowNanos();
    if (now - sweptNanos > Timers.SECOND) {
      boolean crowded = peers.size() > MAX_PEERS / 2;
      peers.expire(now - (crowded ? FORGETTABLE_NANOS : PEER_LIFETIME_NANOS));
      sweptNanos = now;
    }
    if (peers.size() == MAX_PEERS) {
      horizonMicros = Math.max(horizonMicros, (now - SoftTable.SILENCE_NANOS) / 1000);
    }
    peer = new PeerSession(id, theirSession);
    return peers.add(key, peer, now) ? peer : null;
  }
}
