package spbm.daemon.log;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.classic.util.LevelToSyslogSeverity;
import ch.qos.logback.core.AppenderBase;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import spbm.common.Errors;
import spbm.common.PlainText;
import spbm.routing.node.Timers;

/** Writes each event as one line, and at a bounded rate, so that nothing can fill the disk. */
final class LogLines extends AppenderBase<ILoggingEvent> {
  static final int BURST_LINES = 100;
  static final long NANOS_PER_LINE = Timers.SECOND;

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
            : PlainText.timestamp(event.getTimeStamp()) + " " + event.getLevel() + " ";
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
