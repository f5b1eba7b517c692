package spbm.routing.survey;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * A report on its way to the asker. It carries the airtime that nodes on the way have spent, so a
 * second copy, which is dropped, does not count that twice.
 */
final class Answer {
  private static final int HEADER_BYTES = 4;
  private static final int ID_BYTES = 6;
  private static final long UNIT_NANOS = 100_000;
  private static final int MAX_UNITS = 0xffff;

  private final byte[] report;
  private long spentNanos;

  Answer(byte[] report) {
    this.report = report;
  }

  /** Null, and the reader has failed, if it is malformed. */
  static @Nullable Answer read(Reader in) {
    long spentNanos = in.u16() * UNIT_NANOS;
    int length = in.u16();
    int start = in.offset();
    if (length < ID_BYTES || !in.skip(length)) {
      in.fail();
      return null;
    }
    Answer answer = new Answer(Arrays.copyOfRange(in.array(), start, start + length));
    answer.addSpent(spentNanos);
    return answer;
  }

  void write(Writer out) {
    out.u16((int) Math.min(MAX_UNITS, (spentNanos + UNIT_NANOS / 2) / UNIT_NANOS));
    out.u16(report.length).bytes(report, 0, report.length);
  }

  /** The ID of the node that it is from. */
  long id() {
    return Bytes.u48(report, 0);
  }

  byte[] report() {
    return report;
  }

  int bytes() {
    return HEADER_BYTES + report.length;
  }

  long spentNanos() {
    return spentNanos;
  }

  void addSpent(long nanos) {
    spentNanos += nanos;
  }
}
