package spbm.routing.geographic;

import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * What a destination carries while it goes round a void.
 *
 * <pre>
 * 0       4          6            10            14
 * | entry | crossing | first edge | marked edge | steps |
 * </pre>
 *
 * <p>Entry is the position where the walk began. Crossing is how far along the line from there to
 * the destination the present face was entered, in 65,535ths. An edge is a hash of its two nodes'
 * IDs.
 */
final class Walk {
  /** The whole way from the entry to the target, in the units of {@link #crossing}. */
  static final int WHOLE_WAY = 0xffff;

  boolean active;

  /** Where greedy forwarding failed. */
  long entry;

  /** How far along the line from the entry to the target the present face was entered. */
  int crossing;

  private int firstEdge;
  private int markedEdge;
  private int steps;

  void begin(long position) {
    active = true;
    entry = position;
    enterFace(0);
  }

  void enterFace(int newCrossing) {
    crossing = newCrossing;
    steps = 0;
  }

  /**
   * Notes a step, and says whether it is a new one. Among moving nodes a walk can fall into a loop
   * that leaves out its first edge, so a second mark moves up at each power of two.
   */
  boolean step(long from, long to) {
    int edge = (int) ((from * 0x9e3779b97f4a7c15L + to) * 0xbf58476d1ce4e5b9L >>> 32);
    if (steps == 0) {
      firstEdge = edge;
    } else if (edge == firstEdge || edge == markedEdge) {
      return false;
    }
    if (Integer.bitCount(steps) <= 1) {
      markedEdge = edge;
    }
    steps = Math.min(255, steps + 1);
    return true;
  }

  void copyFrom(Walk other) {
    active = other.active;
    entry = other.entry;
    crossing = other.crossing;
    firstEdge = other.firstEdge;
    markedEdge = other.markedEdge;
    steps = other.steps;
  }

  void write(Writer out) {
    out.u32(entry).u16(crossing).u32(firstEdge).u32(markedEdge).u8(steps);
  }

  void read(Reader in) {
    active = true;
    entry = in.u32();
    crossing = in.u16();
    firstEdge = in.i32();
    markedEdge = in.i32();
    steps = in.u8();
  }
}
