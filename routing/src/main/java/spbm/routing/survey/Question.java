package spbm.routing.survey;

import java.util.ArrayList;
import java.util.List;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * What every node repeats in each round of a survey.
 *
 * @param cost the sender's, to the asker
 * @param sought the tags of nodes whose answers the asker misses
 */
record Question(long sender, int round, int cost, List<Integer> sought) {
  /** A round names this many missing nodes at most. */
  static final int MAX_SOUGHT = 16;

  /** Without the tags. */
  static final int BYTES = 9;

  /** Each round costs air, and anyone can begin one. */
  private static final int MAX_ROUNDS = 4;

  /** Two nodes with one tag cost only a needless frame. */
  static int tagOf(long id) {
    return (int) id & 0xffff;
  }

  /** Check the reader afterwards. */
  static Question read(Reader in) {
    long sender = in.u48();
    int round = in.u8();
    int cost = in.u16();
    if (round >= MAX_ROUNDS) {
      in.fail();
    }
    List<Integer> sought = new ArrayList<>();
    while (in.ok() && in.remaining() > 0 && sought.size() < MAX_SOUGHT) {
      sought.add(in.u16());
    }
    return new Question(sender, round, cost, sought);
  }

  Writer write() {
    Writer out = new Writer().u48(sender).u8(round).u16(cost);
    sought.forEach(out::u16);
    return out;
  }
}
