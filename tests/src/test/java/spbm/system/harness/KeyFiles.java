package spbm.system.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;

/** Key files for the nodes of a test. */
public final class KeyFiles {
  public static final String FIRST = "1a".repeat(32);
  public static final String SECOND = "2b".repeat(32);

  private KeyFiles() {}

  /** Replaces the file in one step, as an editor does. */
  public static Path write(Path file, String... keys) {
    try {
      Path draft = Files.createTempFile(file.getParent(), "draft", "");
      Files.setPosixFilePermissions(draft, PosixFilePermissions.fromString("rw-------"));
      Files.write(draft, List.of(keys));
      return Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
