package spbm.lab.bench;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import spbm.routing.geo.Area;
import spbm.routing.link.Radio;
import spbm.routing.node.MeshSettings;
import spbm.routing.node.Timers;
import spbm.routing.settings.Settings;
import spbm.routing.stack.MeshNode;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.UdpPackets;
import spbm.routing.wire.Writer;

/**
 * A sender, a relay and a receiver in this process, on a perfect radio, with a crowd of members
 * round the relay. It lets a caller time each step of the data path by itself: {@link #send},
 * {@link #relay} and {@link #receive} each handle {@link #BATCH} packets, and {@link #settle} does
 * all else.
 */
public final class InProcessChain {
  public static final int BATCH = 64;

  private static final int SENDER = 0;
  private static final int RELAY = 1;
  private static final int RECEIVER = 2;
  private static final long FIRST_ID = 0x0200_0000_0001L;
  private static final int FIRST_GROUP = 0xef00_0001;
  private static final int DESTINATION_AT = 16;
  private static final long BATCH_NANOS = BATCH * 50_000L;
  private static final long STEP_NANOS = 10 * Timers.MILLISECOND;

  /** Long enough for the slowest protocol's tables to fill. */
  private static final int START_SECONDS = 60;

  private final List<Station> stations = new ArrayList<>();
  private final byte[] packet =
      UdpPackets.ipv4(0x0a00_0001, GroupAddress.ipv4(FIRST_GROUP), 0, new byte[1000]);
  private final int groups;
  private long nowNanos;
  private int nextGroup;
  private long delivered;

  /**
   * The receiver joins every group, and packets go to each in turn. Each of the crowd joins a few
   * groups of its own, so that the relay's tables hold as many groups again.
   */
  public InProcessChain(Settings settings, int neighbours, int groups) {
    this.groups = groups;
    Area area = MeshSettings.area(settings);
    double range = area.rangeMetres();
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i <= neighbours; i++) {
      // The crowd stands where it hears the relay, but neither end.
      double east = i <= RECEIVER ? (i - 1) * 0.9 * range : random.nextDouble(-0.1, 0.1) * range;
      double north = i <= RECEIVER ? 0 : (i % 2 * 2 - 1) * random.nextDouble(0.7, 0.95) * range;
      stations.add(
          new Station(
              i, settings, area.position(2.2 * range + east, 2.2 * range + north), random.split()));
    }
    for (Station station : stations) {
      stations.stream()
          .filter(
              other ->
                  other != station
                      && area.distanceMetres(other.position, station.position) <= range)
          .forEach(station.neighbours::add);
      station.node.start(0);
      station.node.setPosition(0, station.position);
    }
    joinGroups();
    idle(START_SECONDS);
  }

  /** Lets time pass with no traffic. */
  public void idle(int seconds) {
    for (long step = 0; step < seconds * Timers.SECOND / STEP_NANOS; step++) {
      nowNanos += STEP_NANOS;
      settle();
    }
  }

  public void send() {
    nowNanos += BATCH_NANOS;
    for (int i = 0; i < BATCH; i++) {
      // One buffer for all, as in the daemon. No node looks at the header checksum.
      Bytes.put(packet, DESTINATION_AT, 4, FIRST_GROUP + nextGroup);
      nextGroup = (nextGroup + 1) % groups;
      stations.get(SENDER).node.onLocalPacket(nowNanos, packet, 0, packet.length);
    }
  }

  public void relay() {
    stations.get(RELAY).take();
  }

  public void receive() {
    stations.get(RECEIVER).take();
  }

  /** Fires the timers that are due, and lets all frames arrive. */
  public void settle() {
    for (boolean busy = true; busy; ) {
      busy = false;
      for (Station station : stations) {
        busy |= station.work();
      }
    }
  }

  /** How many packets reached the receiver's programs. */
  public long delivered() {
    return delivered;
  }

  /** The time that the relay has spent in {@link #settle}: on timers and control messages. */
  public long relayUpkeepNanos() {
    return stations.get(RELAY).workNanos;
  }

  private void joinGroups() {
    stations.get(RECEIVER).node.setGroups(0, groupsFrom(FIRST_GROUP, groups));
    int each = Math.max(1, groups / (stations.size() - 1));
    for (int i = RECEIVER + 1; i < stations.size(); i++) {
      stations.get(i).node.setGroups(0, unusedGroups(groups, i * each, each));
    }
  }

  /** Groups whose membership bits no packet has, so that the crowd never draws traffic. */
  private static List<GroupAddress> unusedGroups(int used, int skipped, int count) {
    BitSet usedBits = new BitSet();
    groupsFrom(FIRST_GROUP, used).forEach(group -> usedBits.set(group.bit()));
    return IntStream.iterate(FIRST_GROUP + used, address -> address + 1)
        .mapToObj(GroupAddress::ipv4)
        .filter(group -> !usedBits.get(group.bit()))
        .skip(skipped)
        .limit(count)
        .toList();
  }

  private static List<GroupAddress> groupsFrom(int first, int count) {
    return IntStream.range(0, count).mapToObj(i -> GroupAddress.ipv4(first + i)).toList();
  }

  /** One node, and the frames that wait for it, each behind its sender, kind and length. */
  private final class Station implements Radio {
    final long id;
    final long position;
    final MeshNode node;
    final List<Station> neighbours = new ArrayList<>();
    final Writer inbox = new Writer();
    long workNanos;

    Station(int index, Settings settings, long position, SplittableRandom random) {
      id = FIRST_ID + index;
      this.position = position;
      node = new MeshNode(id, settings, random, this, ip -> delivered += index == RECEIVER ? 1 : 0);
    }

    @Override
    public int mtu() {
      return 1500;
    }

    @Override
    public boolean ready() {
      return true;
    }

    @Override
    public void transmit(long to, byte[] frame, int offset, int length, boolean data) {
      if (to != NodeId.BROADCAST) {
        stations
            .get((int) (to - FIRST_ID))
            .inbox
            .u48(id)
            .u8(0)
            .u16(length)
            .bytes(frame, offset, length);
        return;
      }
      for (int i = 0; i < neighbours.size(); i++) {
        neighbours.get(i).inbox.u48(id).u8(1).u16(length).bytes(frame, offset, length);
      }
    }

    boolean work() {
      if (inbox.length() == 0 && node.nextWakeNanos() > nowNanos) {
        return false;
      }
      long startNanos = System.nanoTime();
      take();
      node.advance(nowNanos);
      workNanos += System.nanoTime() - startNanos;
      return true;
    }

    void take() {
      byte[] bytes = inbox.array();
      for (int at = 0; at < inbox.length(); at += 9 + Bytes.u16(bytes, at + 7)) {
        node.onRadioFrame(
            nowNanos,
            Bytes.u48(bytes, at),
            bytes[at + 6] == 1,
            bytes,
            at + 9,
            Bytes.u16(bytes, at + 7));
      }
      inbox.clear();
    }
  }
}
