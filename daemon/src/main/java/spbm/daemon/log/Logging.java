package spbm.daemon.log;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.core.spi.ContextAwareBase;
import ch.qos.logback.core.status.NopStatusListener;
import org.slf4j.LoggerFactory;
import spbm.common.Errors;
import spbm.daemon.settings.DaemonSettings;
import spbm.routing.settings.Settings;

/**
 * Sets logback up in code, which spares it the XML parser and the pattern compiler at start.
 * Logback finds this class as a service, and leaves it out for {@code -Dlogback.configurationFile}.
 */
public final class Logging extends ContextAwareBase implements Configurator {
  /** Applies {@code log.level}. */
  public static void start(Settings settings) {
    if (LoggerFactory.getLogger("spbm") instanceof Logger ours) {
      ours.setLevel(Level.toLevel(settings.get(DaemonSettings.LOG_LEVEL)));
    }
  }

  @Override
  public ExecutionStatus configure(LoggerContext loggers) {
    if (System.getProperty("logback.configurationFile") != null) {
      return ExecutionStatus.INVOKE_NEXT_IF_ANY;
    }
    // With no listener logback would load its status printer, and with it the date formatter.
    loggers.getStatusManager().add(new NopStatusListener());
    LogLines lines =
        new LogLines(
            System.err::println,
            System::nanoTime,
            System.getenv("JOURNAL_STREAM") != null,
            Errors.showsTraces());
    lines.setContext(loggers);
    lines.start();
    Logger root = loggers.getLogger(Logger.ROOT_LOGGER_NAME);
    root.setLevel(Level.WARN);
    root.addAppender(lines);
    // It warns of a namespace without a loopback address, which is no matter here.
    loggers.getLogger("io.netty.util.NetUtilInitializations").setLevel(Level.ERROR);
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }
}
