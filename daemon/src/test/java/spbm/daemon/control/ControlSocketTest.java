package spbm.daemon.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.control.client.ControlClient;
import spbm.control.client.ControlException;
import spbm.daemon.socket.ControlConnection;

@ParameterizedClass(name = "epoll {0}")
@ValueSource(booleans = {true, false})
@Timeout(120)
class ControlSocketTest {
  @Parameter boolean epoll;
  @TempDir Path folder;

  private RunningPlane daemon;
  private ControlClient client;

  @BeforeEach
  void start() {
    daemon =
        new RunningPlane(
            folder.resolve("run/control"), epoll, "groups.join=239.5.5.5", "area.origin=49.5,8.25");
    client = daemon.connect();
  }

  @AfterEach
  void stop() {
    client.close();
    daemon.close();
    assertThat(folder.resolve("run")).isEmptyDirectory();
  }

  @Test
  void everyEntryHasBothForms() {
    assertThat(client.request("list"))
        .containsExactly(
            "pos read write",
            "join read write",
            "leave write",
            "neighbortable read",
            "membertable read",
            "status read",
            "stats read",
            "config read",
            "nodes read",
            "flows read",
            "names read",
            "nopos write");
    assertThat(client.read("neighbortable"))
        .singleElement()
        .asString()
        .matches("\\S{17}  \\w{4} \\w{4} +200 m +[\\d.]+ s");
    assertThat(client.readJson("neighbortable").objects("neighbors").get(0).number("distance_m"))
        .isBetween(199.0, 201.0);
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(client.read("membertable"))
                    .anyMatch(
                        line -> line.matches("global square \\d+ .*#" + RunningPlane.GROUP.bit())));
    client.write("join", RunningPlane.GROUP.toString());
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(client.readJson("membertable").objects("global"))
                    .anyMatch(row -> row.texts("groups").contains("239.1.1.1")));
    assertThat(client.read("status"))
        .anyMatch(line -> line.matches("security +open.*"))
        .contains("interface  wlan0");
    assertThat(client.readJson("status").text("square")).hasSize(7);
    assertThat(client.read("stats"))
        .allMatch(line -> line.matches("[a-z0-9_]+ \\d+"))
        .contains("neighbors 1");
    assertThat(client.readJson("stats").number("frames_received")).isPositive();
    assertThat(client.read("config"))
        .contains("area.origin = [49.5, 8.25]", "groups.join = [\"239.5.5.5\"]");
    assertThat(client.readJson("config").number("area.size")).isEqualTo(16_000);
  }

  @Test
  void aPositionHoldsForItsSecondsOrForGood() {
    client.write("pos", "1 2 0.001");
    await().atMost(Duration.ofMinutes(1)).until(() -> client.read("pos").equals(List.of("none")));
    assertThat(client.readJson("status").texts("warnings"))
        .anyMatch(each -> each.contains("no position"));
    client.write("pos", "1 2 2");
    client.write("pos", "0x1A2B 3c4d");
    // Each request takes a turn of 20 simulated milliseconds.
    for (int i = 0; i < 300; i++) {
      assertThat(client.read("pos")).containsExactly("1a2b 3c4d");
    }
    assertThat(client.readJson("pos").number("x")).isEqualTo(0x1a2b);
  }

  @Test
  void requestsAndSocketsHoldGroupsApart() {
    client.write("join", "FF15:0::1");
    client.write("join", "239.9.9.9");
    client.write("leave", "239.5.5.5");
    assertThat(client.read("join")).containsExactly("239.9.9.9 socket,control", "ff15::1 control");
    client.write("leave", "239.9.9.9");
    assertThat(client.read("join")).contains("239.9.9.9 socket");
    assertThatThrownBy(() -> client.write("leave", "239.9.9.9")).hasMessageContaining("socket");
    assertThatThrownBy(() -> client.write("join", "224.0.0.251"))
        .hasMessageContaining("groups.carry");
  }

  @Test
  void aBadRequestGetsOneErrorAndTheConnectionLivesOn() {
    List<String> position = client.read("pos");
    for (String request :
        List.of(
            "dance",
            "read",
            "read nothing",
            "read leave",
            "read pos xml",
            "write pos",
            "write pos 1",
            "write pos 10000 1",
            "write pos 1 2 -3",
            "write pos 1 2 0",
            "write stats 1",
            "write join 10.0.0.1",
            "write join example.org",
            "trace",
            "trace 239.1.1.1 99",
            "trace 224.0.0.5",
            "\0\033[2J",
            "x".repeat(100_000))) {
      assertThatThrownBy(() -> client.request(request))
          .isInstanceOfSatisfying(
              ControlException.class, e -> assertThat(e.isAboutTheRequest()).isTrue())
          .message()
          .doesNotContainPattern("\\p{Cntrl}");
      assertThat(client.read("pos")).isEqualTo(position);
    }
  }

  @Test
  void aScriptThatWritesAllAndEndsGetsItsRepliesInOrder() throws IOException {
    try (SocketChannel script =
        open(
            "\uFEFFWRITE pos 1 2\r\n\nread pos\nnonsense\n"
                + "write join 239.1.2.3\n".repeat(1000)
                + "read pos\n")) {
      script.shutdownOutput();
      List<String> lines = reader(script).lines().toList();
      assertThat(lines)
          .hasSize(1006)
          .startsWith("ok", "0001 0002", "ok")
          .endsWith("ok", "0001 0002", "ok");
      assertThat(lines.get(3)).startsWith("error ");
    }
  }

  @Test
  void aWatcherGetsTheStateAndThenEachChange() throws IOException {
    try (SocketChannel watcher = open("watch\n")) {
      BufferedReader lines = reader(watcher);
      assertThat(lines.readLine()).isEqualTo("pos " + client.read("pos").get(0));
      client.write("join", "239.1.2.3");
      client.write("leave", "239.1.2.3");
      client.write("pos", "1 2");
      daemon.warn("smoke\nok");
      assertThat(lines.lines().takeWhile(line -> !line.equals("warning smoke ok")).toList())
          .containsSubsequence(
              "join 239.5.5.5", "join 239.1.2.3", "leave 239.1.2.3", "pos 0001 0002")
          .anyMatch(line -> line.startsWith("neighbor "));
      daemon.warn();
      assertThat(lines.lines().anyMatch("resolved smoke ok"::equals)).isTrue();
    }
  }

  @Test
  void atTheLimitSilentConnectionsMakeRoomAndUsedOnesStay() throws IOException {
    List<ControlClient> used = new ArrayList<>(List.of(client));
    client.read("pos");
    try (SocketChannel silent = open("")) {
      while (used.size() < ControlConnection.MAX_CONNECTIONS) {
        used.add(daemon.connect());
        used.get(used.size() - 1).read("pos");
      }
      assertThat(reader(silent).lines()).singleElement().asString().contains("too many");
    }
    try (SocketChannel surplus = open("")) {
      assertThat(reader(surplus).lines())
          .singleElement()
          .asString()
          .startsWith("error unavailable: too many");
    }
    assertThat(client.read("stats")).contains("control_connections_dropped 2");
    used.subList(1, used.size()).forEach(ControlClient::close);
  }

  @Test
  void thePathIsClaimedWithCare() throws IOException {
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(daemon.socket)))
        .isEqualTo("rw-rw----");
    assertThatThrownBy(() -> new RunningPlane(daemon.socket, epoll))
        .hasMessageContaining("another spbmd");
    daemon.connect().close();

    Path notes = Files.writeString(folder.resolve("notes"), "keep me");
    assertThatThrownBy(() -> new RunningPlane(notes, epoll)).hasMessageContaining("not a socket");
    assertThat(notes).hasContent("keep me");

    Path stale = folder.resolve("stale");
    try (ServerSocketChannel other = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      other.bind(UnixDomainSocketAddress.of(stale));
      assertThatThrownBy(() -> new RunningPlane(stale, epoll))
          .hasMessageContaining("already using");
    }
    new RunningPlane(stale, epoll).close();
  }

  private SocketChannel open(String text) throws IOException {
    SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(daemon.socket));
    channel.write(StandardCharsets.UTF_8.encode(text));
    return channel;
  }

  private static BufferedReader reader(SocketChannel channel) {
    return new BufferedReader(Channels.newReader(channel, StandardCharsets.UTF_8));
  }
}
