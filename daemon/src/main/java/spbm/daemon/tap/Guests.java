package spbm.daemon.tap;

import org.jspecify.annotations.Nullable;
import spbm.routing.node.CarriedGroups;
import spbm.routing.node.Counters;
import spbm.routing.node.Timers;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;

/**
 * Containers and bridged hosts that share the programs' interface. The kernel lists only the host's
 * own joins, so theirs are learnt from the reports that they send.
 */
final class Guests implements Lan, LanGroups.Asker {
  private final Timers timers = new Timers();
  private final QueryFrames queries = new QueryFrames(QueryFrames.NO_SOURCE);
  private final Output output;
  private final LanGroups groups;
  private final MembershipMessages messages;
  private final Timers.Timer start;
  private long station;
  private long host;

  Guests(CarriedGroups carried, Counters counters, Output output) {
    this.output = output;
    groups = new LanGroups(timers, counters, carried, this, output::setGroups);
    messages = new MembershipMessages(groups);
    start = timers.create(groups::askEveryone);
  }

  @Override
  public void attach(long node, TapDevice.Ends ends) {
    station = ends.station();
    host = ends.host();
    start.setIn(0);
  }

  @Override
  public boolean isServing() {
    return true;
  }

  @Override
  public void onFrame(byte[] bytes, int length) {
    if (Bytes.u48(bytes, Ethernet.SOURCE) != host) {
      messages.read(bytes, length);
    }
  }

  @Override
  public void advance(long nowNanos) {
    timers.setNow(nowNanos);
    timers.fireDue();
  }

  @Override
  public long nextWakeNanos() {
    return timers.nextDeadlineNanos();
  }

  @Override
  public void ask(boolean ipv4, @Nullable GroupAddress group, int answerMillis) {
    output.write(queries.query(station, ipv4, group, answerMillis));
  }

  /** A container does not sleep, and its link loses nothing. */
  @Override
  public void askHost(long address, int ipv4Address) {}
}
