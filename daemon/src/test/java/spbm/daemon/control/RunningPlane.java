package spbm.daemon.control;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import org.awaitility.Awaitility;
import spbm.common.Assignment;
import spbm.control.client.ControlClient;
import spbm.daemon.settings.DaemonSettings;
import spbm.routing.geo.Area;
import spbm.routing.geo.Position;
import spbm.routing.link.Radio;
import spbm.routing.node.MeshSettings;
import spbm.routing.node.Timers;
import spbm.routing.settings.Settings;
import spbm.routing.stack.MeshNode;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;

/**
 * A real control server, whose packet thread runs the served node and one neighbour, 200 m away,
 * that has joined {@link #GROUP}.
 */
final class RunningPlane implements AutoCloseable {
  static final GroupAddress GROUP = GroupAddress.parse("239.1.1.1");

  private static final long STEP_NANOS = 20 * Timers.MILLISECOND;

  final Path socket;

  private final Thread thread = new Thread(this::run);
  private final List<MeshNode> nodes = new ArrayList<>();
  private final ArrayDeque<Runnable> air = new ArrayDeque<>();
  private final ControlPlane plane;
  private volatile List<String> warnings = List.of();
  private volatile boolean stopping;
  private long nowNanos;

  RunningPlane(Path socket, boolean epoll, String... assignments) {
    this.socket = socket;
    Settings settings =
        DaemonSettings.defaults()
            .with("control.socket", socket.toString(), "test")
            .with("interface", "wlan0", "test")
            .with("protocol", "spbm-classic", "test");
    for (String text : assignments) {
      Assignment each = Assignment.parse(text);
      settings = settings.with(each.key(), each.value(), each.where());
    }
    plane = ControlPlane.open(settings, () -> LockSupport.unpark(thread), epoll);
    try {
      plane.awaitListening();
    } catch (RuntimeException e) {
      plane.close();
      throw e;
    }
    Area area = MeshSettings.area(settings);
    for (int i = 0; i < 2; i++) {
      nodes.add(
          new MeshNode(2 + i, settings, new SplittableRandom(i), new Antenna(i), packet -> {}));
      nodes.get(i).start(0);
      nodes.get(i).setPosition(0, area.position(10 + 200 * i, 10));
    }
    nodes.get(1).setGroups(0, List.of(GROUP));
    while (nowNanos < 30 * Timers.SECOND) {
      step();
    }
    plane.attach(nowNanos, nodes.get(0));
    plane.setSocketGroups(
        nowNanos, List.of(GroupAddress.parse("239.9.9.9"), GroupAddress.parse("224.0.0.1")));
    plane.addWarnings(() -> warnings);
    thread.start();
    try (ControlClient client = connect()) {
      client.write("pos", Position.format(area.position(10, 10)));
    }
  }

  ControlClient connect() {
    return ControlClient.connect(socket);
  }

  void warn(String... texts) {
    warnings = List.of(texts);
  }

  @Override
  public void close() {
    stopping = true;
    Awaitility.await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(5))
        .until(() -> !thread.isAlive());
    plane.close();
  }

  /** Simulated time passes at a step a turn, whatever the wall clock does. */
  private void run() {
    while (!stopping) {
      step();
      plane.poll(nowNanos);
      LockSupport.parkNanos(5 * Timers.MILLISECOND);
    }
  }

  private void step() {
    nowNanos += STEP_NANOS;
    nodes.forEach(node -> node.advance(nowNanos));
    while (!air.isEmpty()) {
      air.remove().run();
    }
  }

  private final class Antenna implements Radio {
    private final int index;

    Antenna(int index) {
      this.index = index;
    }

    @Override
    public int mtu() {
      return 1500;
    }

    @Override
    public boolean ready() {
      return true;
    }

    @Override
    public void transmit(long to, byte[] frame, int offset, int length, boolean data) {
      byte[] copy = Arrays.copyOfRange(frame, offset, offset + length);
      air.add(
          () ->
              nodes
                  .get(1 - index)
                  .onRadioFrame(nowNanos, 2 + index, to == NodeId.BROADCAST, copy, 0, length));
    }
  }
}
