package spbm.lab.testbed;

import java.nio.file.Path;

/** Finds the programs of the {@code dist/} folder that this one runs from. */
public final class Programs {
  private Programs() {}

  /** A launcher sets {@code spbm.home}; tests know the checkout as {@code spbm.root}. */
  public static Path folder() {
    String home = System.getProperty("spbm.home", System.getProperty("spbm.root", ".") + "/dist");
    return Path.of(home, "bin").toAbsolutePath();
  }

  public static String path(String program) {
    return folder().resolve(program).toString();
  }
}
