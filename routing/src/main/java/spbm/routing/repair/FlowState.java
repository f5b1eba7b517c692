package spbm.routing.repair;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import spbm.routing.membership.Targets;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.parameters.Parameters;

/** Which of a flow's latest packets this node has, and which it is asking for. */
public final class FlowState extends SoftTable.Entry {
  /** How far back a packet can be asked for. */
  static final int WINDOW = Long.SIZE;

  final int id;
  final int groupBit;
  final int first;
  int highest;
  int packetBytes;
  int summariesLeft;
  boolean stream;
  long thinnedUntilNanos;

  /** Whom to ask. */
  @Nullable Adjacency holder;

  Timers.@Nullable Timer timer;

  /** Bit n stands for the packet n before the highest. */
  private long had;

  /** For each number, modulo the window: how many more times it is asked for. */
  private final byte[] tries = new byte[WINDOW];

  private final Targets duty = new Targets();
  private @Nullable Adjacency upstream;
  private int dutySequence;

  FlowState(int id, int groupBit, int highest) {
    this.id = id;
    this.groupBit = groupBit;
    this.highest = highest;
    first = highest;
  }

  /**
   * Notes that a neighbour gave this node a packet to pass on. A repaired one goes the same way.
   */
  public void setDuty(Adjacency from, Targets targets, int sequence) {
    upstream = from;
    duty.copyFrom(targets);
    dutySequence = sequence;
  }

  /** The neighbour for which this node relays the flow's latest packets, if any. */
  public @Nullable Adjacency upstream() {
    return highest - dutySequence <= 1 ? upstream : null;
  }

  /** Whether packets follow each other so closely that the next soon shows a gap. */
  public boolean isStream() {
    return stream;
  }

  /** Notes that this node or one before it has left a packet out. */
  public void thin(long nowNanos) {
    thinnedUntilNanos = nowNanos + Parameters.THINNED_NANOS;
  }

  public GapNotice notice(long nowNanos) {
    return nowNanos < thinnedUntilNanos
        ? GapNotice.THINNED
        : timer != null && timer.isSet() ? GapNotice.PENDING : GapNotice.NONE;
  }

  public Targets duty() {
    return duty;
  }

  /** Moves the window to a number, and wants those that it passes if they were to come here. */
  void slideTo(int sequence, boolean wantsSkipped) {
    int ahead = sequence - highest;
    if (ahead <= -WINDOW) {
      // A damaged number may have led the window astray.
      Arrays.fill(tries, (byte) 0);
      had = 0;
      highest = sequence;
    } else if (ahead > 0) {
      for (int back = Math.min(ahead, WINDOW) - 1; back >= 0; back--) {
        tries[sequence - back & WINDOW - 1] = (byte) (wantsSkipped ? Parameters.REQUEST_TRIES : 0);
      }
      had = ahead < WINDOW ? had << ahead : 0;
      highest = sequence;
    }
  }

  /** The number must be in the window. */
  void got(int sequence) {
    had |= 1L << highest - sequence;
    tries[sequence & WINDOW - 1] = 0;
  }

  /** Asks for a packet, if it is in the window, has not come and is not being asked for. */
  boolean want(int sequence) {
    int back = highest - sequence;
    if (back < 0 || back >= WINDOW || sequence < 0 || (had >>> back & 1) != 0) {
      return false;
    }
    if (tries[sequence & WINDOW - 1] == 0) {
      tries[sequence & WINDOW - 1] = (byte) Parameters.REQUEST_TRIES;
    }
    return true;
  }

  /** The packets to ask for now, as bits like those of {@link #had}. Each loses a try. */
  long takeWanted() {
    long wanted = 0;
    for (int back = 0; back < WINDOW; back++) {
      int slot = highest - back & WINDOW - 1;
      if (tries[slot] > 0) {
        tries[slot]--;
        wanted |= 1L << back;
      }
    }
    return wanted;
  }

  int mostTriesLeft() {
    int most = 0;
    for (byte left : tries) {
      most = Math.max(most, left);
    }
    return most;
  }
}
