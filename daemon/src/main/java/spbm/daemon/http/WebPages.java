package spbm.daemon.http;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import spbm.common.Version;
import spbm.control.client.Json;
import spbm.control.client.Printable;
import spbm.daemon.requests.MeshReports;
import spbm.daemon.requests.Reply;
import spbm.daemon.requests.Reports;
import spbm.daemon.requests.Requests;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.state.Snapshots;
import spbm.routing.node.Metric;
import spbm.routing.settings.Settings;
import spbm.routing.stack.Protocols;

/** What HTTP serves: the map, its data and the metrics. Nothing here changes the node. */
public final class WebPages {
  private final Settings settings;
  private final Requests requests;
  private final Reports reports;

  record Page(String contentType, byte[] body) {
    Page(String contentType, String body) {
      this(contentType, body.getBytes(StandardCharsets.UTF_8));
    }
  }

  public WebPages(Settings settings, Requests requests) {
    this.settings = settings;
    this.requests = requests;
    reports = new Reports(settings);
  }

  /** Null for a path that does not exist. */
  @Nullable CompletableFuture<Page> get(String path) {
    return switch (path) {
      case "/" -> file("index.html", "text/html; charset=utf-8");
      case "/page.js", "/map.js", "/layout.js", "/tables.js" ->
          file(path.substring(1), "text/javascript; charset=utf-8");
      case "/map.css" -> file("map.css", "text/css; charset=utf-8");
      case "/state.json" -> requests.everything().thenCombine(requests.stats(), this::state);
      case "/mesh.json" -> requests.mesh().paced().thenApply(WebPages::mesh);
      case "/netjson" ->
          requests
              .mesh()
              .now()
              .thenApply(mesh -> json(NetJson.of(mesh, settings.get(Protocols.PROTOCOL))));
      case "/metrics" -> requests.stats().thenApply(this::metrics);
      default -> null;
    };
  }

  private Page state(Snapshots.Everything node, Map<Metric, Long> stats) {
    return json(
        Reply.object(
            "status", reports.status(node.status()).fields(),
            "join", reports.groups(node.members().own()).fields(),
            "neighbortable", reports.peers(node.peers()).fields(),
            "membertable", reports.members(node.members()).fields(),
            "stats", reports.stats(stats).fields()));
  }

  private static Page mesh(MeshReports mesh) {
    Map<String, @Nullable Object> fields = Reply.object();
    fields.putAll(mesh.nodes().fields());
    fields.putAll(mesh.flows().fields());
    fields.put("paths", mesh.paths());
    return json(fields);
  }

  private static Page json(Map<String, ?> fields) {
    return new Page("application/json", Json.write(fields));
  }

  /** Prometheus's text format. */
  private Page metrics(Map<Metric, Long> values) {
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
    String name = Printable.of(DaemonSettings.nodeName(settings));
    text.append("# HELP spbm_node_info this node's name and release\n")
        .append("# TYPE spbm_node_info gauge\nspbm_node_info{name=\"")
        .append(name.replace("\\", "\\\\").replace("\"", "\\\""))
        .append("\",release=\"" + Version.number() + "\"} 1\n");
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
