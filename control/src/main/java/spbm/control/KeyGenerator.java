package spbm.control;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Set;
import spbm.common.Errors;
import spbm.common.FailureException;

/** Writes key files. */
final class KeyGenerator {
  private static final int KEY_BYTES = 32;

  private KeyGenerator() {}

  /** Only its owner can read the file, from the moment that it exists. */
  static void write(Path file) {

    // This reads /dev/random, so on a freshly booted board it waits for the kernel's entropy.
    byte[] key = new SecureRandom().generateSeed(KEY_BYTES);
    String text =
        "# SPBM mesh key. Keep it secret. Of two keys the first seals, and both open.\n"
            + HexFormat.of().formatHex(key)
            + "\n";
    try (FileChannel out =
        FileChannel.open(
            file,
            Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))) {
      ByteBuffer bytes = StandardCharsets.US_ASCII.encode(text);
      while (bytes.hasRemaining()) {
        out.write(bytes);
      }
      out.force(true);
    } catch (FileAlreadyExistsException e) {
      throw new FailureException(
          file + " exists already, and may hold a key in use; choose another name, or remove it",
          e);
    } catch (IOException e) {
      throw new FailureException(
          "cannot write "
              + file
              + ": "
              + Errors.reason(e)
              + "; choose a folder that you may write to, or use sudo",
          e);
    }
  }
}
