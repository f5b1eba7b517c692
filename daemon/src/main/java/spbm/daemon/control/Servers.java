package spbm.daemon.control;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import spbm.common.Background;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.daemon.http.HttpConnection;
import spbm.daemon.http.WebPages;
import spbm.daemon.requests.Requests;
import spbm.daemon.requests.Watch;
import spbm.daemon.server.Connections;
import spbm.daemon.server.Transport;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.settings.ListenAddress;
import spbm.daemon.socket.ControlConnection;
import spbm.daemon.socket.SocketLock;
import spbm.daemon.state.ControlMetric;
import spbm.daemon.state.LiveNode;
import spbm.daemon.state.PacketThread;
import spbm.daemon.tak.TakAnnouncer;
import spbm.routing.node.Counters;
import spbm.routing.settings.Settings;

/** Starts and stops the control socket and, if it is asked for, HTTP. */
final class Servers implements AutoCloseable {
  private final SocketLock claim;
  private final Background<Transport> starting;
  private volatile @Nullable Transport started;

  /** Claims the socket at once. Netty starts in the background, while the rules are installed. */
  Servers(Settings settings, LiveNode live, PacketThread packetThread, boolean preferEpoll) {
    Path socket = Path.of(settings.get(DaemonSettings.CONTROL_SOCKET));
    try {
      claim = new SocketLock(socket);
    } catch (IOException e) {
      throw cannotMake(socket, e);
    }
    starting =
        Background.start(
            "spbm-servers",
            () -> {
              Transport transport = new Transport(preferEpoll);
              started = transport;
              Counters counters = new Counters();
              counters.register(ControlMetric.values());
              Requests requests =
                  new Requests(settings, live, packetThread, transport.thread(), counters);
              if (!settings.get(DaemonSettings.HTTP_LISTEN).equals(ListenAddress.OFF)) {
                serveHttp(transport, settings, requests, counters);
              }
              serveControl(transport, socket, requests, counters);
              if (!settings.get(DaemonSettings.TAK_INTERFACE).isEmpty()) {
                new TakAnnouncer(settings, live, packetThread, transport.thread()).start();
              }
              return transport;
            });
  }

  void awaitListening() {
    starting.await();
  }

  @Override
  public void close() {
    try {
      awaitListening();
    } catch (RuntimeException e) {
      // The caller has seen this failure, or is reporting an earlier one.
    }
    Transport transport = started;
    if (transport != null) {
      transport.close();
    }
    claim.close();
  }

  private void serveControl(
      Transport transport, Path socket, Requests requests, Counters counters) {
    Connections connections =
        new Connections(
            ControlConnection.MAX_CONNECTIONS,
            () -> counters.increment(ControlMetric.CONTROL_CONNECTIONS_DROPPED));
    Watch watch = new Watch(requests, transport.thread());
    try {
      transport.listen(
          socket,
          channel ->
              channel
                  .pipeline()
                  .addLast(new ControlConnection(channel, connections, requests, watch, counters)));
      claim.restrictAccess();
    } catch (IOException e) {
      throw cannotMake(socket, e);
    }
  }

  private void serveHttp(
      Transport transport, Settings settings, Requests requests, Counters counters) {
    String address = settings.get(DaemonSettings.HTTP_LISTEN);
    Connections connections =
        new Connections(
            HttpConnection.MAX_CONNECTIONS,
            () -> counters.increment(ControlMetric.HTTP_CONNECTIONS_DROPPED));
    WebPages pages = new WebPages(settings, requests);
    try {
      transport.listen(
          ListenAddress.parse(address),
          channel -> HttpConnection.serve(channel, connections, pages, counters));
    } catch (IOException e) {
      throw new FailureException(
          "cannot serve HTTP at "
              + address
              + ": "
              + Errors.reason(e)
              + "; set http.listen to a free port above 1023 on an address of this node",
          e);
    }
  }

  private static FailureException cannotMake(Path socket, IOException cause) {
    return new FailureException(
        "cannot make the control socket "
            + socket
            + ": "
            + Errors.reason(cause)
            + "; run spbmd as root or as its service, or choose another path with --control",
        cause);
  }
}
