package spbm.daemon.log;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import spbm.daemon.state.Warnings;

class LoggingTest {
  private final List<String> lines = new ArrayList<>();
  private final Logger logger = (Logger) LoggerFactory.getLogger(Warnings.class);
  private long nowNanos;
  private final LogLines appender = new LogLines(lines::add, () -> nowNanos, true, false);

  @BeforeEach
  void listen() {
    appender.start();
    logger.addAppender(appender);
    logger.setAdditive(false);
  }

  @AfterEach
  void stopListening() {
    logger.detachAppender(appender);
    logger.setAdditive(true);
  }

  @Test
  void aWarningIsLoggedOnceEachTimeThatItAppears() {
    Warnings warnings = new Warnings();
    List<String> current = new ArrayList<>();
    warnings.addSource(() -> current);
    for (String state : List.of("a", "a", "a b", "b", "a b")) {
      current.clear();
      current.addAll(List.of(state.split(" ")));
      warnings.logChanges();
    }
    assertThat(lines)
        .filteredOn(line -> line.startsWith("<4>"))
        .containsExactly("<4>a", "<4>b", "<4>a");
  }

  @Test
  void theWholeTraceFollowsAnErrorOnRequest() {
    LogLines tracing = new LogLines(lines::add, () -> nowNanos, true, true);
    tracing.start();
    appender.stop();
    logger.addAppender(tracing);
    Exception fault = new IllegalStateException("outer", new IOException("inner"));
    logger.error("internal error", fault);
    logger.detachAppender(tracing);

    assertThat(lines).contains("<3>  Caused by: java.io.IOException: inner");
    assertThat(fault.getStackTrace()).allMatch(frame -> lines.contains("<3>  at " + frame));
  }

  @Test
  void aStormOfLinesIsCutShortAndCounted() {
    IntStream.range(0, 1000).forEach(each -> logger.warn("storm"));
    assertThat(lines).hasSize(LogLines.BURST_LINES);
    nowNanos += LogLines.NANOS_PER_LINE;
    logger.error("two\nlines", new IOException("cause"));
    assertThat(lines)
        .last()
        .isEqualTo("<3>two lines (java.io.IOException: cause) [900 earlier lines left out]");
  }
}
