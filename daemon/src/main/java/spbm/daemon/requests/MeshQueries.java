package spbm.daemon.requests;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import spbm.daemon.state.LiveNode;
import spbm.daemon.state.PacketThread;
import spbm.daemon.state.Snapshots;
import spbm.routing.settings.Settings;
import spbm.routing.survey.Surveyor;

/** Gets surveys for the servers' thread. Requests that come while one runs share its result. */
public final class MeshQueries {
  private static final long NAMES_NANOS = TimeUnit.MINUTES.toNanos(1);

  private final Settings settings;
  private final LiveNode live;
  private final PacketThread packetThread;
  private final Executor serverThread;
  private @Nullable CompletableFuture<MeshReports> latest;
  private long latestNanos;

  MeshQueries(Settings settings, LiveNode live, PacketThread packetThread, Executor serverThread) {
    this.settings = settings;
    this.live = live;
    this.packetThread = packetThread;
    this.serverThread = serverThread;
  }

  /** For someone who asks once, and wants the present state. */
  public CompletableFuture<MeshReports> now() {
    return ask(Surveyor.ADVANCE_NANOS);
  }

  /** For a page that asks again and again, and so never runs ahead of its share of the air. */
  public CompletableFuture<MeshReports> paced() {
    return ask(0);
  }

  /** For names, which rarely change. */
  CompletableFuture<MeshReports> recent() {
    return latest != null
            && !latest.isCompletedExceptionally()
            && System.nanoTime() - latestNanos < NAMES_NANOS
        ? latest
        : paced();
  }

  private CompletableFuture<MeshReports> ask(long advanceNanos) {
    if (latest == null || latest.isDone()) {
      latestNanos = System.nanoTime();
      CompletableFuture<Snapshots.Survey> done = new CompletableFuture<>();
      latest =
          packetThread
              .ask(
                  () -> {
                    live.survey(advanceNanos, done::complete);
                    return done;
                  },
                  serverThread)
              .thenCompose(running -> running)
              .thenApplyAsync(survey -> new MeshReports(settings, survey), serverThread);
    }
    return latest;
  }
}
