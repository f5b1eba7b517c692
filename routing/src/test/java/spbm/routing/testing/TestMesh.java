package spbm.routing.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import spbm.routing.geo.Position;
import spbm.routing.link.Radio;
import spbm.routing.node.LinkType;
import spbm.routing.node.Metric;
import spbm.routing.node.Protocol;
import spbm.routing.node.Timers;
import spbm.routing.sealing.JdkAead;
import spbm.routing.sealing.MeshKey;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;
import spbm.routing.stack.MeshNode;
import spbm.routing.stack.Protocols;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.UdpPackets;

/**
 * Real nodes on a radio that loses only what a test tells it to. Two nodes hear each other within
 * 250 m unless the link is cut. A frame takes half a millisecond. The area is 1000 m unless a test
 * sets another.
 */
public final class TestMesh {
  public static final GroupAddress GROUP = GroupAddress.parse("239.1.1.1");
  public static final double RANGE_METRES = 250;

  private static final long FRAME_NANOS = 500_000;
  private static final long FIRST_ID = 0x0200_0000_0001L;

  private final Protocol protocol;
  private final SplittableRandom random;
  private final List<Station> stations = new ArrayList<>();
  private final PriorityQueue<Event> events = new PriorityQueue<>();
  private Settings settings;
  private Consumer<Transmission> tap = transmission -> {};
  private boolean linkFeedback = true;
  private List<MeshKey> keys = List.of();
  private Supplier<RandomGenerator> generators;
  private long nowNanos;
  private long nextOrder;
  private int nextPacket;

  /** A frame on the air. {@code to} is a {@link LinkAddress} of its sender. */
  public record Transmission(Station from, long to, byte[] bytes, boolean data) {}

  private record Event(long nanos, long order, Runnable action) implements Comparable<Event> {
    @Override
    public int compareTo(Event other) {
      return nanos != other.nanos
          ? Long.compare(nanos, other.nanos)
          : Long.compare(order, other.order);
    }
  }

  public TestMesh(Protocol protocol, long seed) {
    this.protocol = protocol;
    random = new SplittableRandom(seed);
    generators = random::split;
    List<Setting<?>> known = new ArrayList<>(Protocols.settings());
    known.addAll(protocol.settings());
    settings = Settings.defaults(known).with("area.size", 1000, "test");
  }

  /** Changes a setting for the nodes that are added from now on. */
  public TestMesh set(String key, Object value) {
    settings = settings.with(key, value, "test");
    return this;
  }

  public TestMesh linkFeedback(boolean reported) {
    linkFeedback = reported;
    return this;
  }

  /** Gives a key to the nodes that start from now on. */
  public TestMesh sealed(MeshKey key) {
    keys = List.of(key);
    return this;
  }

  /** Makes the nodes that start from now on draw their random numbers from there. */
  public TestMesh randomness(RandomGenerator generator) {
    generators = () -> generator;
    return this;
  }

  public void tap(Consumer<Transmission> listener) {
    tap = listener;
  }

  /** Starts a node at that many metres from the area's south-west corner. */
  public Station add(double x, double y) {
    Station station = new Station(FIRST_ID + stations.size(), x, y);
    stations.add(station);
    station.restart();
    return station;
  }

  /** Starts nodes in a row, 200 m apart. */
  public List<Station> chain(int count) {
    for (int i = 0; i < count; i++) {
      add(10 + 200 * i, 10);
    }
    return stations();
  }

  /** Gives each of the nodes one more interface, on one cable, and restarts them. */
  public TestMedium cable(Station... ends) {
    return medium(LinkType.WIRED, Double.POSITIVE_INFINITY, ends).rates(100_000, 100_000);
  }

  /** Gives each of the nodes one more interface, on a channel of their own, and restarts them. */
  public TestMedium medium(LinkType type, double rangeMetres, Station... members) {
    TestMedium medium = new TestMedium(this, type, rangeMetres);
    for (Station station : members) {
      station.ports.add(medium.attach(station, 1 + station.ports.size()));
      station.restart();
    }
    return medium;
  }

  public List<Station> stations() {
    return List.copyOf(stations);
  }

