package spbm.daemon.kernel;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.common.Errors;
import spbm.common.FailureException;

/** One of the system's networking commands, and the Debian package that has it. */
public record Tool(String name, String debianPackage) {
  public static final Tool IP = new Tool("ip", "iproute2");
  public static final Tool NFT = new Tool("nft", "nftables");
  public static final Tool TC = new Tool("tc", "iproute2");

  /** An ordinary user's PATH often lacks the folders that these commands are in. */
  private static final String SYSTEM_PATH = "/usr/local/sbin:/usr/sbin:/sbin:/usr/bin:/bin";

  static {
    // This spares each command the start of a helper program. Java 25 warns of it.
    if (Runtime.version().feature() < 25) {
      System.getProperties().putIfAbsent("jdk.lang.Process.launchMechanism", "VFORK");
    }
  }

  /** How a command ended. The output includes its standard error. */
  public record Result(boolean succeeded, String output) {
    /** The first line of the output, to quote in a message. */
    public String complaint() {
      return Errors.oneLine(output.strip().lines().findFirst().orElse("it failed"));
    }
  }

  /** Runs the command to its end, with text on its standard input. */
  public Result run(String input, String... arguments) {
    List<String> command = new ArrayList<>(List.of(locate()));
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("LC_ALL", "C");
    try {
      Process process = builder.start();
      feed(process, input);
      try (InputStream output = process.getInputStream()) {
        String text = new String(output.readAllBytes(), StandardCharsets.UTF_8);
        return new Result(process.waitFor() == 0, text);
      }
    } catch (IOException e) {
      return new Result(false, "cannot run " + name + ": " + e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return new Result(false, name + " was interrupted");
    }
  }

  /**
   * Starts a process that hands a script to this command when the daemon has ended, however that
   * happens: it waits for the end of a pipe that only the daemon holds. Destroy it to call that
   * off.
   */
  Process runAtExit(String script) {
    List<String> command = new ArrayList<>();
    // In a session of its own it outlives a signal to the daemon's whole process group.
    Path setsid = find("setsid");
    if (setsid != null) {
      command.add(setsid.toString());
    }
    String wait = "read -r _; printf %s \"$1\" | \"$0\" -f -";
    command.addAll(List.of("/bin/sh", "-c", wait, locate(), script));
    try {
      return new ProcessBuilder(command)
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start();
    } catch (IOException e) {
      throw new FailureException("cannot run /bin/sh (" + e.getMessage() + "); install a shell", e);
    }
  }

  /** These commands say little before they have read all, or stop at their first complaint. */
  private static void feed(Process process, String input) {
    try (OutputStream stream = process.getOutputStream()) {
      stream.write(input.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      // It stopped reading, and its output says why.
    }
  }

  private static @Nullable Path find(String program) {
    for (String folder : (System.getenv("PATH") + ":" + SYSTEM_PATH).split(":", -1)) {
      if (folder.startsWith("/") && Files.isExecutable(Path.of(folder, program))) {
        return Path.of(folder, program);
      }
    }
    return null;
  }

  private String locate() {
    Path path = find(name);
    if (path != null) {
      return path.toString();
    }
    throw new FailureException(
        "the command "
            + name
            + " is missing; install it (on Debian: apt install "
            + debianPackage
            + ")");
  }
}
