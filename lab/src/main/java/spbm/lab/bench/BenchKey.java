package spbm.lab.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;
import spbm.routing.sealing.MeshKey;

/** A key file that lasts as long as one measurement. */
final class BenchKey implements AutoCloseable {
  private final Path file;

  BenchKey() {
    byte[] secret = new byte[MeshKey.BYTES];
    new SecureRandom().nextBytes(secret);
    try {
      file =
          Files.createTempFile(
              "spbm-bench",
              ".key",
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      Files.writeString(file, HexFormat.of().formatHex(secret));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String assignment() {
    return "security.key_file=" + file;
  }

  @Override
  public void close() {
    try {
      Files.delete(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
