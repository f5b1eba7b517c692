package spbm.position.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.position.feed.StateLog;
import spbm.position.fix.Fix;
import spbm.position.fix.Source;
import spbm.position.nmea.NmeaDecoder;

/** A receiver's log, replayed at the pace of its own times. */
public final class NmeaFile implements Source {
  /** A longer gap, or a step back, is where two recordings were joined. */
  private static final int LONGEST_GAP_MILLIS = 60_000;

  private static final int USUAL_GAP_MILLIS = 1000;

  private final Path file;
  private final boolean loop;

  NmeaFile(Path file, boolean loop, StateLog log) {
    this.file = file;
    this.loop = loop;
    try (Reading reading = new Reading()) {
      boolean empty = reading.next() == null;
      if (empty && reading.decoder.messages() == 0) {
        throw new FailureException(
            "%s holds no %s; give a receiver's log that is not in binary mode, or use --gpx for a GPX track"
                .formatted(file, NmeaDecoder.PROTOCOL));
      } else if (empty) {
        log.say(file + NmeaDecoder.NO_POSITIONS);
      }
    }
  }

  @Override
  public boolean waitsForSpbmd() {
    return true;
  }

  @Override
  public void follow(Consumer<Fix> fixes) throws InterruptedException {
    replay(fixes);
    while (loop) {
      Thread.sleep(USUAL_GAP_MILLIS);
      replay(fixes);
    }
  }

  @Override
  public void drain(Consumer<Fix> fixes, Runnable paused) {
    try (Reading reading = new Reading()) {
      for (Fix fix = reading.next(); fix != null; fix = reading.next()) {
        fixes.accept(fix);
      }
    }
  }

  /** How long the receiver took from one fix to the next. */
  public static int gapMillis(Fix earlier, Fix later) {
    int gap = later.millisSince(earlier);
    boolean known = earlier.timeMillis() != Fix.NO_TIME && later.timeMillis() != Fix.NO_TIME;
    return known && gap >= 0 && gap <= LONGEST_GAP_MILLIS ? gap : USUAL_GAP_MILLIS;
  }

  private void replay(Consumer<Fix> fixes) throws InterruptedException {
    try (Reading reading = new Reading()) {
      Fix earlier = null;
      for (Fix fix = reading.next(); fix != null; fix = reading.next()) {
        if (earlier != null) {
          Thread.sleep(gapMillis(earlier, fix));
        }
        fixes.accept(fix);
        earlier = fix;
      }
    }
  }

  private FailureException cannotRead(IOException e) {
    return new FailureException(
        "cannot read " + file + ": " + Errors.reason(e) + "; check the name and who may read it",
        e);
  }

  /** One pass over the file. */
  private final class Reading implements AutoCloseable {
    private final Queue<Fix> ready = new ArrayDeque<>();
    private final NmeaDecoder decoder = new NmeaDecoder(ready::add);
    private final byte[] bytes = new byte[8192];
    private final InputStream in;

    Reading() {
      try {
        in = Files.newInputStream(file);
      } catch (IOException e) {
        throw cannotRead(e);
      }
    }

    @Nullable Fix next() {
      try {
        while (ready.isEmpty()) {
          int count = in.read(bytes);
          if (count < 0) {
            decoder.finish();
            break;
          }
          decoder.accept(bytes, count);
        }
        return ready.poll();
      } catch (IOException e) {
        throw cannotRead(e);
      }
    }

    @Override
    public void close() {
      try {
        in.close();
      } catch (IOException e) {
        throw cannotRead(e);
      }
    }
  }
}