  public long nowNanos() {
    return nowNanos;
  }

  public void run(double seconds) {
    long end = nowNanos + Math.round(seconds * 1e9);
    while (!events.isEmpty() && events.peek().nanos <= end) {
      Event event = events.poll();
      nowNanos = event.nanos;
      event.action.run();
    }
    nowNanos = end;
  }

  /** The sum over all nodes since their last start. */
  public long total(Metric metric) {
    return stations.stream().mapToLong(station -> station.count(metric)).sum();
  }

  /** Shows a frame to the tap, and lets it arrive when its time is over. */
  void carry(Transmission frame, Runnable arrival) {
    tap.accept(frame);
    at(nowNanos + FRAME_NANOS, arrival);
  }

  private void at(long nanos, Runnable action) {
    events.add(new Event(Math.max(nowNanos, nanos), nextOrder++, action));
  }

  /** One node and what its programs got. */
  public final class Station implements Radio {
    private final long id;
    private final Settings ownSettings = settings;
    private final Set<Station> deafTo = new HashSet<>();
    private final Set<GroupAddress> groups = new HashSet<>();
    private final List<Integer> received = new ArrayList<>();
    private final List<TestMedium.Port> ports = new ArrayList<>();
    private int mtu = 1500;
    private double x;
    private double y;
    private double errorX;
    private double errorY;
    private double lossShare;
    private boolean alive;
    private boolean blocked;
    private long stalledUntilNanos;
    private long wakeNanos = Timers.NEVER;
    private MeshNode node;

    private Station(long id, double x, double y) {
      this.id = id;
      this.x = x;
      this.y = y;
    }

    public long id() {
      return id;
    }

    public MeshNode node() {
      return node;
    }

    public long count(Metric metric) {
      return node.node().counters().get(metric);
    }

    /** The numbers of the packets that were delivered here, in order of arrival. */
    public List<Integer> received() {
      return received;
    }

    public Station join(GroupAddress group) {
      groups.add(group);
      call(() -> node.setGroups(nowNanos, groups));
      return this;
    }

    public void leave(GroupAddress group) {
      groups.remove(group);
      call(() -> node.setGroups(nowNanos, groups));
    }

    /** Sends one packet, and gives its number. */
    public int send(GroupAddress group) {
      return send(group, 64);
    }

    public int send(GroupAddress group, int payloadBytes) {
      byte[] payload = new byte[payloadBytes];
      Bytes.put(payload, 0, 4, nextPacket);
      byte[] packet = UdpPackets.ipv4(0x0a000000 | (int) id & 0xffff, group, 0, payload);
      call(() -> node.onLocalPacket(nowNanos, packet, 0, packet.length));
      return nextPacket++;
    }

    /** Does something with the node at the mesh's time, and then looks at its timers again. */
    public void act(Consumer<MeshNode> action) {
      call(() -> node.advance(nowNanos));
      call(() -> action.accept(node));
    }

    public void moveTo(double newX, double newY) {
      x = newX;
      y = newY;
      call(() -> node.setPosition(nowNanos, believedPosition()));
    }

    public void moveBy(double eastMetres, double northMetres) {
      moveTo(x + eastMetres, y + northMetres);
    }

    /** Makes the node believe that it stands this far from where it does. */
    public Station misplace(double eastMetres, double northMetres) {
      errorX = eastMetres;
      errorY = northMetres;
      moveTo(x, y);
      return this;
    }

    public Station unplace() {
      return misplace(Double.NaN, Double.NaN);
    }

    public void cut(Station other) {
      stopHearing(other);
      other.stopHearing(this);
    }

    /** Leaves a link that works one way. */
    public void stopHearing(Station other) {
      deafTo.add(other);
    }

    public void mend(Station other) {
      deafTo.remove(other);
      other.deafTo.remove(this);
    }

    /** The first interface misses this share of the frames and acknowledgements that reach it. */
    public void setLoss(double share) {
      lossShare = share;
    }

    /** While the first interface is blocked, messages wait in the node's queue. */
    public void setBlocked(boolean takesNothing) {
      blocked = takesNothing;
      call(() -> node.onRadioReady(nowNanos));
    }

