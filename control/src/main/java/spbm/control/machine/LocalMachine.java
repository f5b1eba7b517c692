package spbm.control.machine;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import spbm.common.Errors;

/** This computer. */
public final class LocalMachine implements Machine {
  private static final int MAX_BYTES = 8 << 20;
  private static final int TIMEOUT_SECONDS = 60;

  @Override
  public Output run(String... words) {
    // An ordinary user's path lacks the folders that iw and nft are in.
    Optional<Path> program =
        Stream.of(
                (System.getenv().getOrDefault("PATH", "/usr/bin:/bin") + ":/usr/sbin:/sbin")
                    .split(":"))
            .map(folder -> Path.of(folder, words[0]))
            .filter(Files::isExecutable)
            .findFirst();
    if (program.isEmpty()) {
      return new Output(NOT_FOUND, words[0] + " is not installed");
    }
    ProcessBuilder command =
        new ProcessBuilder(words).redirectErrorStream(true).redirectInput(new File("/dev/null"));
    command.command().set(0, program.get().toString());
    command.environment().put("LC_ALL", "C");
    try {
      Process process = command.start();
      CompletableFuture.delayedExecutor(TIMEOUT_SECONDS, TimeUnit.SECONDS)
          .execute(process::destroyForcibly);
      String text =
          new String(process.getInputStream().readNBytes(MAX_BYTES), StandardCharsets.UTF_8);
      process.getInputStream().close();
      return new Output(process.onExit().join().exitValue(), text);
    } catch (IOException e) {
      return new Output(1, Errors.reason(e));
    }
  }

  @Override
  public String read(String path) {
    try (InputStream in = Files.newInputStream(Path.of(path))) {
      return new String(in.readNBytes(MAX_BYTES), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      return "";
    }
  }

  @Override
  public List<String> list(String folder) {
    String[] names = new File(folder).list();
    return names == null ? List.of() : Stream.of(names).sorted().toList();
  }
}
