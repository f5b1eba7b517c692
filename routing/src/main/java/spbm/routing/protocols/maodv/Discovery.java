package spbm.routing.protocols.maodv;

import org.jspecify.annotations.Nullable;
import spbm.routing.node.LongMap;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.protocols.maodv.Messages.Purpose;
import spbm.routing.protocols.maodv.Messages.Reply;
import spbm.routing.protocols.maodv.Messages.Request;
import spbm.routing.protocols.maodv.Messages.Standing;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;

/** Finds a way to a group's tree: requests go out, and replies come back along their trail. */
final class Discovery {
  private static final int MAX_TRAILS = 8192;

  /** The ends of a broken link are most often still near each other. */
  private static final int LOCAL_REPAIR_HOPS = 2;

  private final Node node;
  private final FloodRelay floods;
  private final GroupLeaders leaders;
  private final Listener listener;
  private final LongMap<Search> searches = new LongMap<>();
  private final SoftTable<Trail> trails;
  private final Blacklist blacklist;
  private final Timers.Timer expiry;
  private final long timeoutNanos;
  private final long replyWaitNanos;
  private final long trailLifeNanos;
  private final int retries;

  /** The best reply to a request so far, as it reads at this node, and who sent it. */
  record Offer(Request request, long neighbour, Reply reply) {}

  /** What discovery needs from the tree, and what it finds. */
  interface Listener {
    /** This node's standing if it may answer the request. */
    @Nullable Standing answer(Request request);

    /** Whether a path for others may lead through this node now. */
    boolean relays(int group);

    void onFound(Offer offer);

    void onNotFound(int group, Purpose purpose);
  }

  private static final class Trail extends SoftTable.Entry {
    final Request request;
    final long previousHop;
    @Nullable Offer offer;

    Trail(Request request, long previousHop) {
      this.request = request;
      this.previousHop = previousHop;
    }
  }

  Discovery(Node node, FloodRelay floods, GroupLeaders leaders, Listener listener) {
    this.node = node;
    this.floods = floods;
    this.leaders = leaders;
    this.listener = listener;
    trails = new SoftTable<>(MAX_TRAILS, node.counters());
    expiry = node.timers().create(this::expire);
    timeoutNanos = node.settings().nanos(MaodvSettings.DISCOVERY_TIMEOUT);
    replyWaitNanos = node.settings().nanos(MaodvSettings.REPLY_WAIT);
    trailLifeNanos = 2 * timeoutNanos + replyWaitNanos;
    // Long enough to cover the next request, and to leave the last one its chance.
    blacklist = new Blacklist(node, timeoutNanos * 3 / 2);
    retries = node.settings().get(MaodvSettings.REQUEST_RETRIES);
  }

  /** Replaces any search for the same group. */
  void search(int group, Purpose purpose, Standing standing) {
    cancel(group);
    Search search = new Search(group, purpose, standing);
    searches.put(group, search);
    search.ask();
  }

  /** Keeps a search from ending with the request that is out now. */
  void askOnceMore(int group) {
    Search search = searches.get(group);
    if (search != null && !search.extended) {
      search.extended = true;
      search.floodsLeft++;
    }
  }

  boolean isSearching(int group) {
    return searches.get(group) != null;
  }

  void cancel(int group) {
    Search search = searches.remove(group);
    if (search != null) {
      search.timer.cancel();
    }
  }

  /** The offer that this node passed on to the origin of a request. It can be taken once. */
  @Nullable Offer takeOffer(long origin, int group) {
    Trail trail = trails.remove(key(origin, group));
    return trail == null ? null : trail.offer;
  }

  void onRequest(long neighbour, boolean broadcast, Request request) {
    if ((broadcast && blacklist.has(neighbour)) || !floods.isNew(request.id())) {
      return;
    }
    Standing standing = listener.answer(request);
    if (standing != null) {
      node.count(MaodvCounter.MAODV_REPLIES);
      send(new Reply(request.id(), request.group(), standing, 0), neighbour);
    } else if (request.hopsLeft() > 1
        && listener.relays(request.group())
        && trails.add(
            key(request.id().origin(), request.group()),
            new Trail(request, neighbour),
            node.nowNanos())) {
      expiry.setWithin(trailLifeNanos);
      send(request.afterOneHop(), broadcast);
    }
  }

  void onReply(long neighbour, Reply received) {
    Reply reply = received.afterOneHop();
    if (reply.request().origin() == node.id()) {
      Search search = searches.get(reply.group());
      if (search != null) {
        search.consider(neighbour, reply);
      }
      return;
    }
    Trail trail = trails.get(key(reply.request().origin(), reply.group()));
    if (trail != null
        && trail.request.id().equals(reply.request())
        && (trail.offer == null || reply.isBetterThan(trail.offer.reply()))) {
      trail.offer = new Offer(trail.request, neighbour, reply);
      send(reply, trail.previousHop);
    }
  }

  void onLinkFailed(long neighbour) {
    blacklist.onLinkFailed(neighbour);
  }

  int tableEntries() {
    return searches.size() + trails.size();
  }

  private void send(Request request, boolean broadcast) {
    long nextHop = broadcast ? NodeId.NONE : leaders.nextHop(request.group());
    if (nextHop == NodeId.NONE) {
      floods.broadcast(request);
    } else {
      request.write(node.beginControl(Messages.REQUEST));
      node.sendControl(nextHop);
    }
  }

  private void send(Reply reply, long neighbour) {
    reply.write(node.beginControl(Messages.REPLY));
    blacklist.onReplySent(neighbour);
    node.sendControl(neighbour);
  }

  private void expire() {
    trails.expire(node.nowNanos() - trailLifeNanos);
    if (trails.size() > 0) {
      expiry.setIn(trailLifeNanos);
    }
  }

  private static long key(long origin, int group) {
    return origin * GroupAddress.BITS + group;
  }

  /** One of this node's own searches. */
  private final class Search {
    final int group;
    final Purpose purpose;
    final Standing standing;
    final Timers.Timer timer = node.timers().create(this::onTimeout);
    int floodsLeft = retries + 1;
    boolean extended;
    @Nullable Request request;
    @Nullable Offer best;

    Search(int group, Purpose purpose, Standing standing) {
      this.group = group;
      this.purpose = purpose;
      this.standing = standing;
    }

    /** A repair tries nearby first, and a merge the path that the group hello took. */
    void ask() {
      boolean local = request == null && purpose == Purpose.REPAIR;
      boolean direct = request == null && purpose == Purpose.MERGE;
      if (!local && !direct) {
        floodsLeft--;
      }
      int hops = local ? LOCAL_REPAIR_HOPS : Messages.MAX_HOPS;
      request = new Request(floods.nextId(), group, purpose, standing, hops);
      node.count(MaodvCounter.MAODV_REQUESTS);
      send(request, !direct);
      timer.setIn((local ? timeoutNanos / 4 : timeoutNanos) + node.jitter(timeoutNanos / 10));
    }

    void consider(long neighbour, Reply reply) {
      if (request != null && (best == null || reply.isBetterThan(best.reply()))) {
        best = new Offer(request, neighbour, reply);
        timer.setWithin(replyWaitNanos);
      }
    }

    private void onTimeout() {
      if (best != null) {
        searches.remove(group);
        listener.onFound(best);
      } else if (floodsLeft > 0) {
        ask();
      } else {
        searches.remove(group);
        listener.onNotFound(group, purpose);
      }
    }
  }
}
