package spbm.control.client;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.common.UsageException;

/**
 * One blocking connection to spbmd, for one thread. A refused request is a {@link
 * ControlException}. After any other {@link FailureException}, close it and connect again.
 */
public final class ControlClient implements AutoCloseable {
  public static final String DEFAULT_SOCKET = "/run/spbm/control";

  private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);
  private static final int MAX_LINE_BYTES = 16 << 20;

  private final Path socket;
  private final SocketChannel channel;
  private final Selector selector;
  private final Duration timeout;
  private final ByteBuffer input = ByteBuffer.allocate(8192).limit(0);

  private ControlClient(Path socket, Duration timeout) throws IOException {
    this.socket = socket;
    this.timeout = timeout;
    channel = SocketChannel.open(StandardProtocolFamily.UNIX);
    try {
      // A blocking connect would wait for ever on a stopped daemon whose backlog is full.
      channel.configureBlocking(false);
      channel.connect(UnixDomainSocketAddress.of(socket));
      selector = Selector.open();
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /** The socket that SPBM_CONTROL names, or else the usual one. */
  public static Path defaultSocket() {
    String named = System.getenv("SPBM_CONTROL");
    return Path.of(named == null || named.isEmpty() ? DEFAULT_SOCKET : named);
  }

  public static ControlClient connect(Path socket) {
    return connect(socket, DEFAULT_TIMEOUT);
  }

  /** The timeout is the longest silence that a request waits through. */
  public static ControlClient connect(Path socket, Duration timeout) {
    try {
      return new ControlClient(socket, timeout);
    } catch (IOException e) {
      String reason = Errors.reason(e);
      String remedy =
          reason.contains("ermission")
              ? "join the group spbm, or use sudo"
              : "start spbmd, or name its socket with --control";
      throw new FailureException(
          "cannot reach spbmd at " + socket + ": " + reason + "; " + remedy, e);
    }
  }

  /** The lines of {@code read ENTRY}. */
  public List<String> read(String entry) {
    return request("read " + entry);
  }

  /** The object of {@code read ENTRY json}. */
  public Fields readJson(String entry) {
    return Json.parse(String.join("", request("read " + entry + " json")));
  }

  public void write(String entry, String value) {
    request("write " + entry + " " + value);
  }

  /** Sends one request and returns the lines before {@code ok}. */
  public List<String> request(String request) {
    List<String> lines = new ArrayList<>();
    exchange(request, timeout, lines::add);
    return lines;
  }

  /** Passes on each line of a request that has no end, such as {@code watch}. */
  public void stream(String request, Consumer<String> lines) {
    exchange(request, Duration.ZERO, lines);
  }

  @Override
  public void close() {
    try (channel) {
      selector.close();
    } catch (IOException e) {
      throw lost(e);
    }
  }

  private void exchange(String request, Duration patience, Consumer<String> lines) {
    if (request.indexOf('\n') >= 0 || request.indexOf('\r') >= 0) {
      throw new UsageException("a value holds a line break; give it on one line");
    }
    try {
      send(request);
      for (String line = readLine(patience); !line.equals("ok"); line = readLine(patience)) {
        if (line.startsWith("error ")) {
          throw new ControlException(line.substring("error ".length()));
        }
        lines.accept(line);
      }
    } catch (IOException e) {
      throw lost(e);
    }
  }

  private void send(String request) throws IOException {
    ByteBuffer output = StandardCharsets.UTF_8.encode(request + "\n");
    while (output.hasRemaining()) {
      if (channel.write(output) == 0) {
        await(SelectionKey.OP_WRITE, timeout);
      }
    }
  }

  private String readLine(Duration patience) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    while (line.size() < MAX_LINE_BYTES) {
      while (input.hasRemaining()) {
        byte next = input.get();
        if (next == '\n') {
          return line.toString(StandardCharsets.UTF_8);
        }
        line.write(next);
      }
      await(SelectionKey.OP_READ, patience);
      int count = channel.read(input.clear());
      input.flip();
      if (count < 0) {
        throw new IOException("it closed the connection");
      }
    }
    throw new IOException("its answer has no end");
  }

  private void await(int operation, Duration patience) throws IOException {
    channel.register(selector, operation);
    selector.selectedKeys().clear();
    if (selector.select(patience.toMillis()) == 0) {
      throw new IOException("it does not answer");
    }
  }

  private FailureException lost(IOException cause) {
    return new FailureException(
        "lost spbmd at "
            + socket
            + ": "
            + Errors.reason(cause)
            + "; check that it runs, and see its log",
        cause);
  }
}
