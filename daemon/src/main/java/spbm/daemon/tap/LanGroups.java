package spbm.daemon.tap;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.CarriedGroups;
import spbm.routing.node.Counters;
import spbm.routing.node.Timers;
import spbm.routing.wire.GroupAddress;

/** The groups that a LAN's hosts want, and when to ask them. It does no I/O. */
final class LanGroups implements MembershipMessages.Listener {
  static final int LIMIT = 4096;

  private static final int ANSWER_MILLIS = 5000;
  private static final int QUICK_ANSWER_MILLIS = 500;
  private static final long INTERVAL_NANOS = QueryFrames.INTERVAL_SECONDS * Timers.SECOND;

  /** How long an overdue host is asked in vain. In all that makes IGMP's usual 260 s. */
  private static final long ABSENT_NANOS = 190 * Timers.SECOND;

  /** A host that is there but silent may also have left the group unheard. */
  private static final long ASLEEP_NANOS = 3600 * Timers.SECOND;

  /** Sends the queries. */
  interface Asker {
    /** Asks everyone for one group or, with null, for all. */
    void ask(boolean ipv4, @Nullable GroupAddress group, int answerMillis);

    /** Asks one host for all its groups, and whether it is there. Its IPv4 address may be 0. */
    void askHost(long host, int ipv4Address);
  }

  private final Timers timers;
  private final Counters counters;
  private final CarriedGroups carried;
  private final Asker asker;
  private final Consumer<List<GroupAddress>> onChange;
  private final Map<GroupAddress, Group> groups = new TreeMap<>();
  private final LanHosts hosts;
  private final Querier ipv4;
  private final Querier ipv6;
  private final Timers.Timer changed;

  LanGroups(
      Timers timers,
      Counters counters,
      CarriedGroups carried,
      Asker asker,
      Consumer<List<GroupAddress>> onChange) {
    this.timers = timers;
    this.counters = counters;
    this.carried = carried;
    this.asker = asker;
    this.onChange = onChange;
    hosts = new LanHosts(timers, asker);
    ipv4 = new Querier(true);
    ipv6 = new Querier(false);
    changed = timers.create(() -> this.onChange.accept(List.copyOf(groups.keySet())));
  }

  /** Asks at once, for a node that has just come to the LAN or taken it over. */
  void askEveryone() {
    ipv4.restart();
    ipv6.restart();
  }

  @Override
  public void onHeard(long host) {
    hosts.onFrame(host);
  }

  @Override
  public void onWanted(GroupAddress address, long host, int ipv4Address) {
    hosts.onReport(host, ipv4Address);
    Group group = groups.get(address);
    if (group == null && carried.includes(address.high(), address.low())) {
      if (groups.size() == LIMIT) {
        counters.increment(TapCounter.DROP_LAN_GROUP_LIMIT);
        return;
      }
      group = new Group(address);
      groups.put(address, group);
      noteChange();
    }
    if (group != null) {
      group.confirm(host);
    }
  }

  @Override
  public void onLeft(GroupAddress address) {
    Group group = groups.get(address);
    if (group != null && group.questions == 0) {
      group.doubt();
    }
  }

  @Override
  public void onQuerier(boolean isIpv4, int intervalSeconds) {
    (isIpv4 ? ipv4 : ipv6).giveWay(intervalSeconds * Timers.SECOND);
  }

  /** One report may name hundreds of groups, and they make one change. */
  private void noteChange() {
    changed.setWithin(20 * Timers.MILLISECOND);
  }

  private final class Group {
    private final GroupAddress address;
    private final Timers.Timer timer = timers.create(this::onOverdue);
    private long reporter;
    private long dueNanos;
    private int questions;

    Group(GroupAddress address) {
      this.address = address;
    }

    void confirm(long host) {
      reporter = host;
      questions = 0;
      timer.setIn(2 * (address.isIpv4() ? ipv4 : ipv6).intervalNanos + 10 * Timers.SECOND);
      dueNanos = timer.deadlineNanos();
    }

    private void onOverdue() {
      long patienceNanos = hosts.isPresent(reporter) ? ASLEEP_NANOS : ABSENT_NANOS;
      long leftNanos = dueNanos + patienceNanos - timers.nowNanos();
      if (questions == 0 && leftNanos > 0) {
        hosts.ask(reporter);
        timer.setIn(Math.min(leftNanos, LanHosts.ASK_NANOS));
      } else {
        doubt();
      }
    }

    /** Another host may still want it, and Wi-Fi loses queries, so it goes after several. */
    void doubt() {
      if (questions++ < QueryFrames.ROBUSTNESS) {
        asker.ask(address.isIpv4(), address, QUICK_ANSWER_MILLIS);
        timer.setIn(Timers.SECOND);
      } else {
        groups.remove(address);
        noteChange();
      }
    }
  }

  /** Asks for all groups of one IP version, while no real router does. */
  private final class Querier {
    private final boolean isIpv4;
    private final Timers.Timer timer = timers.create(this::ask);
    private long intervalNanos = INTERVAL_NANOS;
    private int quickQueries;

    Querier(boolean isIpv4) {
      this.isIpv4 = isIpv4;
    }

    void restart() {
      quickQueries = QueryFrames.ROBUSTNESS;
      ask();
    }

    void giveWay(long otherIntervalNanos) {
      intervalNanos = Math.max(INTERVAL_NANOS, otherIntervalNanos);
      timer.setIn(2 * intervalNanos + 5 * Timers.SECOND);
    }

    private void ask() {
      boolean quick = quickQueries > 0;
      quickQueries -= quick ? 1 : 0;
      intervalNanos = INTERVAL_NANOS;
      asker.ask(isIpv4, null, quick ? QUICK_ANSWER_MILLIS : ANSWER_MILLIS);
      timer.setIn(quickQueries > 0 ? Timers.SECOND : INTERVAL_NANOS);
    }
  }
}
