package spbm.daemon.tap;

import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import spbm.routing.node.CarriedGroups;
import spbm.routing.node.Counters;
import spbm.routing.node.Timers;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * A node's part on a bridged LAN: it learns the hosts' groups and stands for election. A node on
 * standby joins those groups too, so that data already flows to it when it takes over.
 */
final class Gateway implements Lan, LanGroups.Asker {
  private static final int HELLOS_PER_ADVERTISEMENT = 40;

  private final Timers timers = new Timers();
  private final Timers.Timer hello = timers.create(this::greet);
  private final QueryFrames queries = new QueryFrames(QueryFrames.HIGHEST_SOURCE);
  private final Writer frame = new Writer();
  private final Counters counters;
  private final Output output;
  private final LanGroups groups;
  private final MembershipMessages messages;
  private @Nullable Election election;
  private long node = NodeId.NONE;
  private long hellos;

  Gateway(CarriedGroups carried, Counters counters, Output output) {
    this.counters = counters;
    this.output = output;
    groups = new LanGroups(timers, counters, carried, this, output::setGroups);
    messages = new MembershipMessages(groups);
  }

  @Override
  public void attach(long id, TapDevice.Ends ends) {
    if (id != node) {
      leave();
      node = id;
      hello.setIn(0);
    }
  }

  @Override
  public boolean isServing() {
    return election != null && election.isServing();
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
  public void onFrame(byte[] bytes, int length) {
    if (Ethernet.type(bytes) != Ethernet.HELLO) {
      messages.read(bytes, length);
    } else if (election != null) {
      Election.Hello heard =
          Election.Hello.read(
              new Reader().wrap(bytes, Ethernet.HEADER_BYTES, length - Ethernet.HEADER_BYTES));
      if (heard != null) {
        election.onHello(timers.nowNanos(), heard);
      }
    }
  }

  /** Lets another gateway take over without waiting for silence. */
  @Override
  public void leave() {
    if (election != null) {
      send(new Election.Hello(node, false, false, true));
      election = null;
      output.setServing(false);
    }
  }

  private void greet() {
    if (election == null) {
      election = new Election(node, timers.nowNanos());
      hellos = 0;
      groups.askEveryone();
    }
    if (hellos < QueryFrames.ROBUSTNESS || hellos % HELLOS_PER_ADVERTISEMENT == 0) {
      output.write(queries.advertisement(address(), true));
      output.write(queries.advertisement(address(), false));
    }
    hellos++;
    boolean served = election.isServing();
    send(election.decide(timers.nowNanos(), output.hasNeighbours()));
    if (served != isServing()) {
      changeRole();
    }
    hello.setIn(Election.HELLO_NANOS);
  }

  private void changeRole() {
    output.setServing(isServing());
    LoggerFactory.getLogger(Gateway.class)
        .info(
            isServing()
                ? "this node now serves the LAN"
                : "this node now leaves the LAN to another gateway");
    if (isServing()) {
      counters.increment(TapCounter.LAN_TAKEOVERS);
      groups.askEveryone();
    }
  }

  /**
   * On standby it leaves the routine queries, which are the ones with time to answer, to the other.
   */
  @Override
  public void ask(boolean ipv4, @Nullable GroupAddress group, int answerMillis) {
    if (election != null && (isServing() || answerMillis < 1000)) {
      counters.increment(TapCounter.LAN_QUERIES_SENT);
      output.write(queries.query(address(), ipv4, group, answerMillis));
    }
  }

  /** Wi-Fi repeats a unicast until it is acknowledged, and holds it for a host that sleeps. */
  @Override
  public void askHost(long host, int ipv4Address) {
    if (election != null) {
      counters.add(TapCounter.LAN_QUERIES_SENT, 2);
      output.write(queries.queryHost(address(), host, true));
      output.write(queries.queryHost(address(), host, false));
      if (ipv4Address != 0) {
        output.write(queries.arpProbe(address(), host, ipv4Address));
      }
    }
  }

  private void send(Election.Hello message) {
    output.write(message.write(Ethernet.begin(frame, NodeId.BROADCAST, address(), Ethernet.HELLO)));
  }

  private long address() {
    return Ethernet.gatewayAddress(node);
  }
}
