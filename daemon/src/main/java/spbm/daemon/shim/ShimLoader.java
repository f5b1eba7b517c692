package spbm.daemon.shim;

import java.nio.file.Files;
import java.nio.file.Path;
import jnr.ffi.LibraryLoader;
import jnr.ffi.LibraryOption;
import spbm.common.Background;
import spbm.common.Errors;
import spbm.common.FailureException;

/** Finds {@code libspbm.so} beside the jars and binds it. */
public final class ShimLoader {
  private ShimLoader() {}

  /** Loads on a thread of its own, since that takes half of a start. */
  public static Background<Shim> start() {
    return Background.start("spbm-shim", ShimLoader::load);
  }

  private static Shim load() {
    Path library = Path.of(System.getProperty("spbm.home", "dist"), "lib", "libspbm.so");
    if (!Files.isReadable(library)) {
      throw new FailureException(library + " is missing; run make, or reinstall the package");
    }
    try {
      return LibraryLoader.create(Shim.class)
          .option(LibraryOption.IgnoreError, true)
          .mapper((name, context) -> symbol(name))
          .failImmediately()
          .load(library.toAbsolutePath().toString());
    } catch (LinkageError e) {
      throw new FailureException(
          "cannot load "
              + library
              + " ("
              + Errors.oneLine(String.valueOf(e.getMessage()))
              + "); install the build for this processor and this Java, in a folder that is not"
              + " mounted noexec");
    }
  }

  private static String symbol(String method) {
    StringBuilder symbol = new StringBuilder("spbm_");
    for (char letter : method.toCharArray()) {
      symbol.append(Character.isUpperCase(letter) ? "_" : "").append(Character.toLowerCase(letter));
    }
    return symbol.toString();
  }
}
