package spbm.lab.testbed;

import java.io.IOException;
import java.io.OutputStream;

/**
 * Removes a testbed when this process ends, however it ends. A shutdown hook serves Ctrl-C. For
 * {@code kill -9}, a small process in a session of its own waits for its input to close.
 */
final class Remover {
  private final Thread hook;
  private final Process watcher;

  Remover(String name, Runnable removal) {
    String script = "read -r _ || exec \"$0\" down --name \"$1\"";
    watcher =
        Commands.start(
            new ProcessBuilder("setsid", "sh", "-c", script, Programs.path("spbm-lab"), name)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD));
    hook = new Thread(removal, "remove " + name);
    Runtime.getRuntime().addShutdownHook(hook);
  }

  void dismiss() {
    try (OutputStream input = watcher.getOutputStream()) {
      input.write('\n');
    } catch (IOException e) {
      // It has gone already.
    }
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The hook is running, and will find nothing left to do.
    }
  }
}
