package spbm.routing.link;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.Counters;
import spbm.routing.node.LinkCounter;
import spbm.routing.node.LongMap;
import spbm.routing.wire.Bundle;
import spbm.routing.wire.Writer;

/**
 * The bodies of one priority. Flows take turns by bytes (deficit round robin), and when the queue
 * is full the flow that holds the most loses its oldest body.
 */
final class FairQueue {
  static final int MAX_BYTES = 1 << 20;

  private static final int QUANTUM_BYTES = 1500;

  private final LongMap<Flow> flows = new LongMap<>();
  private final ArrayDeque<Flow> turns = new ArrayDeque<>();
  private final ArrayDeque<Flow> idleFlows = new ArrayDeque<>();
  private final ArrayDeque<QueuedBody> idleBodies = new ArrayDeque<>();
  private final Buffers buffers;
  private final Counters counters;
  private final int maxBodies;
  private final long maxWaitNanos;

  /** Out of its flow, so that a body which has begun to leave is never dropped half sent. */
  private @Nullable QueuedBody current;

  private int bodies;
  private int bytes;

  private static final class Flow {
    final List<QueuedBody> waiting = new ArrayList<>();
    long key;
    int bytes;
    int creditBytes;

    int indexOf(long to, int from) {
      for (int i = from; i < waiting.size(); i++) {
        if (waiting.get(i).to == to) {
          return i;
        }
      }
      return -1;
    }
  }

  FairQueue(int maxBodies, long maxWaitNanos, Buffers buffers, Counters counters) {
    this.maxBodies = maxBodies;
    this.maxWaitNanos = maxWaitNanos;
    this.buffers = buffers;
    this.counters = counters;
  }

  int size() {
    return bodies + (current == null ? 0 : 1);
  }

  /** When the oldest body came; the largest long if there is none. */
  long oldestNanos() {
    long oldest = current == null ? Long.MAX_VALUE : current.queuedNanos;
    for (int i = 0; i < flows.size(); i++) {
      oldest = Math.min(oldest, flows.valueAt(i).waiting.get(0).queuedNanos);
    }
    return oldest;
  }

  /** Copies the body. */
  void add(QueuedBody body, long flowKey, long nowNanos) {
    QueuedBody copy = idleBodies.isEmpty() ? new QueuedBody() : idleBodies.pop();
    copy.describe(body, buffers.copyOf(body.bytes, 0, body.length));
    copy.queuedNanos = nowNanos;
    if (copy.sentBytes > 0 && current == null) {
      current = copy;
      return;
    }
    Flow flow = flow(flowKey);
    flow.waiting.add(copy);
    flow.bytes += copy.length;
    bytes += copy.length;
    bodies++;
    while (bodies > maxBodies || bytes > MAX_BYTES) {
      counters.increment(LinkCounter.DROP_QUEUE_FULL);
      recycle(takeFrom(greediest(), 0));
    }
  }

  /** Drops stale bodies until it finds one worth sending, and says whether it did. */
  boolean hasFreshBody(long nowNanos) {
    // A radio that was away for long must not resume a body that its receivers have given up.
    if (current != null && isStale(current, nowNanos - Reassembly.LIFETIME_NANOS)) {
      dropStale(current);
      current = null;
    }
    while (bodies > 0 && isStale(turns.getFirst().waiting.get(0), nowNanos)) {
      dropStale(takeFrom(turns.getFirst(), 0));
    }
    return size() > 0;
  }

  /**
   * After {@link #hasFreshBody}: the body whose turn it is. A frame of it must leave now, and it
   * keeps its turn until {@link #removeIfDone} finds it sent.
   */
  QueuedBody take(long nowNanos) {
    while (current == null) {
      Flow flow = turns.getFirst();
      if (isStale(flow.waiting.get(0), nowNanos)) {
        dropStale(takeFrom(flow, 0));
      } else if (flow.creditBytes <= 0) {
        flow.creditBytes += QUANTUM_BYTES;
        turns.add(turns.removeFirst());
      } else {
        flow.creditBytes -= flow.waiting.get(0).length;
        current = takeFrom(flow, 0);
      }
    }
    return current;
  }

  void removeIfDone() {
    if (current != null && current.isDone()) {
      recycle(current);
      current = null;
    }
  }

  /** Moves bodies for one address into a bundle, each flow's in order, and charges their flows. */
  void fill(Bundle bundle, long to, long nowNanos) {
    for (int i = flows.size() - 1; i >= 0; i--) {
      Flow flow = flows.valueAt(i);
      for (int at = flow.indexOf(to, 0); at >= 0; at = flow.indexOf(to, at)) {
        QueuedBody body = flow.waiting.get(at);
        if (isStale(body, nowNanos)) {
          dropStale(takeFrom(flow, at));
        } else if (bundle.add(body.bytes, body.length)) {
          flow.creditBytes -= body.length;
          recycle(takeFrom(flow, at));
        } else {
          break;
        }
      }
    }
  }

  /** Moves one body for a neighbour into {@code out}, whole, and says whether there was one. */
  boolean recall(long to, Writer out) {
    QueuedBody found = null;
    if (current != null && current.to == to) {
      found = current;
      current = null;
    }
    for (int i = 0; found == null && i < flows.size(); i++) {
      int at = flows.valueAt(i).indexOf(to, 0);
      found = at < 0 ? null : takeFrom(flows.valueAt(i), at);
    }
    if (found != null) {
      out.clear().bytes(found.bytes, 0, found.length);
      recycle(found);
    }
    return found != null;
  }

  /** Drops what is left of the body whose fragments bear that number. */
  void abandon(int number) {
    if (current != null && current.number == number) {
      recycle(current);
      current = null;
    }
  }

  private boolean isStale(QueuedBody body, long nowNanos) {
    return nowNanos > body.queuedNanos + maxWaitNanos;
  }

  private void dropStale(QueuedBody body) {
    counters.increment(LinkCounter.DROP_QUEUE_STALE);
    recycle(body);
  }

  private Flow flow(long key) {
    Flow flow = flows.get(key);
    if (flow == null) {
      flow = idleFlows.isEmpty() ? new Flow() : idleFlows.pop();
      flow.key = key;
      flow.creditBytes = QUANTUM_BYTES;
      flows.put(key, flow);
      turns.add(flow);
    }
    return flow;
  }

  /** Measured in whatever has run out, so that a flood of tiny bodies pays for itself. */
  private Flow greediest() {
    boolean byCount = bodies > maxBodies;
    Flow most = flows.valueAt(0);
    for (int i = 1; i < flows.size(); i++) {
      Flow flow = flows.valueAt(i);
      if (byCount ? flow.waiting.size() > most.waiting.size() : flow.bytes > most.bytes) {
        most = flow;
      }
    }
    return most;
  }

  private QueuedBody takeFrom(Flow flow, int index) {
    QueuedBody body = flow.waiting.remove(index);
    flow.bytes -= body.length;
    bytes -= body.length;
    bodies--;
    if (flow.waiting.isEmpty()) {
      flows.remove(flow.key);
      turns.remove(flow);
      idleFlows.push(flow);
    }
    return body;
  }

  private void recycle(QueuedBody body) {
    buffers.give(body.bytes);
    body.bytes = QueuedBody.NO_BYTES;
    idleBodies.push(body);
  }
}
