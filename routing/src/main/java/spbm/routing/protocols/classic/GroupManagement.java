package spbm.routing.protocols.classic;

import java.util.ArrayList;
import java.util.List;
import spbm.routing.geo.Position;
import spbm.routing.geo.Square;
import spbm.routing.geographic.Beacons;
import spbm.routing.node.Counter;
import spbm.routing.node.DelayedBroadcasts;
import spbm.routing.node.Duplicates;
import spbm.routing.node.GroupBits;
import spbm.routing.node.Metric;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.wire.Frame;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * Fills the member tables: announcements within a smallest square, and for each larger square an
 * update from the one node whose timer runs out first.
 *
 * <pre>
 * announce  | groups ...
 *
 *           0        6       10         14       18
 * update    | origin | epoch | sequence | square | groups ...
 * </pre>
 */
final class GroupManagement {
  static final int ANNOUNCE = 2;
  static final int UPDATE = 3;

  private static final int SEQUENCE_WINDOW = 64;

  private final Node node;
  private final Beacons beacons;
  private final LevelSchedule schedule;
  private final MemberTables tables;
  private final Duplicates seenUpdates;
  private final DelayedBroadcasts broadcasts;
  private final Timers.Timer announceTimer;
  private final List<Timers.Timer> updateTimers = new ArrayList<>();
  private final Writer repeat = new Writer();
  private final long jitterNanos;
  private int announcedSquare;
  private int nextSequence;

  GroupManagement(Node node, Beacons beacons) {
    this.node = node;
    this.beacons = beacons;
    schedule = new LevelSchedule(node.settings(), node.area().levels());
    tables = new MemberTables(node, schedule);
    seenUpdates = new Duplicates(node.timers(), node.counters(), SEQUENCE_WINDOW);
    broadcasts = new DelayedBroadcasts(node);
    jitterNanos = node.settings().nanos(ClassicSettings.JITTER);
    announceTimer = node.timers().create(this::announce);
    for (int each = 0; each < node.area().levels(); each++) {
      int level = each;
      updateTimers.add(node.timers().create(() -> sendUpdate(level)));
    }
  }

  void start() {
    announceTimer.setIn(node.jitter(schedule.intervalNanos(0)));
    for (int level = 0; level < updateTimers.size(); level++) {
      restartTimer(level);
    }
  }

  MemberTables tables() {
    return tables;
  }

  int tableEntries() {
    return tables.size() + seenUpdates.size();
  }

  void announceSoon() {
    announceTimer.setWithin(node.jitter(schedule.intervalNanos(0) / 20));
  }

  void onPositionChanged() {
    if (!node.groupBits().isEmpty()
        && node.position() != Position.NONE
        && node.area().smallestSquare(node.position()) != announcedSquare) {
      announceSoon();
    }
  }

  void onAnnounce(Frame frame) {
    GroupBits groups = GroupBits.read(frame.message());
    if (!frame.message().ok()) {
      node.count(Counter.DROP_MALFORMED);
    } else if (frame.position() != Position.NONE) {
      tables.putMember(frame.sender(), node.area().smallestSquare(frame.position()), groups);
    }
  }

  void onUpdate(Frame frame) {
    Reader in = frame.message();
    int start = in.offset();
    long origin = in.u48();
    int epoch = in.i32();
    int sequence = in.i32();
    int square = in.i32();
    GroupBits groups = GroupBits.read(in);
    if (!in.ok() || square == Square.ROOT || !Square.isValid(square, node.area().levels())) {
      node.count(Counter.DROP_MALFORMED);
      return;
    }
    if (origin == node.id() || !seenUpdates.firstTime(origin, epoch, sequence)) {
      return;
    }
    tables.putSquare(square, groups);
    if (Square.holds(square, node.position())) {
      restartTimer(tables.level(square));
    }
    if (Square.holds(Square.parent(square), node.position())) {
      node.count(ClassicCounter.CLASSIC_UPDATES_REPEATED);
      repeat.clear().bytes(in.array(), start, in.offset() - start);
      broadcasts.control(node.jitter(jitterNanos), UPDATE, repeat);
      beacons.postpone();
    }
  }

  private void announce() {
    long intervalNanos = schedule.intervalNanos(0);
    announceTimer.setIn(intervalNanos * 19 / 20 + node.jitter(intervalNanos / 10));
    tables.sweep();
    if (node.position() != Position.NONE) {
      announcedSquare = node.area().smallestSquare(node.position());
      node.groupBits().write(node.beginControl(ANNOUNCE));
      broadcast(ClassicCounter.CLASSIC_ANNOUNCES_SENT);
    }
  }

  private void sendUpdate(int level) {
    restartTimer(level);
    if (node.position() != Position.NONE) {
      int square = Square.at(node.position(), node.area().levels() - level);
      GroupBits groups = tables.aggregate(square);
      tables.putSquare(square, groups);
      Writer out = node.beginControl(UPDATE);
      groups.write(out.u48(node.id()).u32(node.epoch()).u32(nextSequence++).u32(square));
      broadcast(ClassicCounter.CLASSIC_UPDATES_SENT);
    }
  }

  private void broadcast(Metric counter) {
    node.sendControl(NodeId.BROADCAST);
    node.count(counter);
    beacons.postpone();
  }

  private void restartTimer(int level) {
    updateTimers.get(level).setIn(schedule.timeoutNanos(level, node.random().nextDouble()));
  }
}
