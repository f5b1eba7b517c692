package spbm.daemon.log;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.classic.util.LevelToSyslogSeverity;
import ch.qos.logback.core.AppenderBase;
import java.time.LocalDate;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import spbm.common.Errors;
import spbm.routing.node.Timers;

/** Writes each event as one line, and at a bounded rate, so that nothing can fill the disk. */
final class LogLines extends AppenderBase<ILoggingEvent> {
  static final int BURST_LINES = 100;
  static final long NANOS_PER_LINE = Timers.SECOND;

  private static final long MILLIS_PER_DAY = 86_400_000;

  private final Consumer<String> output;
  private final LongSupplier clockNanos;
  private final boolean journal;
  private final boolean traces;
  private long paidUntilNanos;
  private long leftOut;

  /**
   * The journal adds the time itself, and reads a level from a prefix. With {@code traces}, an
   * error's line is followed by its stack trace.
   */
  LogLines(Consumer<String> output, LongSupplier clockNanos, boolean journal, boolean traces) {
    this.output = output;
    this.clockNanos = clockNanos;
    this.journal = journal;
    this.traces = traces;
    paidUntilNanos = clockNanos.getAsLong();
  }

  /** ISO 8601 in UTC, without the JDK's formatter, which is slow to load. */
  static String timestamp(long epochMillis) {
    long millis = Math.floorMod(epochMillis, MILLIS_PER_DAY);
    return LocalDate.ofEpochDay(Math.floorDiv(epochMillis, MILLIS_PER_DAY))
        + "T"
        + digits(millis / 3_600_000, 100)
        + ":"
        + digits(millis / 60_000 % 60, 100)
        + ":"
        + digits(millis / 1000 % 60, 100)
        + "."
        + digits(millis % 1000, 1000)
        + "Z";
  }

  private static String digits(long value, int bound) {
    return Long.toString(bound + value).substring(1);
  }

  @Override
  protected void append(ILoggingEvent event) {
    long nowNanos = clockNanos.getAsLong();
    long owedNanos = Math.max(0, paidUntilNanos - nowNanos);
    if (owedNanos + NANOS_PER_LINE > BURST_LINES * NANOS_PER_LINE) {
      leftOut++;
      return;
    }
    paidUntilNanos = nowNanos + owedNanos + NANOS_PER_LINE;
    String text = event.getFormattedMessage();
    IThrowableProxy cause = event.getThrowableProxy();
    if (cause != null) {
      text += " (" + cause.getClassName() + ": " + cause.getMessage() + ")";
    }
    String prefix =
        journal
            ? "<" + LevelToSyslogSeverity.convert(event) + ">"
            : timestamp(event.getTimeStamp()) + " " + event.getLevel() + " ";
    output.accept(
        prefix
            + Errors.oneLine(text)
            + (leftOut > 0 ? " [" + leftOut + " earlier lines left out]" : ""));
    leftOut = 0;
    if (traces && cause != null) {
      ThrowableProxyUtil.asString(cause)
          .lines()
          .forEach(line -> output.accept(prefix + "  " + Errors.oneLine(line)));
    }
  }
}
