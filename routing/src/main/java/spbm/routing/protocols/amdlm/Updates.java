package spbm.routing.protocols.amdlm;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.routing.geo.Position;
import spbm.routing.geographic.Destination;
import spbm.routing.geographic.Destinations;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.wire.Frame;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/** Takes joins, leaves and handovers to their servers, applies them, and passes on what follows. */
final class Updates {
  static final int REPORT = 2;
  static final int HANDOVER = 3;

  private static final int MAX_HOPS = 255;
  private static final int MAX_KEPT = 32;
  private static final long FEEDBACK_NANOS = Timers.SECOND;
  private static final Cause[] CAUSES = Cause.values();

  private final Node node;
  private final ServerHash placement;
  private final Hierarchy hierarchy;
  private final ServerTable servers;
  private final ServerMessenger courier;
  private final Runnable onServerChanged;
  private final ArrayDeque<Update> waiting = new ArrayDeque<>();

  /** The latest transmissions, since link feedback does not hand a control message back. */
  private final ArrayDeque<Sent> kept = new ArrayDeque<>();

  private final long quietNanos;

  /** That a region has, or no longer has, members of a group. */
  private record Report(int group, int region, boolean hasMembers, Cause cause) {}

  private record Sent(Update update, long nextHop, byte[] route, long nanos) {}

  Updates(
      Node node,
      ServerHash placement,
      Hierarchy hierarchy,
      ServerTable servers,
      ServerMessenger courier,
      Runnable onServerChanged) {
    this.node = node;
    this.placement = placement;
    this.hierarchy = hierarchy;
    this.servers = servers;
    this.courier = courier;
    this.onServerChanged = onServerChanged;
    quietNanos = node.settings().nanos(LocationSettings.REFRESH_INTERVAL) * 7 / 10;
  }

  /** Tells the servers whether a smallest square has members. */
  void report(int group, int cell, boolean hasMembers, Cause cause) {
    Update update = update(new Report(group, cell, hasMembers, cause));
    hierarchy.firstServers(cell, group, update.list);
    run(update, Position.NONE);
  }

  /** Sends a server's links to the node that should run it now. */
  void handOver(Server server) {
    Writer body = new Writer();
    servers.write(server, body);
    Update update = new Update(HANDOVER, body.toBytes(), null, MAX_HOPS);
    placement.address(server.square, server.group, 0, update.list);
    node.count(LocationCounter.LOCATION_HANDOVERS);
    run(update, Position.NONE);
  }

  void onControl(Frame frame) {
    Reader in = frame.message();
    int hopsLeft = in.u8();
    byte[] body = readBlock(in);
    byte[] route = readBlock(in);
    Report report = frame.type() == REPORT ? readReport(reader(body)) : null;
    Update update = new Update(frame.type(), body, report, hopsLeft);
    if (in.ok()
        && (report != null || frame.type() == HANDOVER)
        && update.list.read(reader(route), node.area())) {
      run(update, frame.position());
    } else {
      node.count(Counter.DROP_MALFORMED);
    }
  }

  void onLinkFailed(long neighbour) {
    List<Sent> lost = kept.stream().filter(sent -> sent.nextHop() == neighbour).toList();
    kept.removeIf(sent -> sent.nextHop() == neighbour);
    for (Sent sent : lost) {
      Destinations list = sent.update().list;
      if (node.nowNanos() - sent.nanos() < FEEDBACK_NANOS
          && list.read(reader(sent.route()), node.area())
          && courier.reroute(list, neighbour)) {
        run(sent.update(), Position.NONE);
      }
    }
  }

  /** A server here may start further updates, which wait until the courier is free. */
  private void run(Update first, long cameFrom) {
    courier.carry(first.list, cameFrom, first);
    for (Update next = waiting.poll(); next != null; next = waiting.poll()) {
      courier.carry(next.list, Position.NONE, next);
    }
  }

