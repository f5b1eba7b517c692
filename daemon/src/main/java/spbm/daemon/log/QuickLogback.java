package spbm.daemon.log;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator.ExecutionStatus;
import ch.qos.logback.classic.spi.LogbackServiceProvider;
import org.slf4j.ILoggerFactory;

/**
 * Logback with {@link Logging} applied directly. The launcher names this class, since the usual
 * search for providers and configurators opens every jar.
 */
public final class QuickLogback extends LogbackServiceProvider {
  private final LoggerContext loggers = new LoggerContext();
  private boolean configured;

  @Override
  public void initialize() {
    loggers.setMDCAdapter(getMDCAdapter());
    configured = new Logging().configure(loggers) == ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    if (configured) {
      loggers.start();
    } else {
      super.initialize();
    }
  }

  @Override
  public ILoggerFactory getLoggerFactory() {
    return configured ? loggers : super.getLoggerFactory();
  }
}
