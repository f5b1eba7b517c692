package spbm.lab.sim;

import java.util.List;
import java.util.SplittableRandom;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.RandomStreams;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.sim.results.Packet;
import spbm.lab.sim.time.EventQueue;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.UdpPackets;

/** The simulated programs: they join and leave groups, and send at a steady rate. */
final class Applications {
  private static final int FIRST_ADDRESS = 0x0a4d0001;

  private final World world;
  private final Scenario scenario;
  private final List<Layout.Group> groups;

  Applications(World world) {
    this.world = world;
    scenario = world.scenario;
    groups = world.layout.groups();
    SplittableRandom joins = RandomStreams.of(world.layout.seed(), "joins");
    SplittableRandom offsets = RandomStreams.of(world.layout.seed(), "offsets");
    boolean even = scenario.get(ScenarioKeys.OFFSETS).equals("even");
    for (int group = 0; group < groups.size(); group++) {
      for (int receiver : groups.get(group).receivers()) {
        planMembership(group, receiver, joins);
      }
      List<Integer> senders = groups.get(group).senders();
      for (int i = 0; i < senders.size(); i++) {
        double evenOffset = (i + (double) group / groups.size()) / senders.size();
        new Sender(senders.get(i), group, even ? evenOffset : offsets.nextDouble()).planNext();
      }
    }
  }

  void setMember(int group, int node, boolean member) {
    Station station = world.stations[node];
    world.ledger.setListening(group, node, member && station.isUp());
    station.setMember(groups.get(group).address(), member);
  }

  /** Fails a node or brings it back. Its programs go and come with it. */
  void setUp(int node, boolean up) {
    Station station = world.stations[node];
    if (station.isUp() == up) {
      return;
    } else if (up) {
      station.boot();
    } else {
      station.fail();
    }
    for (int group = 0; group < groups.size(); group++) {
      world.ledger.setListening(group, node, up && station.isMember(groups.get(group).address()));
    }
  }

  private void planMembership(int group, int node, SplittableRandom random) {
    world.agenda.once(
        scenario.get(ScenarioKeys.JOIN).draw(random), () -> setMember(group, node, true));
    if (scenario.isSet(ScenarioKeys.LEAVE)) {
      world.agenda.once(
          scenario.get(ScenarioKeys.LEAVE).draw(random), () -> setMember(group, node, false));
    }
  }

  private final class Sender {
    private final int node;
    private final int group;
    private final double offset;
    private final EventQueue.Alarm alarm = world.agenda.alarm(this::send);
    private long round;

    /** The offset is a share of the interval between packets. */
    Sender(int node, int group, double offset) {
      this.node = node;
      this.group = group;
      this.offset = offset;
    }

    void planNext() {
      double seconds = scenario.trafficStart() + (round + offset) / scenario.get(ScenarioKeys.RATE);
      if (seconds < scenario.trafficStop()) {
        alarm.setAt(EventQueue.nanos(seconds));
      }
    }

    private void send() {
      Station station = world.stations[node];
      if (station.isUp()) {
        byte[] payload = payload(world.ledger.onSent(node, group, round));
        GroupAddress address = groups.get(group).address();
        station.sendPacket(
            UdpPackets.ipv4(
                FIRST_ADDRESS + node, address, scenario.get(ScenarioKeys.DSCP), payload));
      }
      round++;
      planNext();
    }

    /** The packet's number; with {@code traffic.locate} also a receiver's ID and position. */
    private byte[] payload(Packet packet) {
      byte[] payload = new byte[scenario.get(ScenarioKeys.PAYLOAD)];
      Bytes.put(payload, 0, 4, packet.number());
      if (scenario.get(ScenarioKeys.LOCATE) && !packet.receivers().isEmpty()) {
        Station receiver = world.stations[packet.receivers().get(0)];
        Bytes.put(payload, 4, 6, receiver.id);
        Bytes.put(payload, 10, 4, receiver.position());
      }
      return payload;
    }
  }
}
