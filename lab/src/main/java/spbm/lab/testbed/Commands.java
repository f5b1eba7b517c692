package spbm.lab.testbed;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import spbm.common.FailureException;

/** Runs other programs to their end. */
public final class Commands {
  /** How long anything may take. {@code SPBM_PATIENCE} gives an emulated machine more seconds. */
  public static final Duration PATIENCE =
      Duration.ofSeconds(Long.parseLong(System.getenv().getOrDefault("SPBM_PATIENCE", "180")));

  /** What a program left behind. */
  public record Result(int exitCode, String out, String err) {}

  private Commands() {}

  /** The standard output of a command that must succeed. */
  public static String check(List<String> command, String input) {
    Result result = run(new ProcessBuilder(command), input);
    if (result.exitCode() != 0) {
      throw new FailureException(
          "'%s' failed: %s"
              .formatted(String.join(" ", command), result.err().strip().replace("\n", "; ")));
    }
    return result.out();
  }

  public static String check(String... command) {
    return check(List.of(command), "");
  }

  public static Result run(ProcessBuilder command, String input) {
    try {
      // Files, unlike pipes, never fill, and do not wait for a child that stays in the background.
      Path out = Files.createTempFile("spbm-lab", ".out");
      Path err = Files.createTempFile("spbm-lab", ".err");
      try (InputStream fromOut = new FileInputStream(out.toFile());
          InputStream fromErr = new FileInputStream(err.toFile())) {
        Process process;
        try {
          process = start(command.redirectOutput(out.toFile()).redirectError(err.toFile()));
        } finally {
          // At once, so that a kill leaves neither behind.
          Files.delete(out);
          Files.delete(err);
        }
        feed(process, input);
        return new Result(finish(process, command), text(fromOut), text(fromErr));
      }
    } catch (IOException e) {
      throw new FailureException("cannot keep a temporary file: " + e.getMessage(), e);
    }
  }

  public static Process start(ProcessBuilder command) {
    try {
      return command.start();
    } catch (IOException e) {
      throw new FailureException(
          "cannot run '%s'; install it, or put it on PATH".formatted(command.command().get(0)), e);
    }
  }

  static String text(Path file) throws IOException {
    return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
  }

  private static String text(InputStream stream) throws IOException {
    return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
  }

  /** Sleeps between two looks at a condition. */
  public static void pause(Duration time) {
    try {
      TimeUnit.NANOSECONDS.sleep(time.toNanos());
    } catch (InterruptedException e) {
      throw interrupted(e);
    }
  }

  static FailureException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new FailureException("interrupted", cause);
  }

  private static void feed(Process process, String input) {
    try (OutputStream in = process.getOutputStream()) {
      in.write(input.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      // It ended without reading its input, and its exit code says why.
    }
  }

  private static int finish(Process process, ProcessBuilder command) {
    try {
      if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
        throw new FailureException(
            "'%s' did not end within %d s"
                .formatted(String.join(" ", command.command()), PATIENCE.toSeconds()));
      }
      return process.exitValue();
    } catch (InterruptedException e) {
      throw interrupted(e);
    } finally {
      process.toHandle().destroyForcibly();
    }
  }
}
