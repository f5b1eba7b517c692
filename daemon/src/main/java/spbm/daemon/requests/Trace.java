package spbm.daemon.requests;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import spbm.common.PlainText;
import spbm.daemon.state.LiveNode;
import spbm.daemon.state.PacketThread;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;

/**
 * One {@code trace} request. It sends a few probes in the first half of its time, since one may be
 * lost or may only set a route up, and reports each member's last path and best time.
 */
final class Trace {
  private static final int PROBES = 3;
  private static final int MAX_MEMBERS = 4096;

  private final GroupAddress group;
  private final LiveNode live;
  private final PacketThread packetThread;
  private final ScheduledExecutorService serverThread;

  /** These belong to the packet thread. */
  private final Map<Long, Member> members = new TreeMap<>();

  /** {@code answered} has a bit for each probe. */
  private record Member(List<Long> path, long bestNanos, int answered) {
    Member then(Member later) {
      return new Member(
          later.path, Math.min(bestNanos, later.bestNanos), answered | later.answered);
    }
  }

  Trace(
      GroupAddress group,
      LiveNode live,
      PacketThread packetThread,
      ScheduledExecutorService serverThread) {
    this.group = group;
    this.live = live;
    this.packetThread = packetThread;
    this.serverThread = serverThread;
  }

  CompletableFuture<Reply> run(long waitNanos) {
    CompletableFuture<Boolean> done = CompletableFuture.completedFuture(true);
    for (int probe = 0; probe < PROBES; probe++) {
      int bit = 1 << probe;
      long pauseNanos = probe < PROBES - 1 ? waitNanos / 2 / (PROBES - 1) : waitNanos / 2;
      done =
          done.thenCompose(unused -> packetThread.ask(() -> send(bit), serverThread))
              .thenCompose(unused -> pause(pauseNanos));
    }
    return done.thenCompose(
            unused -> packetThread.ask(() -> List.copyOf(members.values()), serverThread))
        .thenApply(this::report);
  }

  private boolean send(int bit) {
    live.probe(
        group,
        answer -> {
          if (members.size() < MAX_MEMBERS) {
            members.merge(
                answer.member(),
                new Member(answer.path(), answer.roundTripNanos(), bit),
                Member::then);
          }
        });
    return true;
  }

  private CompletableFuture<Boolean> pause(long nanos) {
    CompletableFuture<Boolean> over = new CompletableFuture<>();
    serverThread.schedule(() -> over.complete(true), nanos, TimeUnit.NANOSECONDS);
    return over;
  }

  private Reply report(List<Member> answered) {
    List<String> lines = new ArrayList<>();
    List<Object> rows = new ArrayList<>();
    for (Member member :
        answered.stream().sorted(Comparator.comparingInt(each -> each.path().size())).toList()) {
      List<String> path = member.path().stream().map(NodeId::format).toList();
      int hops = path.size() - 1;
      double milliseconds = member.bestNanos() / 1000 / 1000.0;
      int answers = Integer.bitCount(member.answered());
      lines.add(
          PlainText.format(
              "%s  %2d %-4s  %7.1f ms  %d/%d answered  %s",
              path.get(hops),
              hops,
              hops == 1 ? "hop" : "hops",
              milliseconds,
              answers,
              PROBES,
              hops == 1 ? "direct" : "via " + String.join(" ", path.subList(1, hops))));
      rows.add(
          Reply.object(
              "node",
              path.get(hops),
              "hops",
              hops,
              "path",
              path,
              "round_trip_ms",
              milliseconds,
              "answers",
              answers));
    }
    return new Reply(lines, Reply.object("group", group, "probes", PROBES, "members", rows));
  }
}
