package spbm.routing.protocols.amdlm;

import org.jspecify.annotations.Nullable;
import spbm.routing.geo.Square;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.protocols.amdlm.Server.News;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/** The servers that this node runs or keeps a copy of. Of two versions of a link the newer wins. */
final class ServerTable {
  private static final int MAX_SERVERS = 16_384;
  private static final int MAX_LINKS = 65_536;
  private static final int MAX_LINKS_OF_ONE = 4096;
  private static final int LINK_BYTES = 6;
  private static final int HAS_MEMBERS = 0x8000;

  /** An age on the air is a share of the lifetime, of which this is the whole. */
  private static final int WHOLE_LIFE = 0x7fff;

  private final Node node;
  private final Hierarchy hierarchy;
  private final SoftTable<Server> servers;
  private final long lifetimeNanos;
  private final long ageUnitNanos;
  private int links;

  ServerTable(Node node, Hierarchy hierarchy) {
    this.node = node;
    this.hierarchy = hierarchy;
    servers = new SoftTable<>(MAX_SERVERS, node.counters());
    lifetimeNanos =
        Math.round(
            node.settings().nanos(LocationSettings.REFRESH_INTERVAL)
                * node.settings().get(LocationSettings.LINK_LIFETIME));
    ageUnitNanos = lifetimeNanos / WHOLE_LIFE + 1;
  }

  @Nullable Server get(int square, int group) {
    return servers.get(key(square, group));
  }

  /** Null if the table is full. */
  @Nullable Server open(int square, int group) {
    Server server = get(square, group);
    if (server != null) {
      server.refresh(node.nowNanos());
      return server;
    }
    server = new Server(square, group);
    return servers.add(key(square, group), server, node.nowNanos()) ? server : null;
  }

  /** Says whether the link's meaning changed. */
  boolean note(Server server, int region, boolean hasMembers, long nanos) {
    News old = server.links.get(region);
    if (old == null && (links >= MAX_LINKS || server.size() >= MAX_LINKS_OF_ONE)) {
      node.count(Counter.DROP_TABLE_FULL);
      return false;
    } else if (old != null && old.nanos() > nanos) {
      return false;
    }
    links += old == null ? 1 : 0;
    server.links.put(region, new News(hasMembers, nanos));
    return hasMembers != (old != null && old.hasMembers());
  }

  void write(Server server, Writer out) {
    out.u16(server.group).u32(server.square).u16(server.size());
    for (int i = 0; i < server.size(); i++) {
      // Rounded up, so that a copy never looks newer than its original.
      long age = (node.nowNanos() - server.links.valueAt(i).nanos()) / ageUnitNanos + 1;
      int flag = server.hasMembersAt(i) ? HAS_MEMBERS : 0;
      out.u32(server.regionAt(i)).u16(flag | (int) Math.min(WHOLE_LIFE, age));
    }
  }

  /** Merges what {@link #write} wrote. Null if it is malformed, which fails the reader, or lost. */
  @Nullable Server merge(Reader in) {
    int group = in.u16();
    int square = in.i32();
    int count = in.u16();
    if (group >= GroupAddress.BITS
        || !hierarchy.isServer(square)
        || in.remaining() < count * LINK_BYTES) {
      in.fail();
      return null;
    }
    Server server = open(square, group);
    for (int i = 0; i < count; i++) {
      int region = in.i32();
      int age = in.u16();
      if (server != null && isRegion(region) && hierarchy.linkFor(square, region) == region) {
        long nanos = node.nowNanos() - (age & WHOLE_LIFE) * ageUnitNanos;
        note(server, region, (age & HAS_MEMBERS) != 0, nanos);
      }
    }
    return server;
  }

  boolean isRegion(int square) {
    return Square.isValid(square, node.area().levels());
  }

  void expire() {
    long oldestNanos = node.nowNanos() - lifetimeNanos;
    links = 0;
    for (int i = servers.size() - 1; i >= 0; i--) {
      Server server = servers.valueAt(i);
      server.links.removeIf(news -> news.nanos() <= oldestNanos);
      links += server.size();
      if (server.size() == 0) {
        servers.remove(servers.keyAt(i));
      }
    }
  }

  int size() {
    return servers.size();
  }

  Server at(int index) {
    return servers.valueAt(index);
  }

  int tableEntries() {
    return servers.size() + links;
  }

  private static long key(int square, int group) {
    return (long) square * GroupAddress.BITS + group;
  }
}