    public boolean hears(Station other) {
      return isWithin(RANGE_METRES, other) && other != this && alive && !deafTo.contains(other);
    }

    /** The first interface neither sends nor takes longer frames. */
    public Station mtu(int bytes) {
      mtu = bytes;
      call(() -> node.onInterfaceChanged(nowNanos, 0));
      return this;
    }

    boolean isWithin(double metres, Station other) {
      double dx = x - other.x;
      double dy = y - other.y;
      return dx * dx + dy * dy <= metres * metres;
    }

    boolean isAlive() {
      return alive;
    }

    public void kill() {
      alive = false;
    }

    /** Like a process that gets no CPU: its radio still acknowledges, and its frames wait. */
    public void stall(double seconds) {
      stalledUntilNanos = nowNanos + Math.round(seconds * 1e9);
    }

    /** Starts afresh, with the same place and groups. */
    public void restart() {
      alive = true;
      List<Radio> radios = new ArrayList<>(ports);
      radios.add(0, this);
      node = new MeshNode(id, ownSettings, protocol, generators.get(), radios, this::onDelivered);
      ports.forEach(port -> node.setLinkMac(port.link, port.mac));
      if (!keys.isEmpty()) {
        node.setKeys(nowNanos, keys, random.split(), new JdkAead());
      }
      node.start(nowNanos);
      node.setPosition(nowNanos, believedPosition());
      call(() -> node.setGroups(nowNanos, groups));
    }

    /** Hands the node a frame as if it had come over the air. */
    public void inject(long from, boolean broadcast, byte[] frame) {
      call(() -> node.onRadioFrame(nowNanos, from, broadcast, frame, 0, frame.length));
    }

    @Override
    public int mtu() {
      return mtu;
    }

    @Override
    public boolean ready() {
      return !blocked;
    }

    @Override
    public double busyShare() {
      return 0; // This air takes any load.
    }

    @Override
    public boolean reportsFailures() {
      return linkFeedback;
    }

    @Override
    public void transmit(long to, byte[] frame, int offset, int length, boolean data) {
      byte[] bytes = Arrays.copyOfRange(frame, offset, offset + length);
      carry(new Transmission(this, to, bytes, data), () -> arrive(to, bytes));
    }

    /** A damaged frame may bring a packet too short to hold a number. */
    private void onDelivered(IpPacket ip) {
      Reader packet = new Reader().wrap(ip.array(), ip.offset(), ip.length());
      received.add(packet.skip(UdpPackets.IPV4_PAYLOAD_OFFSET) ? packet.i32() : -1);
    }

    private void arrive(long to, byte[] bytes) {
      boolean acknowledged = false;
      for (Station other : stations) {
        if ((to == NodeId.BROADCAST || to == other.id) && other.hears(this) && !other.misses()) {
          if (bytes.length <= other.mtu) {
            other.inject(id, to == NodeId.BROADCAST, bytes);
          }
          acknowledged = to != NodeId.BROADCAST && hears(other) && !misses();
        }
      }
      if (to != NodeId.BROADCAST && !acknowledged && linkFeedback) {
        call(() -> node.onUnicastFailed(nowNanos, to, bytes, 0, bytes.length));
      }
    }

    private boolean misses() {
      return lossShare > 0 && random.nextDouble() < lossShare;
    }

    private long believedPosition() {
      return Double.isNaN(errorX)
          ? Position.NONE
          : node.node().area().position(x + errorX, y + errorY);
    }

    public void call(Runnable action) {
      if (!alive) {
        return;
      } else if (nowNanos < stalledUntilNanos) {
        at(stalledUntilNanos, () -> call(action));
        return;
      }
      action.run();
      long wanted = node.nextWakeNanos();
      if (wanted < wakeNanos) {
        wakeNanos = wanted;
        at(wanted, () -> wake(wanted));
      }
    }

    private void wake(long scheduledNanos) {
      if (scheduledNanos == wakeNanos) {
        wakeNanos = Timers.NEVER;
        call(() -> node.advance(nowNanos));
      }
    }
  }
}
