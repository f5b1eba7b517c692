package spbm.lab.testbed;

import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Removes a testbed when this process ends, however it ends. A shutdown hook serves Ctrl-C. For
 * {@code kill -9}, a small process in a session of its own waits for its input to close.
 */
final class TestbedCleanup {
  private final String name;
  private final Thread hook;
  private @Nullable Process watcher;

  TestbedCleanup(String name, Runnable removal) {
    this.name = name;
    hook = new Thread(removal, "remove " + name);
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Only once the name is this process's own. */
  void startWatcher() {
    String script = "read -r _ || exec \"$0\" down --name \"$1\"";
    watcher =
        Commands.start(
            new ProcessBuilder("setsid", "sh", "-c", script, DistPrograms.path("spbm-lab"), name)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD));
  }

  void dismiss() {
    if (watcher != null) {
      try (OutputStream input = watcher.getOutputStream()) {
        input.write('\n');
      } catch (IOException e) {
        // It has gone already.
      }
    }
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The hook is running, and will find nothing left to do.
    }
  }
}
