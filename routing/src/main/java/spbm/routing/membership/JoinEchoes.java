package spbm.routing.membership;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import spbm.routing.neighbours.Adjacencies;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.node.Node;
import spbm.routing.parameters.Parameters;

/**
 * Sees a join through, which one lost broadcast would hold up until the next periodic update. A
 * neighbour that hears of a join passes it on. One in the tree that has not is told by unicast.
 */
final class JoinEchoes {
  private final Node node;
  private final Adjacencies neighbours;
  private final BiConsumer<Adjacency, List<Advert>> unicast;
  private final Map<Integer, Join> joins = new LinkedHashMap<>();

  private static final class Join {
    final Claim claim;
    final List<Adjacency> informed = new ArrayList<>();
    @Nullable Advert sent;

    Join(Claim claim) {
      this.claim = claim;
    }
  }

  JoinEchoes(Node node, Adjacencies neighbours, BiConsumer<Adjacency, List<Advert>> unicast) {
    this.node = node;
    this.neighbours = neighbours;
    this.unicast = unicast;
  }

  /** Notes a claim with a new group, which the next update is to pass on. */
  void onJoin(Claim claim) {
    // Among many neighbours a join has many ways, and silence means only that the air is busy.
    if (neighbours.size() <= Parameters.FEW_NEIGHBOURS) {
      joins.put(claim.member(), new Join(claim));
    }
  }

  void onHeard(Adjacency sender, List<Advert> adverts) {
    for (int i = 0; !joins.isEmpty() && i < adverts.size(); i++) {
      Claim claim = adverts.get(i).claim();
      Join join = joins.get(claim.member());
      if (join != null && !join.claim.isNewerThan(claim) && !join.informed.contains(sender)) {
        join.informed.add(sender);
      }
    }
  }

  /** Starts the wait for the joins in an update, and forgets those that it left out. */
  void onSent(List<Advert> adverts) {
    List<Join> started = new ArrayList<>();
    for (Advert advert : adverts) {
      Join join = joins.get(advert.claim().member());
      if (join != null) {
        if (join.sent == null) {
          started.add(join);
        }
        join.sent = advert;
      }
    }
    joins.values().removeIf(join -> join.sent == null);
    if (!started.isEmpty()) {
      node.timers().create(() -> tellTheSilent(started)).setIn(Parameters.JOIN_ECHO_NANOS);
    }
  }

  private void tellTheSilent(List<Join> due) {
    // A later join of the same member has a wait of its own.
    List<Join> open = due.stream().filter(join -> joins.remove(join.claim.member(), join)).toList();
    for (int i = 0; i < neighbours.size(); i++) {
      Adjacency each = neighbours.at(i);
      List<Advert> missed =
          open.stream().filter(join -> !join.informed.contains(each)).map(j -> j.sent).toList();
      if (!missed.isEmpty() && neighbours.tree().includes(each)) {
        unicast.accept(each, missed);
      }
    }
  }
}
