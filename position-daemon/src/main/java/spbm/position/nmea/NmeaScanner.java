package spbm.position.nmea;

import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;

/**
 * Picks NMEA 0183 sentences out of any stream of bytes, in constant memory.
 *
 * <p>A sentence starts at {@code $}, and ends with its checksum or else with its line. All other
 * bytes are passed over, so binary messages and a logger's notes do no harm.
 */
public final class NmeaScanner {
  /** The standard allows 82; precise receivers send about 120. */
  static final int MAX_SENTENCE_BYTES = 1024;

  /** Zero bytes between characters are UTF-16 or UTF-32. A longer run is a hole in the data. */
  private static final int MAX_PADDING_BYTES = 3;

  private enum State {
    OUTSIDE,
    BODY,
    FIRST_DIGIT,
    SECOND_DIGIT
  }

  private final Consumer<Sentence> sentences;
  private final byte[] body = new byte[MAX_SENTENCE_BYTES];
  private State state = State.OUTSIDE;
  private int length;
  private int checksum;
  private int claimed;
  private int zeros;
  private long found;

  public NmeaScanner(Consumer<Sentence> sentences) {
    this.sentences = sentences;
  }

  /** How many sound sentences there were, of any type. */
  public long found() {
    return found;
  }

  public void accept(byte[] bytes, int count) {
    for (int i = 0; i < count; i++) {
      accept(bytes[i]);
    }
  }

  /** The last line needs no line end. */
  void finish() {
    accept((byte) '\n');
  }

  private void accept(byte next) {
    if (next == 0) {
      if (++zeros > MAX_PADDING_BYTES) {
        state = State.OUTSIDE;
      }
      return;
    }
    zeros = 0;
    if (next == '$') {
      state = State.BODY;
      length = 0;
      checksum = 0;
    } else if (state == State.BODY) {
      acceptBody(next);
    } else if (state != State.OUTSIDE) {
      acceptChecksum(next);
    }
  }

  private void acceptBody(byte next) {
    if (next == '*') {
      state = State.FIRST_DIGIT;
    } else if (isLineEnd(next)) {
      end(false);
    } else if ((next < ' ' && next != '\t') || length == body.length) {
      state = State.OUTSIDE;
    } else {
      body[length++] = next;
      checksum ^= next;
    }
  }

  private void acceptChecksum(byte next) {
    int digit = Character.digit(next, 16);
    if (state == State.FIRST_DIGIT && digit >= 0) {
      claimed = digit;
      state = State.SECOND_DIGIT;
      return;
    }
    // Some receivers leave out a checksum's leading zero.
    boolean right =
        state == State.SECOND_DIGIT
            && (digit >= 0 ? claimed * 16 + digit == checksum : claimed == checksum);
    if (right) {
      end(true);
    } else if (state == State.FIRST_DIGIT && isLineEnd(next)) {
      end(false);
    } else {
      state = State.OUTSIDE;
    }
  }

  private void end(boolean checked) {
    state = State.OUTSIDE;
    if (hasAddress()) {
      found++;
      sentences.accept(
          new Sentence(new String(body, 0, length, StandardCharsets.ISO_8859_1), checked));
    }
  }

  /** A talker and a type, then a comma: prose and noise with a dollar sign seldom have that. */
  private boolean hasAddress() {
    if (length <= Sentence.ADDRESS_LENGTH || body[Sentence.ADDRESS_LENGTH] != ',') {
      return false;
    }
    for (int i = 0; i < Sentence.ADDRESS_LENGTH; i++) {
      if (!Character.isLetter(body[i]) && !(i == 1 && Character.isDigit(body[i]))) {
        return false;
      }
    }
    return true;
  }

  private static boolean isLineEnd(byte next) {
    return next == '\r' || next == '\n';
  }
}
