package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.TestbedNode;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.Needs;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** Debian's own programs, unchanged, across three hops. */
@SystemTest
class RealProgramsTest {
  private static Mesh mesh;
  private static TestbedNode near;
  private static TestbedNode far;

  @BeforeAll
  static void start() {
    mesh = Mesh.chain(4).set("groups.carry", "224.0.0.251,ff02::fb").start();
    near = mesh.node(0);
    far = mesh.node(3);
  }

  @Test
  void iperfLosesNothing() {
    Needs.programs("iperf");
    String group = Mesh.freshGroup();
    Path report = file("iperf.log");
    far.start(report, List.of("iperf", "--server", "--udp", "--bind", group));
    awaitRouteToTheProgram(group);

    Commands.Result client = near.run("iperf", "-c", group, "-u", "-b", "100pps", "-n", "147000");
    assertThat(client.exitCode()).as(client.err()).isZero();
    // Its last line gives lost/total.
    Wait.untilAsserted(
        () ->
            assertThat(report)
                .content()
                .contains("connected with " + near.ipv4())
                .containsPattern(" 0/ *10\\d \\(0%\\)"));
  }

  @Test
  void mgenReceivesEverySequenceNumberOnceThroughAJoinBySource() {
    Needs.programs("mgen");
    String group = "232.77.0.9";
    Path log = file("mgen.log");
    String join = "join " + group + " src " + near.ipv4();
    far.start(log, List.of("mgen", "flush", "event", "listen udp 5001", "event", join));
    awaitRouteToTheProgram(group);

    String flow = "on 1 udp dst " + group + "/5001 periodic [100 512] count 100";
    near.start(file("mgen-sender.log"), List.of("mgen", "event", flow));
    Pattern received = Pattern.compile("RECV .* seq>(\\d+) src>" + near.ipv4() + "/");
    Wait.untilAsserted(
        () ->
            assertThat(received.matcher(Files.readString(log)).results())
                .extracting((MatchResult each) -> Integer.valueOf(each.group(1)))
                .containsExactlyInAnyOrderElementsOf(IntStream.range(0, 100).boxed().toList()));
  }

  /**
   * LCM cuts a message into datagrams of the largest size, so its listener needs a large buffer.
   */
  @Test
  void lcmCarriesMessagesOf200Kilobytes() throws IOException {
    Needs.programs("lcm-logger", "lcm-logplayer");
    String group = "239.255.76.67";
    String url = "--lcm-url=udpm://" + group + ":7667?ttl=1&recv_buf_size=2000000";
    byte[] channel = "CAMERA".getBytes(StandardCharsets.US_ASCII);
    List<byte[]> messages =
        IntStream.range(200_000, 200_003).mapToObj(ChainTests::randomBytes).toList();
    try (DataOutputStream log = new DataOutputStream(Files.newOutputStream(file("sent.lcm")))) {
      for (int i = 0; i < messages.size(); i++) {
        log.writeInt(0xeda1da01);
        log.writeLong(i);
        log.writeLong(i * 500_000L);
        log.writeInt(channel.length);
        log.writeInt(messages.get(i).length);
        log.write(channel);
        log.write(messages.get(i));
      }
    }
    Path heard = file("heard.lcm");
    far.start(file("lcm.log"), List.of("lcm-logger", url, "--flush-interval=1", heard.toString()));
    awaitRouteToTheProgram(group);

    assertThat(near.run("lcm-logplayer", url, file("sent.lcm").toString()).exitCode()).isZero();
    Wait.untilAsserted(
        () -> {
          String bytes = Files.readString(heard, StandardCharsets.ISO_8859_1);
          assertThat(messages)
              .map(each -> bytes.contains(new String(each, StandardCharsets.ISO_8859_1)))
              .containsOnly(true);
        });
  }

