package spbm.position.feed;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.net.ExtendedSocketOptions;
import spbm.common.UsageException;

/** A TCP server, which is sent the greeting on each connection. */
public record TcpFeed(String name, String host, int port, String greeting, String remedy)
    implements Feed {
  private static final int GPSD_PORT = 2947;
  private static final int NMEA_PORT = 10110;
  private static final int CONNECT_MILLIS = 3000;
  private static final int PROBE_SECONDS = 2;
  private static final Pattern ADDRESS =
      Pattern.compile("(?i)(?:tcp://)?(\\[[\\w:.%]+]|[\\w.-]*)(?::(\\d{1,5}))?/?");

  public static TcpFeed gpsd(String address) {
    return of(
        "gpsd",
        address,
        GPSD_PORT,
        "?WATCH={\"enable\":true,\"json\":true};\n",
        "start gpsd, or name another source with --nmea or --fixed");
  }

  public static TcpFeed nmea(String address) {
    return of("the NMEA server", address, NMEA_PORT, "", "start the server, and check its address");
  }

  private static TcpFeed of(
      String what, String address, int usualPort, String greeting, String remedy) {
    Matcher parts = ADDRESS.matcher(address.strip());
    int port =
        !parts.matches()
            ? 0
            : parts.group(2) == null ? usualPort : Integer.parseInt(parts.group(2));
    if (port < 1 || port > 65_535) {
      throw new UsageException(
          "'" + address + "' is not an address; give HOST:PORT, like localhost:" + usualPort);
    }
    String host = parts.group(1).isEmpty() ? "localhost" : parts.group(1);
    return new TcpFeed(what + " at " + host + ":" + port, host, port, greeting, remedy);
  }

  @Override
  public InputStream open() throws IOException {
    Socket socket = new Socket();
    try {
      // A phone that walks out of range closes nothing.
      socket.setKeepAlive(true);
      socket.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, PROBE_SECONDS);
      socket.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, PROBE_SECONDS);
      socket.setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, 3);
      socket.connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
      socket.getOutputStream().write(greeting.getBytes(StandardCharsets.US_ASCII));
      return socket.getInputStream();
    } catch (IOException e) {
      socket.close();
      throw e instanceof UnknownHostException ? new IOException("no such host", e) : e;
    }
  }
}
