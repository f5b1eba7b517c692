package spbm.daemon.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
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
import spbm.common.FailureException;
import spbm.control.client.ControlClient;
import spbm.daemon.http.HttpConnection;

@ParameterizedClass(name = "epoll {0}")
@ValueSource(booleans = {true, false})
@Timeout(120)
class HttpTest {
  @Parameter boolean epoll;
  @TempDir Path folder;

  private RunningPlane daemon;
  private int port;

  @BeforeEach
  void start() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = taken.getLocalPort();
      assertThatThrownBy(this::newPlane)
          .isInstanceOf(FailureException.class)
          .hasMessageContaining("set http.listen");
    }
    daemon = newPlane();
  }

  @AfterEach
  void stop() {
    daemon.close();
  }

  @Test
  void metricsHoldEveryCounter() throws IOException {
    String metrics = ask("GET /metrics HTTP/1.1\r\nHost: localhost:" + port);
    assertThat(metrics)
        .startsWith("HTTP/1.1 200")
        .contains(
            "# TYPE spbm_neighbors gauge\nspbm_neighbors 1\n",
            "# TYPE spbm_packets_sent_total counter\n");
    try (ControlClient client = daemon.connect()) {
      client
          .readJson("stats")
          .map()
          .keySet()
          .forEach(
              name -> assertThat(metrics).containsPattern("\nspbm_" + name + "(_total)? \\d+\n"));
    }
  }

  @Test
  void allButAPlainReadIsRefused() throws IOException {
    assertThat(ask("GET /?view=1 HTTP/1.0"))
        .startsWith("HTTP/1.1 200")
        .contains("default-src 'self'", "<svg");
    assertThat(ask("HEAD / HTTP/1.1")).startsWith("HTTP/1.1 200").endsWith("\r\n\r\n");
    assertThat(ask("POST /state.json HTTP/1.1")).startsWith("HTTP/1.1 405");
    assertThat(ask("GET /../map/map.js HTTP/1.1")).startsWith("HTTP/1.1 404");
    assertThat(ask("GET /state.json HTTP/1.1\r\nHost: rebound.example")).startsWith("HTTP/1.1 403");
    String ownName = Files.readAllLines(Path.of("/proc/sys/kernel/hostname")).get(0);
    assertThat(ask("GET /metrics HTTP/1.1\r\nHost: " + ownName + ":80")).startsWith("HTTP/1.1 200");
    assertThat(ask("GET /" + "a".repeat(5000) + " HTTP/1.1")).startsWith("HTTP/1.1 400");
    assertThat(ask("nonsense")).startsWith("HTTP/1.1 400");
  }

  @Test
  void silentConnectionsLockNobodyOut() throws IOException {
    List<Socket> silent = new ArrayList<>();
    while (silent.size() < 2 * HttpConnection.MAX_CONNECTIONS) {
      silent.add(new Socket(InetAddress.getLoopbackAddress(), port));
    }
    assertThat(ask("GET /metrics HTTP/1.1"))
        .contains("spbm_http_connections_dropped_total " + (HttpConnection.MAX_CONNECTIONS + 1));
    for (Socket each : silent) {
      each.close();
    }
  }

  private RunningPlane newPlane() {
    return new RunningPlane(folder.resolve("control"), epoll, "http.listen=" + port);
  }

  private String ask(String request) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.getOutputStream().write((request + "\r\n\r\n").getBytes(StandardCharsets.UTF_8));
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