  @Test
  void gstreamerDecodesEveryFrameOfOpusRtp() {
    Needs.programs("gst-launch-1.0");
    String group = Mesh.freshGroup();
    Path sound = file("heard.pcm");
    String listener =
        "gst-launch-1.0 udpsrc address=%s port=5004 caps=application/x-rtp,media=audio,payload=96,"
            + "clock-rate=48000,encoding-name=OPUS ! rtpopusdepay ! opusdec !"
            + " audio/x-raw,rate=48000,channels=1 ! filesink buffer-mode=unbuffered location=%s";
    far.start(file("gstreamer.log"), List.of(listener.formatted(group, sound).split(" ")));
    awaitRouteToTheProgram(group);

    String talker =
        "gst-launch-1.0 audiotestsrc num-buffers=50 samplesperbuffer=960 !"
            + " audio/x-raw,rate=48000,channels=1 ! opusenc ! rtpopuspay ! udpsink host=%s port=5004";
    Commands.Result result = near.run(talker.formatted(group).split(" "));
    assertThat(result.exitCode()).as(result.err()).isZero();
    // A frame is 1,920 bytes, and the encoder adds one to flush its look-ahead.
    Wait.untilAsserted(() -> assertThat(sound).hasSize(51 * 1920));
  }

  @Test
  void avahiDiscoversAndResolvesAService() throws IOException {
    Needs.programs("avahi-daemon", "avahi-browse", "avahi-publish", "dbus-daemon");
    mesh.flow("224.0.0.251", 0, 3).awaitRoute();
    mesh.flow("224.0.0.251", 3, 0).awaitRoute();
    startAvahi(far, "far", "avahi-publish --no-fail --service Printer _spbmtest._udp 631 colour");
    Path found =
        startAvahi(near, "near", "avahi-browse --no-fail --parsable --resolve _spbmtest._udp");
    Wait.untilAsserted(
        () ->
            assertThat(found)
                .content()
                .contains(
                    "=;wlan0;IPv4;Printer;_spbmtest._udp;local;far.local;%s;631;\"colour\""
                        .formatted(far.ipv4())));
  }

  @Test
  void babeldRoutesUnicastBesideTheMesh() throws IOException {
    Needs.programs("babeld");
    Path settings =
        Files.writeString(
            file("babeld.conf"),
            """
            interface wlan0 type wireless hello-interval 0.3
            redistribute local ip 10.77.0.0/16
            redistribute local deny
            """);
    for (TestbedNode node : mesh.nodes()) {
      String state = file("babeld." + node.number()).toString();
      node.start(
          file("babeld.log"), List.of("babeld", "-c", settings.toString(), "-I", "", "-S", state));
    }
    // Were its hellos carried, babeld would take the far node for a neighbour.
    Wait.untilAsserted(
        () ->
            assertThat(near.namespace().ip("route get " + far.ipv4()))
                .contains("via " + mesh.node(1).ipv4()));
    new Flow(near.socket(far.ipv4(), 7), List.of(far.socket(far.ipv4(), 7).bind())).awaitRoute();

    Flow multicast = mesh.flow(0, 3).awaitRoute();
    multicast.assertDeliveredOnce(multicast.send(10));
  }

  /** Starts Avahi and a client of it, with a /run and a system bus that nothing else sees. */
  private static Path startAvahi(TestbedNode node, String host, String client) throws IOException {
    Path settings =
        Files.writeString(file(host + ".conf"), "[server]\nhost-name=" + host + "\nuse-ipv6=no\n");
    Path bus =
        Files.writeString(
            file(host + ".bus"),
            """
            <busconfig>
              <listen>unix:path=/run/bus</listen>
              <policy context="default">
                <allow own="*"/> <allow send_destination="*"/> <allow receive_sender="*"/>
              </policy>
            </busconfig>
            """);
    String script =
        """
        settings=$(cat "$0") bus=$(cat "$1")
        mount -t tmpfs private /run
        echo "$settings" >/run/avahi.conf
        echo "$bus" >/run/bus.conf
        export DBUS_SYSTEM_BUS_ADDRESS=unix:path=/run/bus
        dbus-daemon --config-file=/run/bus.conf --fork
        avahi-daemon --file=/run/avahi.conf --no-drop-root --no-chroot --no-rlimits &
        exec $2
        """;
    Path log = file(host + ".log");
    node.start(log, List.of("sh", "-ec", script, settings.toString(), bus.toString(), client));
    return log;
  }

  /** These programs send once and do not repeat, so the route is probed on another port first. */
  private static void awaitRouteToTheProgram(String group) {
    Wait.untilAsserted(
        () -> assertThat(far.request("read join")).anyMatch(line -> line.startsWith(group + " ")));
    try (Flow probe = mesh.flow(group, near.number(), far.number())) {
      probe.awaitRoute();
    }
  }

  private static Path file(String name) {
    return mesh.testbed().folder().resolve(name);
  }
}
