package spbm.routing.link;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Copies of the latest unicasts that left in fragments: a driver hands back only the fragment. */
final class FragmentedBodies {
  /** Both are more than a socket and a driver hold at once. */
  private static final int MAX_BODIES = 32;

  private static final int MAX_BYTES = 256 << 10;

  private final List<QueuedBody> kept = new ArrayList<>();
  private final ArrayDeque<QueuedBody> idle = new ArrayDeque<>(0);
  private final Buffers buffers;
  private int bytes;

  FragmentedBodies(Buffers buffers) {
    this.buffers = buffers;
  }

  void keep(QueuedBody body) {
    while (kept.size() == MAX_BODIES || bytes + body.length > MAX_BYTES) {
      recycle(remove(0));
    }
    QueuedBody copy = idle.isEmpty() ? new QueuedBody() : idle.pop();
    copy.describe(body, buffers.copyOf(body.bytes, 0, body.length));
    kept.add(copy);
    bytes += copy.length;
  }

  /** The body whose fragments bear those 16 bits, once. Give it to {@link #recycle} after use. */
  @Nullable QueuedBody take(long to, int number) {
    for (int i = 0; i < kept.size(); i++) {
      if (kept.get(i).to == to && (kept.get(i).number & 0xffff) == number) {
        return remove(i);
      }
    }
    return null;
  }

  void recycle(QueuedBody body) {
    buffers.give(body.bytes);
    body.bytes = QueuedBody.NO_BYTES;
    idle.push(body);
  }

  private QueuedBody remove(int index) {
    bytes -= kept.get(index).length;
    return kept.remove(index);
  }
}
