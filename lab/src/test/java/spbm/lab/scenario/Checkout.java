package spbm.lab.scenario;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the project's own files, from the root or from a module's folder. */
public final class Checkout {
  private Checkout() {}

  public static Path file(String name) {
    return Path.of(Files.isDirectory(Path.of("lab")) ? "." : "..", name);
  }
}
