package spbm.daemon.control;

import spbm.common.Assignment;
import spbm.control.ControlClient;
import spbm.daemon.settings.DaemonSettings;
import java.time.Duration;
import spbm.routing.wire.GroupAddress;
import java.util.List;
import java.nio.file.Path;
import spbm.routing.geo.Position;
import spbm.routing.stack.Protocols;
import spbm.routing.settings.Settings;
import spbm.routing.testing.TestMesh;
import spbm.routing.node.Timers;
import java.util.concurrent.locks.LockSupport;
import org.awaitility.Awaitility;

/** A real control server, with a packet thread that runs a small simulated mesh. */
final class RunningPlane implements AutoCloseable {
  private static final double STEP_SECONDS = 0.02;

  final Path socket;

  private final Thread thread = new Thread(this::run);
  private final TestMesh mesh = new TestMesh(Protocols.named("spbm-classic"), 1).set("area.size", 16_000);
  private final ControlPlane plane;
  private volatile List<String> warnings = List.of();
  private volatile boolean stopping;

  /** Node 0 of a chain of three is served. Node 2 has joined {@link TestMesh#GROUP}. */
  RunningPlane(Path socket, boolean epoll, String... assignments) {
    this.socket = socket;
    Settings settings = DaemonSettings.defaults().with("control.socket", socket.toString(), "test").with("interface", "wlan0", "test");
    for (String text : assignments) {
      Assignment each = Assignment.parse(text);
      settings = settings.with(each.key(), each.value(), each.where());
    }
    plane = ControlPlane.open(settings, () -> LockSupport.unpark(thread), epoll);
    List<TestMesh.Station> chain = mesh.chain(3);
    chain.get(2).join(TestMesh.GROUP);
    long position = chain.get(0).node().node().position();
    mesh.run(90);
    plane.attach(mesh.nowNanos(), chain.get(0).node());
    plane.setSocketGroups(mesh.nowNanos(), List.of(GroupAddress.parse("239.9.9.9"), GroupAddress.parse("224.0.0.1")));
    plane.addWarnings(() -> warnings);
    thread.start();
    try (ControlClient client = connect()) {
      client.write("pos", Position.format(position));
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
    Awaitility.await().atMost(Duration.ofMinutes(1)).pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(5)).until(() -> !thread.isAlive());
    plane.close();
  }

  /** Simulated time passes at a step a turn, whatever the wall clock does. */
  private void run() {
    while (!stopping) {
      mesh.run(STEP_SECONDS);
      plane.poll(mesh.nowNanos());
      LockSupport.parkNanos(5 * Timers.MILLISECOND);
    }
  }
}
