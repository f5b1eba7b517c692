package spbm.routing.link;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import spbm.routing.node.Counter;
import spbm.routing.node.Counters;
import spbm.routing.node.LinkCounter;
import spbm.routing.node.Timers;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.Envelope;

/** Puts fragments together again, in any order, in bounded memory. */
final class Reassembly {
  static final int MAX_BODIES = 64;

  /** A sender interleaves one body of each priority at most; the rest have lost a fragment. */
  static final int MAX_BODIES_PER_SENDER = 4;

  static final long LIFETIME_NANOS = 2 * Timers.SECOND;

  /** The one that has waited longest for its next fragment comes first. */
  private final List<Partial> partials = new ArrayList<>();

  private final ArrayDeque<Partial> idle = new ArrayDeque<>();
  private final Link.Listener listener;
  private final Buffers buffers;
  private final Timers timers;
  private final Counters counters;
  private final Timers.Timer expiry;

  private static final class Partial {
    final BitSet filled = new BitSet();
    byte[] bytes = QueuedBody.NO_BYTES;
    long sender;
    int number;
    int totalBytes;
    long heardNanos;
  }

  Reassembly(Link.Listener listener, Buffers buffers, Timers timers, Counters counters) {
    this.listener = listener;
    this.buffers = buffers;
    this.timers = timers;
    this.counters = counters;
    expiry = timers.create(this::expire);
  }

  int size() {
    return partials.size();
  }

  void onFragment(long from, boolean broadcast, byte[] bytes, int offset, int length) {
    int partBytes = length - Envelope.FRAGMENT_HEADER_BYTES;
    if (partBytes <= 0) {
      counters.increment(Counter.DROP_MALFORMED);
      return;
    }
    int at = Bytes.i32(bytes, offset + 1) & 0xffffff;
    int totalBytes = Bytes.i32(bytes, offset + 4) & 0xffffff;
    if (totalBytes > Link.MAX_BODY_BYTES || at + partBytes > totalBytes) {
      counters.increment(Counter.DROP_MALFORMED);
      return;
    }
    Partial partial = takeOut(from, Bytes.u16(bytes, offset), totalBytes);
    System.arraycopy(bytes, offset + Envelope.FRAGMENT_HEADER_BYTES, partial.bytes, at, partBytes);
    partial.filled.set(at, at + partBytes);
    if (partial.filled.nextClearBit(0) < totalBytes) {
      partial.heardNanos = timers.nowNanos();
      partials.add(partial);
      expiry.setWithin(LIFETIME_NANOS);
    } else {
      counters.increment(LinkCounter.PACKETS_REASSEMBLED);
      listener.onBody(from, broadcast, partial.bytes, 0, totalBytes);
      recycle(partial);
    }
  }

  /**
   * Real fragments follow each other closely, so the body that has waited longest makes room. That
   * way abandoned bodies, however many, never shut out a live one.
   */
  private Partial takeOut(long sender, int number, int totalBytes) {
    int sendersBodies = 0;
    int sendersOldest = 0;
    for (int i = partials.size() - 1; i >= 0; i--) {
      Partial each = partials.get(i);
      if (each.sender == sender) {
        if (each.number == number && each.totalBytes == totalBytes) {
          return partials.remove(i);
        }
        sendersBodies++;
        sendersOldest = i;
      }
    }
    if (sendersBodies == MAX_BODIES_PER_SENDER) {
      giveUp(sendersOldest);
    } else if (partials.size() == MAX_BODIES) {
      giveUp(0);
    }
    Partial partial = idle.isEmpty() ? new Partial() : idle.pop();
    partial.bytes = buffers.take(totalBytes);
    partial.sender = sender;
    partial.number = number;
    partial.totalBytes = totalBytes;
    return partial;
  }

  private void expire() {
    while (!partials.isEmpty()) {
      long leftNanos = partials.get(0).heardNanos + LIFETIME_NANOS - timers.nowNanos();
      if (leftNanos > 0) {
        expiry.setIn(leftNanos);
        return;
      }
      giveUp(0);
    }
  }

  private void giveUp(int index) {
    counters.increment(LinkCounter.DROP_INCOMPLETE);
    recycle(partials.remove(index));
  }

  private void recycle(Partial partial) {
    buffers.give(partial.bytes);
    partial.bytes = QueuedBody.NO_BYTES;
    partial.filled.clear();
    idle.push(partial);
  }
}
