package spbm.daemon.requests;

import static spbm.daemon.requests.Reply.object;

import io.netty.util.concurrent.EventExecutor;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.daemon.state.Snapshots;
import spbm.routing.geo.Position;
import spbm.routing.node.MemberEntry;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;

/**
 * Tells watchers what changed, by comparing snapshots: after each write, and ten times a second
 * while anyone watches. So the packet path holds no hook, and pays nothing when nobody does.
 */
public final class Watch {
  private static final long INTERVAL_MILLISECONDS = 100;

  private final Requests requests;
  private final EventExecutor serverThread;
  private final Set<Consumer<List<Reply>>> watchers = new LinkedHashSet<>();
  private Map<String, Fact> facts = Map.of();
  private boolean ticking;

  /** Something that is true now: the event that says so, and the one that says it has ended. */
  private record Fact(Reply begun, Reply ended) {}

  public Watch(Requests requests, EventExecutor serverThread) {
    this.requests = requests;
    this.serverThread = serverThread;
  }

  /** A watcher first gets the present state, as if all of it had just happened. */
  public void add(Consumer<List<Reply>> watcher) {
    watchers.add(watcher);
    watcher.accept(facts.values().stream().map(Fact::begun).toList());
    if (!ticking) {
      ticking = true;
      tick();
    }
  }

  public void remove(Consumer<List<Reply>> watcher) {
    watchers.remove(watcher);
    if (watchers.isEmpty()) {
      facts = Map.of();
    }
  }

  public void refresh() {
    if (!watchers.isEmpty()) {
      requests.everything().thenAccept(this::publish);
    }
  }

  private void tick() {
    ticking = !watchers.isEmpty();
    if (ticking) {
      requests
          .everything()
          .thenAccept(this::publish)
          .whenComplete(
              (done, failure) ->
                  serverThread.schedule(this::tick, INTERVAL_MILLISECONDS, TimeUnit.MILLISECONDS));
    }
  }

  private void publish(Snapshots.Everything state) {
    Map<String, Fact> now = watchers.isEmpty() ? Map.of() : factsOf(state);
    List<Reply> events = new ArrayList<>();
    facts.forEach(
        (key, fact) -> {
          if (!now.containsKey(key)) {
            events.add(fact.ended());
          }
        });
    now.forEach(
        (key, fact) -> {
          if (!fact.equals(facts.get(key))) {
            events.add(fact.begun());
          }
        });
    facts = now;
    List.copyOf(watchers).forEach(watcher -> watcher.accept(events));
  }

  private static Map<String, Fact> factsOf(Snapshots.Everything state) {
    Map<String, Fact> facts = new LinkedHashMap<>();
    long position = state.status().position();
    Reply placed =
        event("pos", Position.format(position), "position", Reports.positionOrNull(position));
    facts.put("pos", new Fact(placed, placed));
    for (GroupAddress group : state.members().own().all()) {
      String text = group.toString();
      facts.put(
          text,
          new Fact(event("join", text, "address", text), event("leave", text, "address", text)));
    }
    for (Snapshots.Peer peer : state.peers()) {
      String node = NodeId.format(peer.node());
      Reply heard =
          event(
              "neighbor",
              node + " " + Position.format(peer.position()),
              "node",
              node,
              "position",
              Reports.positionOrNull(peer.position()));
      facts.put(node, new Fact(heard, event("neighbor-gone", node, "node", node)));
    }
    Map<Integer, GroupAddress> known = Reports.knownGroups(state.members());
    for (MemberEntry row : state.members().rows()) {
      String subject = Reports.subject(row);
      List<String> groups = Reports.groupNames(row, known);
      if (!groups.isEmpty()) {
        Reply listed =
            event(
                "member",
                subject + " " + Reports.groupsText(row, groups),
                "row",
                subject,
                "groups",
                groups);
        facts.put(subject, new Fact(listed, event("member-gone", subject, "row", subject)));
      }
    }
    for (String text : state.status().warnings()) {
      facts.put(
          text,
          new Fact(event("warning", text, "text", text), event("resolved", text, "text", text)));
    }
    return facts;
  }

  private static Reply event(String kind, String text, @Nullable Object... fields) {
    Map<String, @Nullable Object> json = object("event", kind);
    json.putAll(object(fields));
    return new Reply(List.of(kind + " " + text), json);
  }
}
