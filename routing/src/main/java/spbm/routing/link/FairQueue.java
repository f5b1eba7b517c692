package spbm.routing.link;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.Counters;
import spbm.routing.node.LinkCounter;
import spbm.routing.node.LongMap;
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
    final ArrayDeque<QueuedBody> waiting = new ArrayDeque<>();
    long key;
    int bytes;
    int creditBytes;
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

  /** Copies the body. */
  void add(QueuedBody body, long flowKey, long nowNanos) {
    QueuedBody copy = idleBodies.isEmpty() ? new QueuedBody() : idleBodies.pop();
    copy.describe(body, buffers.copyOf(body.bytes, 0, body.length));
    copy.deadlineNanos = nowNanos + maxWaitNanos;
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
      recycle(takeFrom(greediest()));
    }
  }

  /** The body whose turn it is. It stays so until {@link #removeIfDone} finds it sent. */
  @Nullable QueuedBody peek(long nowNanos) {
    // A radio that was away for long must not resume a body that its receivers have given up.
    if (current != null && nowNanos > current.deadlineNanos + Reassembly.LIFETIME_NANOS) {
      counters.increment(LinkCounter.DROP_QUEUE_STALE);
      recycle(current);
      current = null;
    }
    while (current == null && bodies > 0) {
      Flow flow = turns.getFirst();
      if (nowNanos > flow.waiting.getFirst().deadlineNanos) {
        counters.increment(LinkCounter.DROP_QUEUE_STALE);
        recycle(takeFrom(flow));
      } else if (flow.creditBytes <= 0) {
        flow.creditBytes += QUANTUM_BYTES;
        turns.add(turns.removeFirst());
      } else {
        flow.creditBytes -= flow.waiting.getFirst().length;
        current = takeFrom(flow);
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

  /** Moves one waiting body for a neighbour into {@code out}, and says whether there was one. */
  boolean recall(long to, Writer out) {
    for (int i = 0; i < flows.size(); i++) {
      Flow flow = flows.valueAt(i);
      for (QueuedBody body : flow.waiting) {
        if (body.to == to) {
          flow.waiting.remove(body);
          flow.waiting.addFirst(body);
          out.clear().bytes(body.bytes, 0, body.length);
          recycle(takeFrom(flow));
          return true;
        }
      }
    }
    return false;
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

  private QueuedBody takeFrom(Flow flow) {
    QueuedBody body = flow.waiting.removeFirst();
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
