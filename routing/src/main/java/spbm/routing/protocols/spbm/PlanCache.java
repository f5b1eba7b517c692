package spbm.routing.protocols.spbm;

import spbm.routing.membership.Membership;
import spbm.routing.membership.Targets;
import spbm.routing.node.LongMap;

/** The plans for recent packets, so that a stream is planned once until a table changes. */
final class PlanCache {
  private static final int LIMIT = 4096;

  private final LongMap<Entry> entries = new LongMap<>();
  private final Membership membership;
  private final Planner planner;
  private final Targets refined = new Targets();

  private static final class Entry {
    final Plan plan = new Plan();
    int version;
  }

  PlanCache(Membership membership, Planner planner) {
    this.membership = membership;
    this.planner = planner;
  }

  /** The plan for destinations that came from a neighbour; with none, for a local packet. */
  Plan planFor(Targets arrived, long from, int groupBit) {
    long key = from << 12 | groupBit;
    for (int i = 0; i < arrived.size(); i++) {
      key =
          (key ^ key >>> 29) * 0x9e3779b97f4a7c15L
              + ((long) arrived.member(i) << 16 | arrived.tier(i) << 8 | arrived.budget(i));
    }
    int version = membership.version();
    Entry entry = entries.get(key);
    if (entry != null && entry.version == version) {
      return entry.plan;
    }
    if (entry == null) {
      entry = spare(version);
      entries.put(key, entry);
    }
    if (arrived.size() == 0) {
      membership.targetsFromSource(groupBit, refined);
    } else {
      membership.refine(arrived, groupBit, refined);
    }
    planner.plan(refined, from, entry.plan);
    entry.version = version;
    return entry.plan;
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
