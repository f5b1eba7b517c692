package spbm.routing.repair;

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
  private boolean stream;

  /** The usual time between two packets. */
  private long gapNanos = Parameters.STREAM_NANOS;

  /** When its first packet came, or the first after a pause. */
  private long resumedNanos;

  /** Whom to ask. */
  @Nullable Adjacency holder;

  /** The packets that the holder has offered, as bits like those of {@link #had}. */
  private long offered;

  /** The latest packet that this node left out on purpose. */
  private int withheld = -1;

  Timers.@Nullable Timer timer;
  @Nullable StreamWatch watch;

  /** Bit n stands for the packet n before the highest. */
  private long had;

  /** Those that are missing, and have tries left. */
  private long wanted;

  /** Those that a neighbour's request has made it want. */
  private long fetched;

  /** For each number, modulo the window: how many more times it is asked for. */
  private final byte[] tries = new byte[WINDOW];

  private final Targets duty = new Targets();
  private @Nullable Adjacency upstream;
  private int dutySequence;

  /** How many packets before that one the upstream neighbour can give. */
  private int upstreamRun;

  FlowState(int id, int groupBit, int highest, long nowNanos) {
    resumedNanos = nowNanos;
    this.id = id;
    this.groupBit = groupBit;
    this.highest = highest;
    first = highest;
  }

  /**
   * Notes that a neighbour gave this node a packet to pass on. A repaired one goes the same way.
   */
  public void setDuty(Adjacency from, Targets targets, int sequence, int offer) {
    upstream = from;
    duty.copyFrom(targets);
    dutySequence = sequence;
    upstreamRun = offer;
  }

  /** Notes that a repaired packet went the same way, so that the one after it may too. */
  public void extendDuty(int sequence) {
    dutySequence = Math.max(dutySequence, sequence);
  }

  /** The neighbour for which this node relays the flow's latest packets, if any. */
  public @Nullable Adjacency upstream() {
    return highest - dutySequence <= 1 ? upstream : null;
  }

  /** Whether packets follow each other so closely that the next soon shows a gap. */
  public boolean isStream() {
    return stream;
  }

  boolean hasPaused(long nowNanos) {
    return nowNanos - heardNanos() > Parameters.STREAM_NANOS;
  }

  /** How long the flow has run without a pause. */
  public long runningNanos(long nowNanos) {
    return nowNanos - resumedNanos;
  }

  /** The share of the air that the flow takes if each packet takes so long. */
  public double load(float packetMicros) {
    return stream ? 1000.0 * packetMicros / gapNanos : 0;
  }

  /** Notes a packet that is that many numbers past the one before. */
  void onAdvanced(int steps, long nowNanos) {
    long sinceNanos = nowNanos - heardNanos();
    stream = sinceNanos < Parameters.STREAM_NANOS && highest > 0;
    gapNanos +=
        (Math.min(Parameters.STREAM_NANOS, sinceNanos) / steps - gapNanos)
            / Parameters.GAP_MEMORY_PACKETS;
    resumedNanos = sinceNanos < Parameters.FLOW_PAUSE_NANOS ? resumedNanos : nowNanos;
    refresh(nowNanos);
  }

  /** A new relay knows this at the second packet, and the pace only after several more. */
  public boolean mayBeSpeech() {
    return stream && packetBytes <= Parameters.SPEECH_BYTES;
  }

  boolean isSpeech() {
    return mayBeSpeech()
        && gapNanos > Parameters.MIN_SPEECH_GAP_NANOS
        && gapNanos < Parameters.MAX_SPEECH_GAP_NANOS;
  }

  /**
   * How long ago a packet of a stream was due here. When it came says nothing: it may be a repair.
   */
  long ageNanos(int sequence, long nowNanos) {
    return (highest - sequence) * gapNanos + nowNanos - heardNanos();
  }

  /** Notes that this node has left a packet out, so that it offers none up to that one. */
  public void withhold(int sequence) {
    withheld = Math.max(withheld, sequence);
  }

  /** How many packets in a row this node has, and has not withheld, just before that one. */
  int runBefore(int sequence) {
    int back = highest - sequence + 1;
    return back < 1 || back >= WINDOW
        ? 0
        : Math.max(
            0, Math.min(Long.numberOfTrailingZeros(~(had >>> back)), sequence - withheld - 1));
  }

  /** How many packets in a row just before that one this node can fetch from upstream. */
  int fetchableBefore(int sequence) {
    return sequence == dutySequence
        ? Math.max(0, Math.min(upstreamRun, sequence - withheld - 1))
        : 0;
  }

  boolean wantsAny() {
    return wanted != 0;
  }

  /** The packets that this node still wants among one packet and a run before it, as bits. */
  long wantedAmong(int sequence, int run) {
    return offerBits(sequence, run) & wanted;
  }

  void setHolder(Adjacency from, int sequence, int run) {
    holder = from;
    offered = offerBits(sequence, run);
  }

  private long offerBits(int sequence, int run) {
    int back = highest - sequence;
    return back < 0 || back >= WINDOW ? 0 : (run >= WINDOW - 1 ? -1L : (2L << run) - 1) << back;
  }

  public Targets duty() {
    return duty;
  }

  /** Moves the window to a number, and wants those that it passes if they were to come here. */
  void slideTo(int sequence, boolean wantsSkipped) {
    int ahead = sequence - highest;
    if (ahead <= -WINDOW || ahead >= WINDOW) {
      // Going back is for a window that a damaged number has led astray.
      had = 0;
      wanted = 0;
      fetched = 0;
      offered = 0;
      withheld = -1;
    } else if (ahead > 0) {
      had <<= ahead;
      wanted <<= ahead;
      fetched <<= ahead;
      offered <<= ahead;
    } else {
      return;
    }
    highest = sequence;
    for (int back = 0; wantsSkipped && back < Math.min(ahead, WINDOW); back++) {
      want(sequence - back);
    }
  }

  /** The number must be in the window. */
  void got(int sequence) {
    had |= 1L << highest - sequence;
    wanted &= ~had;
  }

  /** Wants a packet, if it is in the window and has not come. */
  void want(int sequence) {
    int back = highest - sequence;
    if (back >= 0 && back < WINDOW && (had >>> back & 1) == 0) {
      wanted |= 1L << back;
      tries[sequence & WINDOW - 1] = (byte) Parameters.REQUEST_TRIES;
    }
  }

  /**
   * Wants a packet for a neighbour. It does so once, or requests could go round a loop for ever.
   */
  void fetch(int sequence) {
    long bit = offerBits(sequence, 0);
    if ((bit & ~fetched) != 0) {
      fetched |= bit;
      want(sequence);
    }
  }

  /**
   * The packets to ask the holder for now, as bits like those of {@link #had}. Each loses a try.
   */
  long takeWanted() {
    long taken = wanted & offered;
    for (long rest = taken; rest != 0; rest &= rest - 1) {
      int back = Long.numberOfTrailingZeros(rest);
      wanted &= --tries[highest - back & WINDOW - 1] > 0 ? -1L : ~(1L << back);
    }
    return taken;
  }

  /** Of the packets that the holder has offered. */
  int mostTriesLeft() {
    int most = 0;
    for (long rest = wanted & offered; rest != 0; rest &= rest - 1) {
      most = Math.max(most, tries[highest - Long.numberOfTrailingZeros(rest) & WINDOW - 1]);
    }
    return most;
  }
}
