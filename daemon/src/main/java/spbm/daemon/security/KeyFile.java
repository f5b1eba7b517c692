package spbm.daemon.security;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.security.Security;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.common.TextFiles;
import spbm.common.UsageException;
import spbm.routing.sealing.MeshKey;

/**
 * The file that holds the mesh key: one or two lines of 64 hexadecimal digits, and comments. The
 * first key seals. No message ever quotes the file, since any part of it may be secret.
 */
public final class KeyFile {
  private static final Logger LOG = LoggerFactory.getLogger(KeyFile.class);
  private static final long POLL_MILLIS = 1000;
  private static final int MAX_BYTES = 65_536;
  private static final Set<PosixFilePermission> SHARED =
      PosixFilePermissions.fromString("---rw-rw-");

  static {
    // Looking for HMAC, the JDK would load every provider that it lists before this one.
    Security.setProperty("security.provider.2", "SunJCE");
  }

  private final Path path;
  private volatile List<MeshKey> keys;
  private volatile List<String> warnings = List.of();

  /**
   * Reads the file.
   *
   * @throws UsageException if it is missing, malformed or open to others
   */
  public KeyFile(Path path) {
    this.path = path;
    keys = read();
  }

  /** The file that {@code security.key_file} names, or null for an open mesh. */
  public static @Nullable KeyFile named(String name) {
    return name.isEmpty() ? null : new KeyFile(Path.of(name));
  }

  /** A source of nonces. On a board that has just booted, it waits until the kernel has entropy. */
  public static SecureRandom entropy() {
    try {
      return SecureRandom.getInstanceStrong();
    } catch (NoSuchAlgorithmException e) {
      throw new FailureException("this Java has no strong random source; use a full runtime", e);
    }
  }

  public List<MeshKey> keys() {
    return keys;
  }

  /** Says why the file's present content is not in force, if it is not. */
  public List<String> warnings() {
    return warnings;
  }

  /** Polls, since that also follows a file that an editor or a tool replaces under its name. */
  public void watch(Runnable onChange) {
    Thread thread = new Thread(() -> poll(onChange), "spbm-keys");
    thread.setDaemon(true);
    thread.start();
  }

  private void poll(Runnable onChange) {
    try {
      while (true) {
        Thread.sleep(POLL_MILLIS);
        if (reload()) {
          onChange.run();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Reads the file again, and says whether the keys changed. A bad file leaves them as they are.
   */
  boolean reload() {
    List<MeshKey> before = keys;
    try {
      keys = read();
      warnings = List.of();
    } catch (UsageException e) {
      warnings = List.of("keeping the last good key: " + e.getMessage());
    }
    boolean changed = !keys.equals(before);
    if (changed) {
      LOG.info("read {}: sealing with {}, accepting {}", path, keys.get(0), keys);
    }
    return changed;
  }

  private List<MeshKey> read() {
    requirePrivate();
    List<MeshKey> found = new ArrayList<>();
    String[] lines = TextFiles.read(path, MAX_BYTES).split("\n", -1);
    for (int i = 0; i < lines.length; i++) {
      // Text that was pasted from a page or a chat brings no-break and zero-width spaces.
      String digits = lines[i].split("#", 2)[0].replaceAll("[\\s\\p{Z}\\p{Cf}]", "");
      if (!digits.isEmpty()) {
        found.add(parse(digits, i + 1));
      }
    }
    List<MeshKey> distinct = found.stream().distinct().toList();
    if (distinct.isEmpty()) {
      throw new UsageException(path + " holds no key; write one with spbmctl keygen");
    } else if (distinct.size() > MeshKey.MAX_AT_ONCE) {
      throw new UsageException(path + " holds more than two keys; remove those no longer in use");
    }
    return distinct;
  }

  private MeshKey parse(String digits, int line) {
    try {
      return MeshKey.parse(digits);
    } catch (IllegalArgumentException e) {
      throw new UsageException(
          path + ":" + line + ": " + e.getMessage() + "; copy the file that spbmctl keygen wrote");
    }
  }

  private void requirePrivate() {
    PosixFileAttributes attributes;
    try {
      attributes = Files.readAttributes(path, PosixFileAttributes.class);
    } catch (IOException e) {
      throw new UsageException(
          "cannot read the key file "
              + path
              + ": "
              + Errors.reason(e)
              + "; correct security.key_file, or write one with spbmctl keygen");
    }
    if (!attributes.isRegularFile()) {
      throw new UsageException(
          path + " is not a file; give the key file's name in security.key_file");
    } else if (!Collections.disjoint(attributes.permissions(), SHARED)) {
      throw new UsageException(
          "others can read or change the key file " + path + "; run chmod 600 " + path);
    }
  }
}
