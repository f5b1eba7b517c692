package spbm.lab.testbed;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import spbm.common.FailureException;
import spbm.common.UsageException;

/** The folder of one testbed: its topology, and each node's control socket and log. */
record Folder(String name) {
  private static final Path PARENT = Path.of("/run");
  private static final String PREFIX = "spbm-lab.";

  Folder {
    if (!name.matches("[A-Za-z0-9][A-Za-z0-9_-]{0,39}")) {
      throw new UsageException(
          "'" + name + "' cannot name a testbed; use up to 40 letters, digits, '-' and '_'");
    }
  }

  static List<String> names() {
    String[] folders = new File(PARENT.toString()).list((in, name) -> name.startsWith(PREFIX));
    return folders == null
        ? List.of()
        : Arrays.stream(folders).map(each -> each.substring(PREFIX.length())).sorted().toList();
  }

  Path path() {
    return PARENT.resolve(PREFIX + name);
  }

  /** Making the folder claims the name. */
  void create() {
    try {
      Files.createDirectory(path());
    } catch (FileAlreadyExistsException e) {
      throw new FailureException(
          "testbed '%s' is up already; run 'spbm-lab down --name %s', or choose another --name"
              .formatted(name, name),
          e);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  boolean hasTopology() {
    return Files.exists(topologyFile());
  }

  Topology load() {
    try (InputStream in = Files.newInputStream(topologyFile())) {
      Properties saved = new Properties();
      saved.load(in);
      return Topology.fromProperties(saved);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  void save(Topology topology) {
    Path draft = path().resolve("topology.new");
    try {
      try (OutputStream out = Files.newOutputStream(draft)) {
        topology.toProperties().store(out, null);
      }
      Files.move(draft, topologyFile(), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Keeps other processes from changing the testbed meanwhile. */
  void locked(Runnable work) {
    try (FileChannel lock =
        FileChannel.open(
            path().resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      lock.lock();
      work.run();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  void delete() {
    if (!Files.exists(path())) {
      return;
    }
    try (Stream<Path> files = Files.walk(path())) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private Path topologyFile() {
    return path().resolve("topology");
  }

  private FailureException failure(IOException cause) {
    return new FailureException("cannot use " + path() + ": " + cause, cause);
  }
}
