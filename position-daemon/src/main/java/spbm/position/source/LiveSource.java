package spbm.position.source;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.position.feed.Feed;
import spbm.position.feed.StateLog;
import spbm.position.fix.Decoder;
import spbm.position.fix.Fix;
import spbm.position.fix.Source;
import spbm.position.nmea.NmeaDecoder;

/** A receiver that sends as it goes. It is opened again whenever it is lost. */
public final class LiveSource implements Source {
  private static final String TOPIC = "source";
  private static final long RETRY_MILLIS = 500;
  private static final long PAUSE_NANOS = 150_000_000;

  /** Long enough to try every baud rate. */
  private static final long PATIENCE_NANOS = 25_000_000_000L;

  private final Feed feed;
  private final String protocol;
  private final String noPositions;
  private final Function<Consumer<Fix>, Decoder> decoders;
  private final StateLog log;
  private @Nullable Decoder current;
  private long lastBytesNanos;
  private volatile boolean sawFix;

  private LiveSource(
      Feed feed,
      String protocol,
      String noPositions,
      Function<Consumer<Fix>, Decoder> decoders,
      StateLog log) {
    this.feed = feed;
    this.protocol = protocol;
    this.noPositions = noPositions;
    this.decoders = decoders;
    this.log = log;
  }

  static LiveSource nmea(Feed feed, StateLog log) {
    return new LiveSource(
        feed, NmeaDecoder.PROTOCOL, NmeaDecoder.NO_POSITIONS, NmeaDecoder::new, log);
  }

  public static LiveSource gpsd(Feed feed, StateLog log) {
    return new LiveSource(
        feed,
        "gpsd reports",
        " gave no position; check that it has a receiver, as with gpspipe -w",
        GpsdDecoder::new,
        log);
  }

  @Override
  public void follow(Consumer<Fix> fixes) throws InterruptedException {
    if (!feed.reopens()) {
      drain(fixes, () -> {});
      return;
    }
    while (true) {
      Decoder decoder = decoder(fixes);
      try {
        read(decoder, () -> report(decoder));
        log.enter(TOPIC, "down", () -> feed.name() + " has ended; waiting for it to return");
      } catch (IOException e) {
        log.enter(TOPIC, "down", () -> cannotRead(e) + "; still trying");
      }
      Thread.sleep(RETRY_MILLIS);
    }
  }

  @Override
  public void drain(Consumer<Fix> fixes, Runnable paused) {
    Decoder decoder = decoder(fixes);
    try {
      read(decoder, paused);
    } catch (IOException e) {
      throw new FailureException(cannotRead(e), e);
    }
    if (decoder.messages() == 0) {
      throw new FailureException(unintelligible());
    }
    explainNoFix();
  }

  @Override
  public synchronized void tick() {
    if (current != null && System.nanoTime() - lastBytesNanos > PAUSE_NANOS) {
      current.pause();
    }
  }

  private Decoder decoder(Consumer<Fix> fixes) {
    return decoders.apply(fixes.andThen(fix -> sawFix = true));
  }

  private void explainNoFix() {
    if (!sawFix) {
      log.enter("fixes", feed.name() + noPositions);
    }
  }

  private void read(Decoder decoder, Runnable afterBytes) throws IOException {
    try (InputStream in = feed.open()) {
      long openedNanos = System.nanoTime();
      byte[] bytes = new byte[8192];
      for (int count = in.read(bytes); count >= 0; count = in.read(bytes)) {
        if (count > 0) {
          accept(decoder, bytes, count);
          afterBytes.run();
        }
        boolean late = System.nanoTime() - openedNanos > PATIENCE_NANOS;
        if (late && decoder.messages() == 0) {
          log.enter(TOPIC, unintelligible());
        } else if (late) {
          explainNoFix();
        }
      }
      finish(decoder);
    }
  }

  private synchronized void accept(Decoder decoder, byte[] bytes, int count) {
    current = decoder;
    decoder.accept(bytes, count);
    lastBytesNanos = System.nanoTime();
  }

  private synchronized void finish(Decoder decoder) {
    decoder.finish();
  }

  private void report(Decoder decoder) {
    if (decoder.messages() > 0) {
      log.enter(TOPIC, "reading " + feed.name());
    }
  }

  private String cannotRead(IOException e) {
    return "cannot read " + feed.name() + ": " + Errors.reason(e) + "; " + feed.remedy();
  }

  private String unintelligible() {
    return feed.name() + " sends no " + protocol + "; check what it is, and how it is set";
  }
}
