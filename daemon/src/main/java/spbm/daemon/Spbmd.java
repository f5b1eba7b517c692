package spbm.daemon;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import spbm.common.Background;
import spbm.common.Errors;
import spbm.daemon.settings.SpbmdOptions;
import spbm.daemon.shim.Shim;
import spbm.daemon.shim.ShimLoader;
import spbm.routing.settings.Settings;
import spbm.routing.settings.SettingsException;

/** The {@code spbmd} program. Its main thread is the packet thread. */
public final class Spbmd {
  private static final long STOP_TIMEOUT_SECONDS = 20;

  private Spbmd() {}

  public static void main(String[] arguments) {
    CompletableFuture<Integer> exitCode = new CompletableFuture<>();
    try {
      Background<Shim> shim = ShimLoader.start();
      Optional<Settings> settings = SpbmdOptions.parse(arguments);
      if (settings.isPresent()) {
        Daemon daemon = new Daemon(settings.get());
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(daemon, exitCode), "spbm-stop"));
        daemon.run(shim);
      }
      exitCode.complete(0);
    } catch (RuntimeException | Error e) {
      exitCode.complete(Errors.report("spbmd", e, SettingsException.class));
    }
    System.exit(exitCode.join());
  }

  /** Halting sets the exit code, which would otherwise report the signal as a failure. */
  private static void stop(Daemon daemon, CompletableFuture<Integer> exitCode) {
    daemon.stop();
    exitCode.completeOnTimeout(Errors.FAILURE, STOP_TIMEOUT_SECONDS, TimeUnit.SECONDS);
    Runtime.getRuntime().halt(exitCode.join());
  }
}
