package spbm.lab.testbed;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import spbm.common.FailureException;

/** A named network namespace, as {@code ip netns} keeps them. */
public record Namespace(String name) {
  private static final Path FOLDER = Path.of("/run/netns");
  private static final Duration GRACE = Duration.ofSeconds(10);

  static List<Namespace> startingWith(String prefix) {
    String[] names = new File(FOLDER.toString()).list((folder, name) -> name.startsWith(prefix));
    return names == null ? List.of() : Arrays.stream(names).sorted().map(Namespace::new).toList();
  }

  /** Makes the namespace, with a loopback interface and IPv6 addresses that work at once. */
  void create() {
    try {
      Commands.check("ip", "netns", "add", name);
    } catch (FailureException e) {
      throw new FailureException(
          e.getMessage() + "; in a container, give it CAP_SYS_ADMIN and CAP_NET_ADMIN", e);
    }
    ip("link set lo up");
    sysctl("net.ipv6.conf.default.accept_dad", "0");
  }

  /** A command that runs in here. */
  public ProcessBuilder command(List<String> words) {
    List<String> command = new ArrayList<>(List.of("ip", "netns", "exec", name));
    command.addAll(words);
    return new ProcessBuilder(command);
  }

  /** The output of a command that must succeed in here. */
  public String check(String... words) {
    return Commands.check(command(List.of(words)).command(), "");
  }

  /** Runs {@code ip} commands, such as {@code "link set wlan0 mtu 1280"}. */
  public String ip(String... lines) {
    return Commands.check(List.of("ip", "-n", name, "-batch", "-"), String.join("\n", lines));
  }

  public void nft(String rules) {
    Commands.check(command(List.of("nft", "-f", "-")).command(), rules);
  }

  /** Sets a kernel parameter under {@code net.}, unless this kernel lacks it. */
  public void sysctl(String key, String value) {
    if (!key.startsWith("net.")) {
      throw new IllegalArgumentException(key + " does not belong to a network namespace");
    }
    Path file = Path.of("/proc/sys", key.replace('.', '/'));
    inside(
        () -> {
          try {
            return Files.exists(file) ? Files.writeString(file, value) : file;
          } catch (IOException e) {
            throw new FailureException("cannot set " + key + " in " + name + ": " + e, e);
          }
        });
  }

  /** Does the work on a thread of its own in here. Sockets that it opens stay in here. */
  public <T> T inside(Supplier<T> work) {
    Supplier<T> entered =
        () -> {
          Libc.enterNetworkNamespace(FOLDER.resolve(name));
          return work.get();
        };
    try {
      return CompletableFuture.supplyAsync(entered, task -> new Thread(task, name).start()).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Ends whatever runs in the namespaces, politely at first, and then deletes them. */
  static void removeAll(List<Namespace> namespaces) {
    processes(namespaces).forEach(ProcessHandle::destroy);
    long killAtNanos = System.nanoTime() + GRACE.toNanos();
    for (var left = processes(namespaces); !left.isEmpty(); left = processes(namespaces)) {
      long lateNanos = System.nanoTime() - killAtNanos;
      if (lateNanos > GRACE.toNanos()) {
        throw new FailureException("process " + left.get(0) + " will not end; try 'down' again");
      } else if (lateNanos > 0) {
        left.forEach(ProcessHandle::destroyForcibly);
      }
      Commands.pause(Duration.ofMillis(50));
    }
    String script =
        namespaces.stream()
            .map(each -> "netns delete " + each.name + "\n")
            .collect(Collectors.joining());
    Commands.check(List.of("ip", "-force", "-batch", "-"), script);
  }

  private static List<ProcessHandle> processes(List<Namespace> namespaces) {
    Set<Object> doomed = new HashSet<>();
    namespaces.forEach(each -> identity(FOLDER.resolve(each.name)).ifPresent(doomed::add));
    return ProcessHandle.allProcesses()
        .filter(process -> !process.equals(ProcessHandle.current()))
        .filter(
            process ->
                identity(Path.of("/proc/" + process.pid() + "/ns/net"))
                    .filter(doomed::contains)
                    .isPresent())
        .toList();
  }

  /** The device and inode of a namespace; nothing for a process that has just ended. */
  private static Optional<Object> identity(Path file) {
    try {
      return Optional.of(Files.getAttribute(file, "fileKey"));
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
