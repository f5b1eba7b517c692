package spbm.system.position;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spbm.lab.testbed.TestbedNode;
import spbm.system.harness.Mesh;
import spbm.system.harness.Needs;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** spbm-positiond between real sources and a real spbmd, any of which may go and come back. */
@SystemTest
class ReceiversTest {
  private static final String ORIGIN_SETTING = "area.origin=" + Walks.ORIGIN;

  private static Mesh mesh;
  private static TestbedNode node;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    Needs.programs("gpsd", "gpsfake", "socat");
    mesh = Mesh.at(0, 0).unplaced(0).set("area.origin", Walks.ORIGIN).start();
    node = mesh.node(0);
  }

  @AfterAll
  static void stop() {
    if (mesh != null) {
      mesh.close();
    }
  }

  @BeforeEach
  void forgetThePosition() {
    node.request("write pos none");
  }

  @Test
  void followsGpsdThroughItsRestartAndThatOfSpbmd() throws IOException {
    try (Positiond positiond = new Positiond(node)) {
      positiond.awaitLogged("cannot read gpsd");
      Process gpsfake = gpsfake(100);
      awaitWalkingEast(positiond, 100);

      List<ProcessHandle> family = new ArrayList<>(gpsfake.descendants().toList());
      family.add(gpsfake.toHandle());
      family.forEach(ProcessHandle::destroyForcibly);
      Wait.until("gpsd is gone", () -> !gpsdListens());
      gpsfake(-200);
      Wait.until("gpsd is back", ReceiversTest::gpsdListens);
      timeRecovery("gpsd", () -> Math.abs(positiond.offset().north() + 200) < 1);

      node.stopDaemon();
      positiond.awaitLogged("check that it runs");
      node.startDaemon();
      timeRecovery("spbmd", () -> !Double.isNaN(positiond.offset().north()));
      awaitWalkingEast(positiond, -200);
      assertThat(positiond.awaitLogged("reading gpsd")).hasSize(2);
      assertThat(positiond.awaitLogged("connected to spbmd")).hasSize(2);
      assertThat(positiond.awaitLogged("start gpsd")).hasSizeLessThanOrEqualTo(2);
    }
  }

  @Test
  void findsTheBaudRateOfASerialReceiverThatComesLateAndIsReplugged() throws IOException {
    String device = folder.resolve("ttyGPS").toString();
    String terminal = "pty,rawer,link=" + device;
    try (Positiond positiond = new Positiond(node, "--nmea", device)) {
      positiond.awaitLogged("no such file");
      BooleanSupplier tuned = () -> node.run("stty", "-F", device, "speed").out().equals("4800\n");
      try (Receiver receiver = new Receiver(terminal, tuned)) {
        receiver.report(30, 40, true);
        positiond.awaitAt(30, 40);
        assertThat(positiond.awaitLogged("baud")).singleElement().asString().contains("4800");
      }
      try (Receiver receiver = new Receiver(terminal, () -> true)) {
        receiver.report(-20, 10, true);
        positiond.awaitAt(-20, 10);
      }
    }
  }

  @Test
  void takesThePositionBackOnAVoidFixAndOutsideTheArea() throws IOException {
    try (Receiver phone = phone();
        Positiond positiond = new Positiond(node, "--nmea", "127.0.0.1:10110", "--hold", "3600")) {
      phone.report(10, 20, true);
      positiond.awaitAt(10, 20);
      phone.report(10, 20, false);
      positiond.awaitLogged("has no fix");
      positiond.awaitNone();

      phone.report(10, 20, true);
      positiond.awaitAt(10, 20);
      phone.report(-9000, 0, true);
      positiond.awaitNone();
      phone.report(500, 0, true);
      positiond.awaitAt(500, 0);
      assertThat(positiond.awaitLogged("outside the area")).hasSize(1);
    }
  }

  @Test
  void aSilentPhoneOrADeadDaemonLeavesNoPosition() throws IOException {
    try (Receiver phone = phone();
        Positiond positiond = new Positiond(node, "--nmea", "127.0.0.1:10110", "--hold", "1")) {
      phone.report(500, 0, true);
      positiond.awaitAt(500, 0);
      phone.report(Double.NaN, 0, true);
      positiond.awaitNone();
      positiond.awaitLogged("stopped coming");
      phone.report(500, 0, true);
      positiond.awaitAt(500, 0);
      positiond.kill();
      positiond.awaitNone();
    }
  }

  @Test
  void proposesAnOriginAndTakesItWhenSpbmdHasIt() throws IOException {
    List<String> usual = node.daemonArguments();
    assertThat(usual).contains(ORIGIN_SETTING);
    List<String> without = new ArrayList<>(usual);
    without.subList(usual.indexOf(ORIGIN_SETTING) - 1, usual.indexOf(ORIGIN_SETTING) + 1).clear();
    node.stopDaemon();
    node.startDaemon(without);
    try (Positiond positiond = new Positiond(node, "--fixed", "33:27S,70:39:36W")) {
      assertThat(positiond.awaitLogged("area.origin = [-33.45000, -70.66000]")).hasSize(1);
      assertThat(positiond.offset().east()).isNaN();
      node.stopDaemon();
      node.startDaemon(usual);
      positiond.awaitAt(0, 0);
      assertThat(positiond.stop()).isZero();
    }
  }

  private static Receiver phone() {
    return new Receiver("tcp-listen:10110,bind=127.0.0.1,reuseaddr", () -> true);
  }

  /** A gpsd whose receiver walks eastward, with shared memory of its own. */
  private Process gpsfake(int northMetres) throws IOException {
    StringBuilder walk = new StringBuilder();
    for (int second = 0; second < 1000; second++) {
      walk.append(Walks.epoch(second, 3 * second, northMetres, true));
    }
    Path log = Files.writeString(folder.resolve(northMetres + ".nmea"), walk);
    return node.start(
        folder.resolve("gpsfake.log"),
        List.of(
            "env",
            "TMPDIR=" + folder,
            "unshare",
            "--ipc",
            "gpsfake",
            "--quiet",
            "--nowait",
            "--port=2947",
            "--cycle=0.1",
            "--timeout=600",
            log.toString()));
  }

  private static boolean gpsdListens() {
    return node.run("ss", "-Hltn", "sport = 2947").out().contains("2947");
  }

  private static void awaitWalkingEast(Positiond positiond, double north) {
    Predicate<Positiond.Offset> onTrack = offset -> Math.abs(offset.north() - north) < 1;
    double start = Wait.patiently().until(positiond::offset, onTrack).east();
    Wait.patiently().until(positiond::offset, onTrack.and(offset -> offset.east() >= start + 10));
  }

  private static void timeRecovery(String what, BooleanSupplier recovered) {
    String back = "the position is back after " + what;
    Wait.timed(back, () -> Wait.until(back, recovered::getAsBoolean));
  }

  /** Sends ten epochs a second to a socat address, or noise while the other end is not tuned. */
  private static final class Receiver implements AutoCloseable {
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    private final Process socat;
    private final BooleanSupplier tuned;
    private double east = Double.NaN;
    private double north;
    private boolean valid;
    private int second;

    Receiver(String address, BooleanSupplier tuned) {
      this.tuned = tuned;
      socat = mesh.testbed().start(node.command(List.of("socat", "-u", "-", address)));
      clock.scheduleWithFixedDelay(this::send, 0, 100, TimeUnit.MILLISECONDS);
    }

    /** It falls silent for an east of NaN. */
    synchronized void report(double newEast, double newNorth, boolean newValid) {
      east = newEast;
      north = newNorth;
      valid = newValid;
    }

    private synchronized String next() {
      return Double.isNaN(east) ? "" : Walks.epoch(second++, east, north, valid);
    }

    private void send() {
      String text = tuned.getAsBoolean() ? next() : "\u00e6\u0098$\u0080x\u00fe\n";
      try {
        OutputStream out = socat.getOutputStream();
        out.write(text.getBytes(StandardCharsets.ISO_8859_1));
        out.flush();
      } catch (IOException e) {
        clock.shutdown();
      }
    }

    @Override
    public void close() {
      clock.shutdown();
      socat.destroy();
      socat.onExit().join();
    }
  }
}
