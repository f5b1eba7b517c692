package spbm.daemon.control;

import java.io.IOException;
import java.nio.file.Path;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.daemon.settings.DaemonSettings;
import spbm.routing.node.Counters;
import spbm.routing.settings.Settings;

/** Starts and stops the control socket and, if it is asked for, HTTP. */
final class Servers implements AutoCloseable {
  private final SocketClaim claim;
  private final Transport transport;

  Servers(Settings settings, LiveNode live, PacketThread packetThread, boolean preferEpoll) {
    Path socket = Path.of(settings.get(DaemonSettings.CONTROL_SOCKET));
    try {
      claim = new SocketClaim(socket);
    } catch (IOException e) {
      throw cannotMake(socket, e);
    }
    transport = new Transport(preferEpoll);
    Counters counters = new Counters();
    counters.register(ControlMetric.values());
    Requests requests = new Requests(settings, live, packetThread, transport.thread(), counters);
    try {
      serveControl(socket, requests, counters);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  @Override
  public void close() {
    transport.close();
    claim.close();
  }

  private void serveControl(Path socket, Requests requests, Counters counters) {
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
