package spbm.daemon.http;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import spbm.control.client.Json;
import spbm.daemon.requests.Reply;
import spbm.daemon.requests.Reports;
import spbm.daemon.requests.Requests;
import spbm.daemon.state.Snapshots;
import spbm.routing.node.Metric;
import spbm.routing.settings.Settings;

/** What HTTP serves: the map, its data and the metrics. Nothing here changes the node. */
public final class WebPages {
  private final Requests requests;
  private final Reports reports;

  record Page(String contentType, byte[] body) {
    Page(String contentType, String body) {
      this(contentType, body.getBytes(StandardCharsets.UTF_8));
    }
  }

  public WebPages(Settings settings, Requests requests) {
    this.requests = requests;
    reports = new Reports(settings);
  }

  /** Null for a path that does not exist. */
  @Nullable CompletableFuture<Page> get(String path) {
    return switch (path) {
      case "/" -> file("index.html", "text/html; charset=utf-8");
      case "/map.js" -> file("map.js", "text/javascript; charset=utf-8");
      case "/map.css" -> file("map.css", "text/css; charset=utf-8");
      case "/state.json" -> requests.everything().thenCombine(requests.stats(), this::state);
      case "/metrics" -> requests.stats().thenApply(WebPages::metrics);
      default -> null;
    };
  }

  private Page state(Snapshots.Everything node, Map<Metric, Long> stats) {
    return new Page(
        "application/json",
        Json.write(
            Reply.object(
                "status", reports.status(node.status()).fields(),
                "join", reports.groups(node.members().own()).fields(),
                "neighbortable", reports.peers(node.peers()).fields(),
                "membertable", reports.members(node.members()).fields(),
                "stats", reports.stats(stats).fields())));
  }

  /** Prometheus's text format. */
  private static Page metrics(Map<Metric, Long> values) {
    Map<String, Long> sums = new HashMap<>();
    values.forEach((metric, value) -> sums.merge(metric.key(), value, Long::sum));
    StringBuilder text = new StringBuilder();
    for (Metric metric : values.keySet()) {
      Long sum = sums.remove(metric.key());
      if (sum != null) {
        String name = "spbm_" + metric.key() + (metric.isGauge() ? "" : "_total");
        text.append("# HELP " + name + " " + metric.description() + "\n");
        text.append("# TYPE " + name + (metric.isGauge() ? " gauge\n" : " counter\n"));
        text.append(name + " " + sum + "\n");
      }
    }
    return new Page("text/plain; version=0.0.4; charset=utf-8", text.toString());
  }

  private static CompletableFuture<Page> file(String name, String contentType) {
    try (InputStream in = WebPages.class.getResourceAsStream("map/" + name)) {
      return CompletableFuture.completedFuture(
          new Page(contentType, Objects.requireNonNull(in).readAllBytes()));
    } catch (IOException e) {
      return CompletableFuture.failedFuture(e);
    }
  }
}