  private void apply(int square, Report report) {
    int link = hierarchy.isServer(square) ? hierarchy.linkFor(square, report.region()) : 0;
    Server server = link == 0 ? null : servers.open(square, report.group());
    if (server == null) {
      return;
    }
    node.count(report.cause().updates);
    server.runsHere = true;
    int region = hierarchy.summarises(square, link);
    boolean hadMembers = region != 0 && server.hasMembersIn(region, 0);
    if (servers.note(server, link, report.hasMembers(), node.nowNanos())) {
      onServerChanged.run();
    }
    if (region != 0) {
      passOn(server, region, hadMembers, report);
    }
  }

  private void passOn(Server server, int region, boolean hadMembers, Report report) {
    boolean hasMembers = server.hasMembersIn(region, 0);
    boolean changed = hasMembers != hadMembers;
    boolean due = report.cause() == Cause.REFRESH && node.nowNanos() >= server.quietUntilNanos;
    if (due) {
      server.quietUntilNanos = node.nowNanos() + quietNanos;
    }
    if (changed || due) {
      Update next = update(new Report(server.group, region, hasMembers, report.cause()));
      hierarchy.nextServers(server, !due, next.list);
      waiting.add(next);
    }
  }

  private Update update(Report report) {
    Writer body = new Writer().u16(report.group()).u32(report.region());
    body.u8(report.hasMembers() ? 1 : 0).u8(report.cause().ordinal());
    return new Update(REPORT, body.toBytes(), report, MAX_HOPS);
  }

  private @Nullable Report readReport(Reader in) {
    int group = in.u16();
    int region = in.i32();
    boolean hasMembers = in.u8() != 0;
    int cause = in.u8();
    return in.ok() && group < GroupAddress.BITS && servers.isRegion(region) && cause < CAUSES.length
        ? new Report(group, region, hasMembers, CAUSES[cause])
        : null;
  }

  private static byte[] readBlock(Reader in) {
    int length = in.u16();
    return in.skip(length)
        ? Arrays.copyOfRange(in.array(), in.offset() - length, in.offset())
        : new byte[0];
  }

  private static Reader reader(byte[] bytes) {
    return new Reader().wrap(bytes, 0, bytes.length);
  }

  /** A report, or else a handover, with the servers that it has yet to reach. */
  private final class Update implements ServerMessenger.Errand {
    final Destinations list = new Destinations();
    final int type;
    final byte[] body;
    final @Nullable Report report;
    final int hopsLeft;

    Update(int type, byte[] body, @Nullable Report report, int hopsLeft) {
      this.type = type;
      this.body = body;
      this.report = report;
      this.hopsLeft = hopsLeft;
    }

    /** Both kinds of body start with it. */
    @Override
    public int group() {
      return reader(body).u16();
    }

    @Override
    public boolean endsHere(Destination destination) {
      return destination.kind() != Destination.Kind.POINT || courier.isHomeOf(destination.point());
    }

    @Override
    public void arrive(Destination destination, Destinations unused) {
      if (report != null) {
        apply(ServerHash.serverOf(destination), report);
        return;
      }
      Reader in = reader(body);
      Server server = servers.merge(in);
      if (server != null) {
        server.runsHere = true;
      } else if (!in.ok()) {
        node.count(Counter.DROP_MALFORMED);
      }
    }

    @Override
    public void send(long nextHop, Writer route) {
      if (hopsLeft == 0) {
        node.count(Counter.DROP_HOP_LIMIT);
        return;
      }
      node.count(report == null ? LocationCounter.LOCATION_HANDOVER_FRAMES : report.cause().frames);
      Writer out = node.beginControl(type).u8(hopsLeft - 1);
      out.u16(body.length).bytes(body, 0, body.length).u16(route.length()).bytes(route);
      node.sendControl(nextHop);
      if (kept.size() == MAX_KEPT) {
        kept.poll();
      }
      kept.add(new Sent(this, nextHop, route.toBytes(), node.nowNanos()));
    }
  }
}
