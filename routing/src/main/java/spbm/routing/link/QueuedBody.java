package spbm.routing.link;

import spbm.routing.node.Priority;

/** A body on its way out, and how much of it has left. Instances are reused. */
final class QueuedBody {
  static final byte[] NO_BYTES = new byte[0];

  byte[] bytes = NO_BYTES;
  int length;
  int sentBytes;
  long to;
  boolean data;
  Priority priority = Priority.CONTROL;

  /** Names the body in its fragments. It is set when the first one leaves. */
  int number;

  long queuedNanos;

  void describe(QueuedBody other, byte[] ownBytes) {
    bytes = ownBytes;
    length = other.length;
    sentBytes = other.sentBytes;
    to = other.to;
    data = other.data;
    priority = other.priority;
    number = other.number;
  }

  boolean isDone() {
    return sentBytes == length;
  }
}
