package spbm.routing.protocols.spbm;

import spbm.routing.membership.Targets;
import spbm.routing.repair.GapRepair;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * A reusable view of a data frame's route, as one of its receivers reads it.
 *
 * <pre>
 * unicast    | 11:2 offer:4 repaired:1 cover:1 | branch |
 * broadcast  | 11:2 offer:4 repaired:1 cover:1 | counter | then for each next hop: tag:16 | branch |
 *
 * branch     | answer wanted:1 count:7 | target ...
 * target     | member:32 | tier | budget |
 * </pre>
 *
 * A broadcast's counter counts its sender's broadcasts on that link, so that loss can be measured.
 */
final class Route {
  static final int MAX_BYTES = 255;

  private static final int KIND = 0xc0;
  private static final int COVER = 1;
  private static final int REPAIRED = 2;
  private static final int WANTS_ANSWER = 0x80;
  private static final int COUNTER_AT = 1;

  /** What this node is to do. In a cover they are marked as a crowd. */
  final Targets targets = new Targets();

  boolean wantsAnswer;
  int offer;
  boolean named;
  boolean repaired;
  int counter;

  /** How many next hops a broadcast names before this node. */
  int turn;

  static boolean isOwnKind(DataPacket packet) {
    return (packet.route().u8() & KIND) == KIND;
  }

  static Writer beginUnicast(Writer out, boolean cover, int offer, boolean repaired) {
    return out.clear().u8(KIND | offer << 2 | (cover ? COVER : 0) | (repaired ? REPAIRED : 0));
  }

  static void beginBroadcast(Writer out, boolean cover, int offer, boolean repaired) {
    beginUnicast(out, cover, offer, repaired).u8(0);
  }

  static void setCounter(Writer broadcast, int counter) {
    broadcast.array()[COUNTER_AT] = (byte) counter;
  }

  static boolean hasRoom(Writer broadcast, Targets targets) {
    return broadcast.length() + 3 + targets.size() * Targets.BYTES_EACH <= MAX_BYTES;
  }

  static void addHop(Writer broadcast, int tag, Targets targets, boolean wantsAnswer) {
    addBranch(broadcast.u16(tag), targets, wantsAnswer);
  }

  static Writer addBranch(Writer out, Targets targets, boolean wantsAnswer) {
    out.u8((wantsAnswer ? WANTS_ANSWER : 0) | targets.size());
    targets.write(out);
    return out;
  }

  void clear() {
    targets.clear();
    wantsAnswer = false;
    offer = 0;
    named = false;
    repaired = false;
    turn = 0;
  }

  /** False if the route is malformed. */
  boolean read(DataPacket packet, boolean broadcast, int ownTag) {
    clear();
    Reader in = packet.route();
    if (in.remaining() > MAX_BYTES) {
      return false;
    }
    int first = in.u8();
    repaired = (first & REPAIRED) != 0;
    offer = first >> 2 & GapRepair.MAX_OFFER;
    named = !broadcast;
    if ((first & COVER) != 0) {
      targets.setCrowded();
    }
    if (!broadcast) {
      readBranch(in, true);
      return in.ok();
    }
    counter = in.u8();
    while (in.remaining() > 0) {
      boolean ours = in.u16() == (ownTag & 0xffff);
      named |= ours;
      turn += named ? 0 : 1;
      readBranch(in, ours);
    }
    return in.ok();
  }

  private void readBranch(Reader in, boolean ours) {
    int first = in.u8();
    int count = first & ~WANTS_ANSWER;
    wantsAnswer |= ours && first != count;
    if (!ours) {
      in.skip(count * Targets.BYTES_EACH);
    } else {
      targets.read(in, count);
    }
  }
}
