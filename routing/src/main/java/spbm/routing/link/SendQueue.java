package spbm.routing.link;

import org.jspecify.annotations.Nullable;
import spbm.routing.node.Counters;
import spbm.routing.node.Priority;
import spbm.routing.settings.Settings;
import spbm.routing.wire.Bundle;
import spbm.routing.wire.Writer;

/** What waits for the radio: control first, then voice, then bulk. */
final class SendQueue {
  /** Anyone can mark packets as voice, so a lower priority still gets one frame after this many. */
  static final int MAX_PASSES = 16;

  private final FairQueue[] queues = new FairQueue[Priority.values().length];
  private final int[] passes = new int[queues.length];

  SendQueue(Settings settings, Buffers buffers, Counters counters) {
    long waitNanos = settings.nanos(LinkSettings.QUEUE_WAIT);
    for (Priority priority : Priority.values()) {
      queues[priority.ordinal()] =
          new FairQueue(
              settings.get(LinkSettings.QUEUE_PACKETS),
              priority == Priority.VOICE ? waitNanos / 4 : waitNanos,
              buffers,
              counters);
    }
  }

  int size() {
    int size = 0;
    for (FairQueue queue : queues) {
      size += queue.size();
    }
    return size;
  }

  void add(QueuedBody body, long flow, long nowNanos) {
    queues[body.priority.ordinal()].add(body, flow, nowNanos);
  }

  /** The body that the next frame is cut from. Send that frame, then call {@link #removeDone}. */
  @Nullable QueuedBody next(long nowNanos) {
    int chosen = -1;
    for (int i = 0; i < queues.length; i++) {
      if (!queues[i].hasFreshBody(nowNanos)) {
        passes[i] = 0;
      } else if (chosen < 0 || ++passes[i] > MAX_PASSES) {
        chosen = i;
      }
    }
    if (chosen < 0) {
      return null;
    }
    passes[chosen] = 0;
    return queues[chosen].take(nowNanos);
  }

  /** Moves the bodies that may share a frame with that one into the bundle. */
  void fill(Bundle bundle, QueuedBody first, long nowNanos) {
    queues[first.priority.ordinal()].fill(bundle, first.to, nowNanos);
  }

  long delayNanos(long nowNanos) {
    long oldestNanos = nowNanos;
    for (FairQueue queue : queues) {
      oldestNanos = Math.min(oldestNanos, queue.oldestNanos());
    }
    return nowNanos - oldestNanos;
  }

  void abandon(int number) {
    for (FairQueue queue : queues) {
      queue.abandon(number);
    }
  }

  boolean recall(long to, Writer out) {
    for (FairQueue queue : queues) {
      if (queue.recall(to, out)) {
        return true;
      }
    }
    return false;
  }

  void removeDone() {
    for (FairQueue queue : queues) {
      queue.removeIfDone();
    }
  }
}
