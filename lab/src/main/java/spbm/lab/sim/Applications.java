package spbm.lab.sim;

import java.util.List;
import java.util.SplittableRandom;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.RandomStreams;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.scenario.TrafficFlow;
import spbm.lab.sim.results.Packet;
import spbm.lab.sim.time.EventQueue;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.UdpPackets;

/** The simulated programs: they join and leave groups, and send steadily or in spurts. */
final class Applications {
  private final World world;
  private final List<Layout.Group> groups;

  Applications(World world) {
    this.world = world;
    groups = world.layout.groups();
    int first = 0;
    for (TrafficFlow flow : world.scenario.flows()) {
      plan(flow, first, flow.get(ScenarioKeys.GROUPS));
      first += flow.get(ScenarioKeys.GROUPS);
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

  private void plan(TrafficFlow flow, int first, int count) {
    SplittableRandom joins = random(flow, "joins");
    SplittableRandom offsets = random(flow, "offsets");
    SplittableRandom spurts = random(flow, "spurts");
    boolean even = flow.get(ScenarioKeys.OFFSETS).equals("even");
    double rate =
        flow.isSet(ScenarioKeys.LOAD)
            ? flow.get(ScenarioKeys.LOAD)
                * Capacity.packetsPerSecond(world, groups.subList(first, first + count))
            : flow.get(ScenarioKeys.RATE);
    for (int group = first; group < first + count; group++) {
      for (int receiver : groups.get(group).receivers()) {
        planMembership(flow, group, receiver, joins);
      }
      List<Integer> senders = groups.get(group).senders();
      for (int i = 0; i < senders.size(); i++) {
        double evenOffset = (i + (double) (group - first) / count) / senders.size();
        double offset = even ? evenOffset : offsets.nextDouble();
        Schedule schedule = new Schedule(flow, rate, offset, spurts.split());
        new Sender(senders.get(i), group, schedule).planNext();
      }
    }
  }

  private SplittableRandom random(TrafficFlow flow, String purpose) {
    return RandomStreams.of(world.layout.seed(), flow.name() + purpose);
  }

  private void planMembership(TrafficFlow flow, int group, int node, SplittableRandom random) {
    world.agenda.once(flow.get(ScenarioKeys.JOIN).draw(random), () -> setMember(group, node, true));
    if (flow.isSet(ScenarioKeys.LEAVE)) {
      world.agenda.once(
          flow.get(ScenarioKeys.LEAVE).draw(random), () -> setMember(group, node, false));
    }
  }

  private final class Sender {
    private final int node;
    private final int group;
    private final Schedule schedule;
    private final int payloadBytes;
    private final int dscp;
    private final boolean locates;
    private final EventQueue.Alarm alarm = world.agenda.alarm(this::send);

    Sender(int node, int group, Schedule schedule) {
      this.node = node;
      this.group = group;
      this.schedule = schedule;
      TrafficFlow flow = groups.get(group).flow();
      payloadBytes = flow.get(ScenarioKeys.PAYLOAD);
      dscp = flow.get(ScenarioKeys.DSCP);
      locates = flow.get(ScenarioKeys.LOCATE);
    }

    void planNext() {
      if (schedule.advance()) {
        alarm.setAt(EventQueue.nanos(schedule.seconds()));
      }
    }

    private void send() {
      Station station = world.stations[node];
      if (station.isUp()) {
        Packet packet = world.ledger.onSent(node, group, schedule.round(), schedule.opensSpurt());
        GroupAddress address = groups.get(group).address();
        station.sendPacket(
            UdpPackets.ipv4((int) Layout.address(node).low(), address, dscp, payload(packet)));
      }
      planNext();
    }

    /** The packet's number; with {@code traffic.locate} also a receiver's ID and position. */
    private byte[] payload(Packet packet) {
      byte[] payload = new byte[payloadBytes];
      Bytes.put(payload, 0, 4, packet.number());
      if (locates && !packet.receivers().isEmpty()) {
        Station receiver = world.stations[packet.receivers().get(0)];
        Bytes.put(payload, 4, 6, receiver.id);
        Bytes.put(payload, 10, 4, receiver.position());
      }
      return payload;
    }
  }
}
