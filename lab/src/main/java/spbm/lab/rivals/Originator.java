package spbm.lab.rivals;

import org.jspecify.annotations.Nullable;
import spbm.routing.node.LongMap;

/** What batman-adv knows of another node: the paths to it, and the link if it is a neighbour. */
final class Originator {
  /** How many sequence numbers a link is measured over: the bits of a long. */
  static final int WINDOW = Long.SIZE;

  final long id;
  final LongMap<Via> paths = new LongMap<>();
  @Nullable Via best;
  int[] groups = {};
  long heardNanos;
  int newestSequence;
  int newestTtl;

  /** Which of this node's own messages it was heard to repeat; the lowest bit is the newest. */
  long echoes;

  /** Which of its messages came by any path. */
  private long seen;

  /** The path through one neighbour. */
  static final class Via {
    private static final int SAMPLES = 5;

    final long neighbour;
    long heardNanos;

    /** Which of the originator's messages came this way. */
    long seen;

    /** The mean of the last samples that are not zero. */
    int quality;

    private final int[] samples = new int[SAMPLES];
    private int next;

    Via(long neighbour) {
      this.neighbour = neighbour;
    }

    void sample(int value) {
      samples[next] = value;
      next = (next + 1) % SAMPLES;
      int sum = 0;
      int count = 0;
      for (int each : samples) {
        sum += each;
        count += each > 0 ? 1 : 0;
      }
      quality = sum / Math.max(1, count);
    }
  }

  /** Whether a message has come before. */
  enum Copy {
    FIRST,
    OTHER_PATH,
    SAME_PATH
  }

  Originator(long id, int sequence) {
    this.id = id;
    newestSequence = sequence;
  }

  Via via(long neighbour) {
    Via via = paths.get(neighbour);
    if (via == null) {
      via = new Via(neighbour);
      paths.put(neighbour, via);
    }
    return via;
  }

  /** Marks a message as seen. A number far from the last is taken for a restart. */
  Copy mark(Via via, int sequence) {
    int ahead = sequence - newestSequence;
    if (ahead > 0 || ahead <= -WINDOW) {
      newestSequence = sequence;
      seen = slide(seen, ahead);
      for (int i = 0; i < paths.size(); i++) {
        paths.valueAt(i).seen = slide(paths.valueAt(i).seen, ahead);
      }
    }
    long bit = 1L << (newestSequence - sequence);
    Copy copy = (seen & bit) == 0 ? Copy.FIRST : Copy.OTHER_PATH;
    copy = (via.seen & bit) == 0 ? copy : Copy.SAME_PATH;
    seen |= bit;
    via.seen |= bit;
    return copy;
  }

  /** A first copy also ages every other path, which is how a dead one loses its place. */
  void sample(Via via, int quality, Copy copy) {
    for (int i = 0; copy == Copy.FIRST && i < paths.size(); i++) {
      if (paths.keyAt(i) != via.neighbour) {
        paths.valueAt(i).sample(0);
      }
    }
    via.sample(quality);
    if (best == null || via.quality > best.quality) {
      best = via;
    }
  }

  boolean isReachedBy(long neighbour) {
    return best != null && best.neighbour == neighbour;
  }

  /**
   * The share of broadcasts that reach this neighbour, lowered if few come back.
   *
   * @param rounds how many messages each side can have heard so far, at most {@link #WINDOW}
   */
  double linkQuality(int rounds) {
    Via direct = paths.get(id);
    int received = direct == null ? 0 : Long.bitCount(direct.seen);
    if (received == 0) {
      return 0;
    }
    double lost = Math.max(0, 1 - (double) received / rounds);
    return Math.min(1, (double) Long.bitCount(echoes) / received) * (1 - lost * lost * lost);
  }

  private static long slide(long window, int steps) {
    return steps > 0 && steps < WINDOW ? window << steps : 0;
  }
}
