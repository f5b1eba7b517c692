package spbm.routing.protocols.spbm;

import org.jspecify.annotations.Nullable;
import spbm.routing.membership.Membership;
import spbm.routing.membership.Targets;
import spbm.routing.neighbours.Adjacencies;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.neighbours.Overheard;
import spbm.routing.node.LongMap;
import spbm.routing.node.Node;
import spbm.routing.parameters.Parameters;
import spbm.routing.wire.DataPacket;

/**
 * Makes plans, and keeps the recent ones, so that a stream is planned once until a table changes.
 */
final class Plans {
  private static final int LIMIT = 4096;

  private final LongMap<Entry> entries = new LongMap<>();
  private final Membership membership;
  private final ListedGoals listed;
  private final CoverPlanner cover;
  private final Popularity popularity;
  private final Targets refined = new Targets();
  private final Plan uncached = new Plan();

  private static final class Entry {
    final Plan plan = new Plan();
    int version;
  }

  Plans(Node node, Membership membership, Adjacencies neighbours) {
    this.membership = membership;
    Planner planner = new Planner(node);
    listed = new ListedGoals(membership, neighbours, planner);
    cover = new CoverPlanner(node, neighbours);
    popularity = new Popularity(node, neighbours);
  }

  /** The plan for targets that came from a neighbour; with no targets, for a local packet. */
  Plan planFor(
      DataPacket packet,
      Targets arrived,
      @Nullable Adjacency from,
      Overheard overheard,
      boolean stream) {
    int bytes = sizeClass(packet.ip().length());
    long key =
        (from == null ? 0 : from.address()) * 0x9e3779b97f4a7c15L
            + overheard.fingerprint()
            + 2 * bytes
            + (stream ? 1 : 0);
    key =
        key << 13
            | (arrived.crowded() || packet.ip().isForEveryone() ? 1 << 12 : packet.groupBit());
    for (int i = 0; i < arrived.size(); i++) {
      key = (key ^ key >>> 29) * 0x9e3779b97f4a7c15L + arrived.entry(i);
    }
    int version = membership.version();
    Entry entry = entries.get(key);
    if (entry == null || entry.version != version) {
      entry = entry == null ? spare(version) : entry;
      entries.put(key, entry);
      if (isCover(packet, arrived)) {
        cover.plan(overheard, bytes, stream, entry.plan.clear());
      } else {
        listed.plan(refined, from, bytes, entry.plan.clear());
      }
      entry.version = version;
    }
    return entry.plan;
  }

  /** The plan for destinations whose next hop has failed. */
  Plan detour(DataPacket packet, Targets targets) {
    listed.plan(targets, null, packet.ip().length(), uncached.clear());
    return uncached;
  }

  /** If the packet is not for every node, this leaves its destinations in {@link #refined}. */
  private boolean isCover(DataPacket packet, Targets arrived) {
    if (arrived.crowded() || packet.ip().isForEveryone()) {
      return true;
    }
    boolean local = arrived.size() == 0;
    if (local) {
      membership.targetsFromSource(packet.groupBit(), refined);
    } else {
      membership.refine(arrived, packet.groupBit(), refined);
    }
    return refined.crowded()
        || refined.size() > Parameters.MAX_LISTED
        || (local && refined.size() > 0 && popularity.isPopular(packet.groupBit()));
  }

  /** Rounds to three significant bits, so that packets of about one size share a plan. */
  private static int sizeClass(int bytes) {
    int step = Math.max(1, Integer.highestOneBit(bytes) >> 2);
    return bytes / step * step + step / 2;
  }

  /**
   * An outdated entry if one of the first few is, so that the cache grows only with live streams.
   */
  private Entry spare(int version) {
    for (int i = 0; i < Math.min(4, entries.size()); i++) {
      Entry entry = entries.valueAt(i);
      if (entry.version != version || entries.size() >= LIMIT) {
        entries.remove(entries.keyAt(i));
        return entry;
      }
    }
    return new Entry();
  }
}
