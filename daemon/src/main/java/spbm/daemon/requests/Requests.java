package spbm.daemon.requests;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spbm.control.client.Printable;
import spbm.daemon.state.LiveNode;
import spbm.daemon.state.PacketThread;
import spbm.daemon.state.Snapshots;
import spbm.routing.node.Counters;
import spbm.routing.node.Metric;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;
import spbm.routing.wire.GroupAddress;

/**
 * The entries of the control socket, and what reading or writing each does. It runs on the servers'
 * thread. A refusal is an IllegalArgumentException, thrown or in the result.
 */
public final class Requests {
  private final LiveNode live;
  private final PacketThread packetThread;
  private final ScheduledExecutorService serverThread;
  private final Counters counters;
  private final Settings settings;
  private final Reports reports;
  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private @Nullable MeshQueries mesh;

  /** A writer checks its value, and gives the change to make on the packet thread. */
  private record Entry(
      @Nullable Supplier<CompletableFuture<Reply>> reader,
      @Nullable Function<List<String>, Runnable> writer) {}

  public Requests(
      Settings settings,
      LiveNode live,
      PacketThread packetThread,
      ScheduledExecutorService serverThread,
      Counters counters) {
    this.settings = settings;
    this.live = live;
    this.packetThread = packetThread;
    this.serverThread = serverThread;
    this.counters = counters;
    reports = new Reports(settings);
    entries.put(
        "pos", new Entry(() -> ask(live::position).thenApply(reports::position), this::place));
    entries.put(
        "join",
        new Entry(
            () -> ask(live::groups).thenApply(reports::groups),
            words -> change(live::join, words)));
    entries.put("leave", new Entry(null, words -> change(live::leave, words)));
    entries.put("neighbortable", new Entry(() -> ask(live::peers).thenApply(reports::peers), null));
    entries.put(
        "membertable", new Entry(() -> ask(live::members).thenApply(reports::members), null));
    entries.put("status", new Entry(() -> ask(live::status).thenApply(reports::status), null));
    entries.put("stats", new Entry(() -> stats().thenApply(reports::stats), null));
    entries.put(
        "config", new Entry(() -> CompletableFuture.completedFuture(reports.config()), null));
    entries.put("nodes", new Entry(() -> mesh().now().thenApply(MeshReports::nodes), null));
    entries.put("flows", new Entry(() -> mesh().now().thenApply(MeshReports::flows), null));
    entries.put("names", new Entry(() -> mesh().recent().thenApply(MeshReports::names), null));
    entries.put(ControlRequest.REASON, new Entry(null, this::explain));
  }

  public MeshQueries mesh() {
    if (mesh == null) {
      mesh = new MeshQueries(settings, live, packetThread, serverThread);
    }
    return mesh;
  }

  /** The lines that come before {@code ok}. */
  public CompletableFuture<List<String>> answer(ControlRequest request) {
    return switch (request.verb()) {
      case LIST -> CompletableFuture.completedFuture(list().as(request.json()));
      case READ -> read(request.entry()).thenApply(report -> report.as(request.json()));
      case WRITE -> write(request.entry(), request.values());
      case TRACE ->
          new Trace(
                  ControlRequest.group(request.values().subList(0, 1)),
                  live,
                  packetThread,
                  serverThread)
              .run(request.traceNanos())
              .thenApply(report -> report.as(request.json()));
      case WATCH -> throw new IllegalStateException("a watch has no single answer");
    };
  }

  private CompletableFuture<Reply> read(String name) {
    Supplier<CompletableFuture<Reply>> reader = entry(name).reader();
    if (reader == null) {
      throw new IllegalArgumentException(name + " cannot be read; use write " + name + " VALUE");
    }
    return reader.get();
  }

  public CompletableFuture<Map<Metric, Long>> stats() {
    return ask(live::stats)
        .thenApply(
            values -> {
              LiveNode.copy(counters, values);
              return values;
            });
  }

  public CompletableFuture<Snapshots.Everything> everything() {
    return ask(live::everything);
  }

  private CompletableFuture<List<String>> write(String name, List<String> values) {
    Function<List<String>, Runnable> writer = entry(name).writer();
    if (writer == null) {
      throw new IllegalArgumentException(name + " cannot be written; use read " + name);
    }
    Runnable change = writer.apply(values);
    return ask(
        () -> {
          change.run();
          return List.of();
        });
  }

  private Reply list() {
    List<String> lines = new ArrayList<>();
    List<Object> rows = new ArrayList<>();
    entries.forEach(
        (name, entry) -> {
          boolean read = entry.reader() != null;
          boolean write = entry.writer() != null;
          lines.add(name + (read ? " read" : "") + (write ? " write" : ""));
          rows.add(Reply.object("name", name, "read", read, "write", write));
        });
    return new Reply(lines, Reply.object("entries", rows));
  }

  private Entry entry(String name) {
    Entry entry = entries.get(name);
    if (entry == null) {
      throw Setting.expected("an entry (" + String.join(", ", entries.keySet()) + ")", name);
    }
    return entry;
  }

  private Runnable place(List<String> words) {
    ControlRequest.Placement placement = ControlRequest.placement(words);
    return () -> live.setPosition(placement.position(), placement.holdsNanos());
  }

  private Runnable explain(List<String> words) {
    String reason = Printable.of(String.join(" ", words));
    return () -> live.explainNoPosition(reason);
  }

  private static Runnable change(Consumer<GroupAddress> action, List<String> words) {
    GroupAddress group = ControlRequest.group(words);
    return () -> action.accept(group);
  }

  private <T> CompletableFuture<T> ask(Supplier<T> work) {
    return packetThread.ask(work, serverThread);
  }
}
