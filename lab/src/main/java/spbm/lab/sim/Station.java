package spbm.lab.sim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.RandomStreams;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.sim.radio.QueuedFrame;
import spbm.lab.sim.radio.RadioOwner;
import spbm.lab.sim.radio.SimulatedRadio;
import spbm.lab.sim.radio.Spectrum;
import spbm.lab.sim.results.DeliveryLog;
import spbm.lab.sim.time.EventQueue;
import spbm.routing.geo.Position;
import spbm.routing.link.Radio;
import spbm.routing.node.Counters;
import spbm.routing.node.LinkType;
import spbm.routing.node.MeshSettings;
import spbm.routing.sealing.JdkAead;
import spbm.routing.sealing.MeshKey;
import spbm.routing.stack.MeshNode;
import spbm.routing.unicast.Subnet;
import spbm.routing.unicast.Unicast;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.LinkAddress;

/** One simulated node: the daemon's own {@link MeshNode} between modelled links and programs. */
final class Station {
  /** A further interface's MAC address is the node's ID with its index in the second byte. */
  private static final int LINK_SHIFT = 32;

  final int index;
  final long id;

  /** How many frames with payload it has sent, and when the last. */
  long dataFrames;

  long lastDataNanos = Long.MIN_VALUE;

  private final World world;
  private final EventQueue agenda;
  private final List<Radio> links = new ArrayList<>();
  private final List<SimulatedRadio> radios = new ArrayList<>();
  private final int hopLimit;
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
    hopLimit = world.scenario.get(MeshSettings.HOP_LIMIT);
    random = RandomStreams.of(world.layout.seed(), "router " + index);
    wake = agenda.alarm(this::onWake);
    addRadio(world.spectrum);
  }

  /** Before the first {@link #boot}. */
  void addRadio(Spectrum spectrum) {
    SimulatedRadio radio = spectrum.attach(index, macOf(links.size()), new Port(links.size()));
    radios.add(radio);
    links.add(radio);
  }

  Cable addCable(boolean tunnel) {
    Cable cable = new Cable(agenda, macOf(links.size()), new Port(links.size()), tunnel);
    links.add(cable);
    return cable;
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
            links,
            ip -> world.ledger.onDelivered(DeliveryLog.numberOf(ip), index, lastHops));
    for (int link = 1; link < links.size(); link++) {
      fresh.setLinkMac(link, macOf(link));
    }
    node = fresh;
    world.field.setUp(index, true);
    fresh.observeData(this::onData);
    if (world.scenario.get(ScenarioKeys.SEALED)) {
      MeshKey key = MeshKey.random(RandomStreams.of(world.layout.seed(), "key"));
      fresh.setKeys(agenda.nowNanos(), List.of(key), random.split(), new JdkAead());
    }
    Unicast unicast = fresh.unicast();
    if (unicast != null) {
      unicast.setSubnets(List.of(Subnet.of(Layout.address(index))));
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
    radios.forEach(SimulatedRadio::reset);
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

  void call(Consumer<MeshNode> action) {
    if (node != null) {
      node.advance(agenda.nowNanos());
      action.accept(node);
      rewake(node);
    }
  }

  void sendPacket(byte[] packet) {
    if (node != null) {
      node.onLocalPacket(agenda.nowNanos(), packet, 0, packet.length);
      rewake(node);
    }
  }

  void onFrame(long from, boolean broadcast, byte[] bytes) {
    if (node != null) {
      node.onRadioFrame(agenda.nowNanos(), from, broadcast, bytes, 0, bytes.length);
      rewake(node);
    }
  }

  void addCountersTo(Map<String, Long> sums) {
    earlierLives.forEach((key, value) -> sums.merge(key, value, Long::sum));
    addOwnCounters(sums);
  }

  private long macOf(int link) {
    return id | (long) link << LINK_SHIFT;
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
      int from = world.layout.nodeOf(LinkAddress.mac(frame.sender()) & ~(0xffL << LINK_SHIFT));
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

  /** Where one interface reports to the node. */
  private final class Port implements RadioOwner {
    private final int link;

    Port(int link) {
      this.link = link;
    }

    @Override
    public void onFrame(long from, boolean broadcast, byte[] bytes) {
      Station.this.onFrame(LinkAddress.of(link, from), broadcast, bytes);
    }

    @Override
    public void onUnicastFailed(QueuedFrame frame) {
      if (node != null) {
        long to = LinkAddress.of(link, frame.to());
        node.onUnicastFailed(agenda.nowNanos(), to, frame.bytes(), 0, frame.bytes().length);
        rewake(node);
      }
    }

    @Override
    public void onRadioReady() {
      if (node != null) {
        node.onRadioReady(agenda.nowNanos());
        rewake(node);
      }
    }

    @Override
    public void onAir(QueuedFrame frame) {
      if (frame.data()) {
        dataFrames++;
        lastDataNanos = agenda.nowNanos();
        if (links.get(link).type() == LinkType.WIRED) {
          world.wiredDataFrames++;
        } else if (link > 0) {
          world.secondRadioDataFrames++;
        }
      }
      for (Observer observer : world.observers) {
        observer.onFrame(agenda.nowNanos(), index, frame.to(), frame.bytes(), frame.data());
      }
    }
  }
}
