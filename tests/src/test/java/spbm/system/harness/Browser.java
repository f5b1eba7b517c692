package spbm.system.harness;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import spbm.control.client.Fields;
import spbm.control.client.Json;
import spbm.lab.testbed.TestbedNode;

/** Headless Chromium on a node, driven through WebDriver, with a touch screen of a given size. */
public final class Browser implements AutoCloseable {
  private static final int PORT = 9515;

  private final TestbedNode node;
  private final Process driver;
  private final String session;

  public Browser(TestbedNode node, int widthPixels, int heightPixels) {
    this.node = node;
    Path folder = node.logFile().getParent();
    driver =
        node.start(folder.resolve("chromedriver.log"), List.of("chromedriver", "--port=" + PORT));
    Wait.patiently()
        .ignoreExceptions()
        .until(() -> call("GET", "/status", null).object("value").flag("ready"));
    Map<String, Object> options =
        Map.of(
            "args",
                List.of(
                    "--headless",
                    "--no-sandbox",
                    "--disable-gpu",
                    "--disable-dev-shm-usage",
                    "--user-data-dir=" + folder.resolve("chromium")),
            "mobileEmulation",
                Map.of("deviceMetrics", Map.of("width", widthPixels, "height", heightPixels)));
    Fields made =
        call(
            "POST",
            "/session",
            Map.of("capabilities", Map.of("alwaysMatch", Map.of("goog:chromeOptions", options))));
    session = "/session/" + made.object("value").text("sessionId");
  }

  public void open(String address) {
    call("POST", session + "/url", Map.of("url", address));
  }

  /** The result of a JavaScript expression, in the field {@code value}. */
  public Fields evaluate(String expression) {
    return call(
        "POST",
        session + "/execute/sync",
        Map.of("script", "return " + expression, "args", List.of()));
  }

  public double number(String expression) {
    return evaluate(expression).number("value");
  }

  public String text(String selector) {
    return evaluate("document.querySelector('" + selector + "').innerText").text("value");
  }

  /** Script errors and failed or forbidden loads since the last call. */
  public List<String> errors() {
    return call("POST", session + "/se/log", Map.of("type", "browser")).texts("value");
  }

  @Override
  public void close() {
    call("DELETE", session, null);
    driver.destroy();
  }

  private Fields call(String method, String path, @Nullable Object body) {
    return node.namespace()
        .inside(
            () -> {
              try {
                return exchange(method, path, body);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }

  private static Fields exchange(String method, String path, @Nullable Object body)
      throws IOException {
    HttpURLConnection http =
        (HttpURLConnection)
            URI.create("http://127.0.0.1:" + PORT + path).toURL().openConnection(Proxy.NO_PROXY);
    try {
      http.setRequestMethod(method);
      // A kept connection could be taken for that to another namespace's driver.
      http.setRequestProperty("Connection", "close");
      http.setReadTimeout(180_000);
      if (body != null) {
        http.setDoOutput(true);
        try (OutputStream out = http.getOutputStream()) {
          out.write(Json.write(body).getBytes(StandardCharsets.UTF_8));
        }
      }
      if (http.getResponseCode() != HttpURLConnection.HTTP_OK) {
        throw new IOException(
            new String(http.getErrorStream().readAllBytes(), StandardCharsets.UTF_8));
      }
      return Json.parse(new String(http.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
    } finally {
      http.disconnect();
    }
  }
}
