package spbm.lab.sim;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import spbm.lab.rivals.Rivals;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.RandomStreams;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.sim.results.DeliveryLog;
import spbm.lab.sim.time.EventQueue;
import spbm.routing.geo.Position;
import spbm.routing.link.Radio;
import spbm.routing.node.Counters;
import spbm.routing.node.MeshSettings;
import spbm.routing.sealing.JdkAead;
import spbm.routing.sealing.MeshKey;
import spbm.routing.stack.MeshNode;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.GroupAddress;

/** One simulated node: the daemon's own {@link MeshNode} between a modelled radio and programs. */
final class Station implements Radio {
  final int index;
  final long id;

  /** How many frames with payload it has sent, and when the last. */
  long dataFrames;

  long lastDataNanos = Long.MIN_VALUE;

  private final World world;
  private final EventQueue agenda;
  private final Mac mac;
  private final int mtu;
  private final int hopLimit;
  private final int unbilledDataBytes;
  private final int unbilledControlBytes;
  private final boolean feedback;
  private final SplittableRandom random;
  private final EventQueue.Alarm wake;
  private final Set<GroupAddress> groups = new TreeSet<>();
  private final Map<String, Long> earlierLives = new HashMap<>();
  private @Nullable MeshNode node;
  private long position = Position.NONE;
  private int lastHops;

  Station(World world, int index) {
    this.world = world;
    this.index = index;
    id = Layout.id(index);
    agenda = world.agenda;
    mtu = world.scenario.get(ScenarioKeys.MTU);
    hopLimit = world.scenario.get(MeshSettings.HOP_LIMIT);
    unbilledDataBytes = Rivals.unbilledBytes(world.scenario.protocol(), true);
    unbilledControlBytes = Rivals.unbilledBytes(world.scenario.protocol(), false);
    feedback = world.scenario.get(ScenarioKeys.FEEDBACK);
    random = RandomStreams.of(world.layout.seed(), "router " + index);
    wake = agenda.alarm(this::onWake);
    mac = world.newMac(this);
  }

  /** None while the node is down. */
  @Nullable MeshNode node() {
    return node;
  }

  boolean isUp() {
    return node != null;
  }

  /** Starts a new router that remembers nothing. The node's programs join their groups again. */
  void boot() {
    MeshNode fresh =
        new MeshNode(
            id,
            world.layout.settings(index),
            world.scenario.protocol(),
            random.split(),
            this,
            ip -> world.ledger.onDelivered(DeliveryLog.numberOf(ip), index, lastHops));
    node = fresh;
    world.field.setUp(index, true);
    fresh.observeData(this::onData);
    if (world.scenario.get(ScenarioKeys.SEALED)) {
      MeshKey key = MeshKey.random(RandomStreams.of(world.layout.seed(), "key"));
      fresh.setKeys(agenda.nowNanos(), List.of(key), random.split(), new JdkAead());
    }
    fresh.start(agenda.nowNanos());
    fresh.setPosition(agenda.nowNanos(), position);
    fresh.setGroups(agenda.nowNanos(), groups);
    rewake(fresh);
  }

  void fail() {
    addOwnCounters(earlierLives);
    node = null;
    world.field.setUp(index, false);
    wake.cancel();
    mac.reset();
  }

  long position() {
    return position;
  }

  void setPosition(long newPosition) {
    position = newPosition;
    if (node != null) {
      node.setPosition(agenda.nowNanos(), position);
      rewake(node);
    }
  }

  boolean isMember(GroupAddress group) {
    return groups.contains(group);
  }

  void setMember(GroupAddress group, boolean member) {
    if ((member ? groups.add(group) : groups.remove(group)) && node != null) {
      node.setGroups(agenda.nowNanos(), groups);
      rewake(node);
    }
  }

  void sendPacket(byte[] packet) {
    if (node != null) {
      node.onLocalPacket(agenda.nowNanos(), packet, 0, packet.length);
      rewake(node);
    }
  }

  void onFrame(Station from, QueuedFrame frame) {
    inject(from.id, frame.broadcast(), frame.bytes());
  }

  void inject(long from, boolean broadcast, byte[] bytes) {
    if (node != null) {
      node.onRadioFrame(agenda.nowNanos(), from, broadcast, bytes, 0, bytes.length);
      rewake(node);
    }
  }

  void onUnacknowledged(QueuedFrame frame) {
    world.tally.retryDrops++;
    if (node != null && feedback) {
      node.onUnicastFailed(agenda.nowNanos(), frame.to(), frame.bytes(), 0, frame.bytes().length);
      rewake(node);
    }
  }

  void onRadioReady() {
    if (node != null) {
      node.onRadioReady(agenda.nowNanos());
      rewake(node);
    }
  }

  void onAir(QueuedFrame frame, long nanos, boolean retry) {
    world.tally.addFrame(frame, nanos, retry);
    if (frame.data()) {
      dataFrames++;
      lastDataNanos = agenda.nowNanos();
    }
    for (Observer observer : world.observers) {
      observer.onFrame(agenda.nowNanos(), index, frame.to(), frame.bytes(), frame.data());
    }
  }

  void addCountersTo(Map<String, Long> sums) {
    earlierLives.forEach((key, value) -> sums.merge(key, value, Long::sum));
    addOwnCounters(sums);
  }

  @Override
  public int mtu() {
    return mtu;
  }

  @Override
  public boolean ready() {
    return mac.ready();
  }

  @Override
  public boolean reportsFailures() {
    return feedback;
  }

  @Override
  public void transmit(long to, byte[] frame, int offset, int length, boolean data) {
    int unbilled = data ? unbilledDataBytes : unbilledControlBytes;
    mac.send(
        new QueuedFrame(to, Arrays.copyOfRange(frame, offset, offset + length), data, unbilled));
  }

  private void addOwnCounters(Map<String, Long> sums) {
    if (node != null) {
      Counters counters = node.node().counters();
      counters.metrics().forEach(each -> sums.merge(each.key(), counters.get(each), Long::sum));
    }
  }

  private void onData(Frame frame, DataPacket packet) {
    lastHops = hopLimit - packet.hopLimit();
    int number = DeliveryLog.numberOf(packet.ip());
    world.ledger.onHeard(number, index);
    for (int i = 0; i < world.observers.size(); i++) {
      int from = world.layout.nodeOf(frame.sender());
      world.observers.get(i).onHop(agenda.nowNanos(), number, from, index, frame.broadcast());
    }
  }

  private void onWake() {
    if (node != null) {
      node.advance(agenda.nowNanos());
      rewake(node);
    }
  }

  /** A deadline that moved later leaves the alarm alone: ringing early does no harm. */
  private void rewake(MeshNode running) {
    long wanted = running.nextWakeNanos();
    if (wanted < wake.dueNanos()) {
      wake.setAt(wanted);
    }
  }
}
