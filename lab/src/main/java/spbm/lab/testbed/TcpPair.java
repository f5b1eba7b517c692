package spbm.lab.testbed;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.concurrent.CompletableFuture;
import spbm.common.FailureException;

/** One TCP connection between two namespaces, with both of its ends in this process. */
public final class TcpPair implements AutoCloseable {
  private static final int PATIENCE_MILLIS = (int) Commands.PATIENCE.dividedBy(3).toMillis();

  private final Socket client;
  private final Socket server;

  /** Connects to an address that the second namespace has. */
  public TcpPair(Namespace from, Namespace to, String address) {
    try (ServerSocketChannel listener = open(to, ServerSocketChannel::open)) {
      listener.bind(new InetSocketAddress(UdpSocket.address(address), 0));
      client = open(from, SocketChannel::open).socket();
      client.connect(listener.getLocalAddress(), PATIENCE_MILLIS);
      listener.socket().setSoTimeout(PATIENCE_MILLIS);
      server = listener.socket().accept();
      for (Socket end : new Socket[] {client, server}) {
        end.setSoTimeout(PATIENCE_MILLIS);
        end.setTcpNoDelay(true);
      }
    } catch (IOException e) {
      throw new FailureException("no TCP connection to " + address + ": " + e.getMessage(), e);
    }
  }

  /** The client's address, as the server sees it. */
  public String seenSource() {
    return server.getInetAddress().getHostAddress();
  }

  /** Sends the bytes to the server, and gives them as they arrived. */
  public byte[] transfer(byte[] bytes) {
    CompletableFuture<Void> writing =
        CompletableFuture.runAsync(() -> write(client, bytes), task -> new Thread(task).start());
    byte[] arrived = read(server, bytes.length);
    writing.join();
    return arrived;
  }

  /** Sends a few bytes there and back, and gives the time that this took. */
  public long roundTripNanos(int bytes) {
    long startNanos = System.nanoTime();
    write(client, new byte[bytes]);
    write(server, read(server, bytes));
    read(client, bytes);
    return System.nanoTime() - startNanos;
  }

  @Override
  public void close() {
    try (server) {
      client.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void write(Socket end, byte[] bytes) {
    try {
      end.getOutputStream().write(bytes);
    } catch (IOException e) {
      throw new FailureException("the TCP connection broke: " + e.getMessage(), e);
    }
  }

  private static byte[] read(Socket end, int count) {
    try {
      byte[] bytes = new byte[count];
      if (end.getInputStream().readNBytes(bytes, 0, count) < count) {
        throw new IOException("it ended early");
      }
      return bytes;
    } catch (IOException e) {
      throw new FailureException("the TCP connection broke: " + e.getMessage(), e);
    }
  }

  private static <T> T open(Namespace namespace, Opener<T> opener) {
    return namespace.inside(
        () -> {
          try {
            return opener.open();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private interface Opener<T> {
    T open() throws IOException;
  }
}
