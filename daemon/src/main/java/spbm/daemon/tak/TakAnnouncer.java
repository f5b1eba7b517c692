package spbm.daemon.tak;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import spbm.common.Errors;
import spbm.common.place.Place;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.state.Degrees;
import spbm.daemon.state.LiveNode;
import spbm.daemon.state.PacketThread;
import spbm.daemon.state.Snapshots;
import spbm.routing.settings.Settings;
import spbm.routing.wire.NodeId;

/** Sends this node's name and place to the group on which TAK devices report their own. */
public final class TakAnnouncer {
  private static final String GROUP = "239.2.3.1";
  private static final int PORT = 6969;
  private static final Duration INTERVAL = Duration.ofSeconds(10);

  /** The marker outlasts a few lost datagrams. */
  private static final Duration LIFE = INTERVAL.multipliedBy(6);

  /** While there is nothing to tell, so that a first position shows at once. */
  private static final Duration RETRY = Duration.ofSeconds(1);

  private final Settings settings;
  private final LiveNode live;
  private final PacketThread packetThread;
  private final ScheduledExecutorService serverThread;
  private volatile List<String> warnings = List.of();

  public TakAnnouncer(
      Settings settings,
      LiveNode live,
      PacketThread packetThread,
      ScheduledExecutorService serverThread) {
    this.settings = settings;
    this.live = live;
    this.packetThread = packetThread;
    this.serverThread = serverThread;
  }

  /** It runs until the servers' thread ends. */
  public void start() {
    packetThread
        .ask(
            () -> {
              live.warnings().addSource(() -> warnings);
              return true;
            },
            serverThread)
        .thenRun(this::tick);
  }

  private void tick() {
    packetThread
        .ask(live::status, serverThread)
        .thenApply(this::announce)
        .whenComplete(
            (sent, failure) ->
                serverThread.schedule(
                    this::tick,
                    (failure == null && sent ? INTERVAL : RETRY).toMillis(),
                    TimeUnit.MILLISECONDS));
  }

  private boolean announce(Snapshots.Status status) {
    Place place = Degrees.of(settings, status.position());
    if (place == null || status.node() == NodeId.NONE) {
      return false;
    }
    String name = DaemonSettings.nodeName(settings);
    String lan = settings.get(DaemonSettings.TAK_INTERFACE);
    try {
      send(lan, CotEvent.of(status.node(), name, place, status.neighbours(), Instant.now(), LIFE));
      warnings = List.of();
    } catch (IOException e) {
      warnings =
          List.of(
              "cannot announce this node to TAK on %s: %s; give it an IPv4 address, or change tak.interface"
                  .formatted(lan, Errors.reason(e)));
    }
    return warnings.isEmpty();
  }

  /** A socket for each event follows an interface that comes and goes. */
  private static void send(String lan, String event) throws IOException {
    NetworkInterface device = NetworkInterface.getByName(lan);
    if (device == null) {
      throw new IOException("it is missing, or has no address");
    }
    try (DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET)) {
      channel.configureBlocking(false);
      channel.setOption(StandardSocketOptions.IP_MULTICAST_IF, device);
      // Or else spbm-positiond --cot would hear this node's own position.
      channel.setOption(StandardSocketOptions.IP_MULTICAST_LOOP, false);
      channel.send(StandardCharsets.UTF_8.encode(event), new InetSocketAddress(GROUP, PORT));
    }
  }
}
