package spbm.lab.testbed;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import spbm.common.FailureException;

/** Finds the programs of the {@code dist/} folder that this one runs from. */
public final class DistPrograms {
  private DistPrograms() {}

  /** A launcher sets {@code spbm.home}; tests know the checkout as {@code spbm.root}. */
  public static Path folder() {
    String home = System.getProperty("spbm.home", System.getProperty("spbm.root", ".") + "/dist");
    return Path.of(home, "bin").toAbsolutePath();
  }

  public static boolean isOnPath(String program) {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
  }

  /** Refuses to go on without a program of the system, and names Debian's package of it. */
  static void require(String program, String debianPackage) {
    if (!isOnPath(program)) {
      throw new FailureException(
          "the testbed needs '%s', which is not on PATH; install the package %s"
              .formatted(program, debianPackage));
    }
  }

  public static String path(String program) {
    return folder().resolve(program).toString();
  }
}
