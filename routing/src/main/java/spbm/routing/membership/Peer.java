package spbm.routing.membership;

import spbm.routing.node.SoftTable;

/** A neighbour whose updates this node hears, and how far the link to it can be trusted. */
public final class Peer extends SoftTable.Entry {
  static final int BEST_QUALITY = 3;

  private static final int[] COST_BY_QUALITY = {5, 3, 2, 1};
  private static final int HISTORY = 16;

  final Motion motion = new Motion();
  long hearsUsUntilNanos;
  int qualityThere = BEST_QUALITY;
  long greetAtNanos;
  int greetingsSent;
  boolean askForAnswer;
  int cost = 1;
  boolean usable;

  /** Frames that did not get there since the peer last said that it hears us. */
  int failures;

  boolean silentSinceFailure;

  private final long id;
  private int history = 1;
  private int samples = 1;
  private int lastCounter = -1;
  private int unansweredFrames;
  private int missedAnswers;
  private long pingedNanos;

  Peer(long id) {
    this.id = id;
  }

  /** The 21 bits that name a node among its neighbours. */
  public static int tagOf(long id) {
    return (int) (id + (id >>> 21) * 0x9e3779b1L) & 0x1fffff;
  }

  public long id() {
    return id;
  }

  /** Whether the link is known to work both ways. */
  public boolean usable() {
    return usable;
  }

  /** 1 for a good link; more for one that loses frames, has fallen silent or is about to break. */
  public int cost() {
    return cost;
  }

  /** Where it should be by now, or none. */
  public long position() {
    return motion.predicted();
  }

  /** Counts a frame sent to it, and gives how many have been since it was last heard. */
  public int countUnansweredFrame() {
    return ++unansweredFrames;
  }

  /** Counts an answer that did not come, and gives how many have not since it was last heard. */
  public int countMissedAnswer() {
    return ++missedAnswers;
  }

  /** When it was last asked for a sign of life. */
  public long pingedNanos() {
    return pingedNanos;
  }

  public void pinged(long nowNanos) {
    pingedNanos = nowNanos;
  }

  void heard(long nowNanos) {
    missedAnswers = 0;
    refresh(nowNanos);
    unansweredFrames = 0;
    silentSinceFailure = false;
  }

  void heardFullUpdate(int counter) {
    int steps = counter - lastCounter & Update.COUNTER_MASK;
    // A long gap is a restart or a return, and says nothing about the link as it is now.
    if (lastCounter >= 0 && steps > 0 && steps < HISTORY) {
      history = (history << steps | 1) & (1 << HISTORY) - 1;
      samples = Math.min(HISTORY, samples + steps);
    }
    lastCounter = counter;
  }

  /** How well this node hears the peer, from 0 to 3. */
  int qualityHere() {
    double share = (Integer.bitCount(history) + 0.5) / (samples + 1);
    return share >= 0.72 ? 3 : share >= 0.5 ? 2 : share >= 0.3 ? 1 : 0;
  }

  int costOfLosses() {
    return COST_BY_QUALITY[Math.min(qualityHere(), qualityThere)];
  }
}
