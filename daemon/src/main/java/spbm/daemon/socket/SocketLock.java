package spbm.daemon.socket;

import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import spbm.common.FailureException;

/**
 * The right to a control socket's path. A lock on a file beside it settles which of two daemons has
 * it, even if they start together, and the kernel frees that lock when its holder is killed.
 */
public final class SocketLock implements AutoCloseable {
  private static final int FILE_TYPE_BITS = 0xf000;
  private static final int SOCKET_TYPE = 0xc000;
  private static final String GROUP = "spbm";

  private final Path socket;
  private final Path lockFile;
  private final FileChannel lock;

  /** Takes the path, and clears a socket that a killed daemon left there. */
  public SocketLock(Path socket) throws IOException {
    this.socket = socket;
    lockFile = Path.of(socket + ".lock");
    Path folder = socket.toAbsolutePath().getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    if (Files.exists(socket, LinkOption.NOFOLLOW_LINKS) && !isSocket()) {
      throw new FailureException(
          socket + " exists and is not a socket; remove it, or choose another path with --control");
    }
    lock =
        FileChannel.open(
            lockFile,
            Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    if (!tryLock() || (Files.exists(socket) && answers())) {
      lock.close();
      throw new FailureException(
          "another spbmd is already using the control socket "
              + socket
              + "; stop it, or give this one its own socket with --control");
    }
    Files.deleteIfExists(socket);
  }

  /** Opens the bound socket to its owner and to the group spbm, where there is one. */
  public void restrictAccess() throws IOException {
    Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-rw----"));
    try {
      Files.getFileAttributeView(socket, PosixFileAttributeView.class)
          .setGroup(
              socket
                  .getFileSystem()
                  .getUserPrincipalLookupService()
                  .lookupPrincipalByGroupName(GROUP));
    } catch (IOException e) {
      // Without that group, or the right to give files to it, the daemon's own group stays.
    }
  }

  @Override
  public void close() {
    try (lock) {
      Files.deleteIfExists(socket);
      Files.deleteIfExists(lockFile);
    } catch (IOException e) {
      // The next daemon clears what is left.
    }
  }

  private boolean isSocket() throws IOException {
    int mode = (Integer) Files.getAttribute(socket, "unix:mode", LinkOption.NOFOLLOW_LINKS);
    return (mode & FILE_TYPE_BITS) == SOCKET_TYPE;
  }

  private boolean tryLock() throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  /** Catches a listener that holds no lock: another program, or a daemon whose lock was deleted. */
  private boolean answers() throws IOException {
    try (SocketChannel probe = SocketChannel.open(StandardProtocolFamily.UNIX)) {
      probe.configureBlocking(false);
      probe.connect(UnixDomainSocketAddress.of(socket));
      return true;
    } catch (ConnectException e) {
      return false;
    }
  }
}
